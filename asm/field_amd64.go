//go:build !purego

package asm

import (
	"github.com/klauspost/cpuid/v2"

	"github.com/cyclocode/cyclocode/internal/kernel"
)

const fieldBlock = 128

// hasGFNI says nothing of the vector width: a GFNI kernel needs its instruction set's features too.
var hasGFNI = cpuid.CPU.Supports(cpuid.GFNI)

// fieldForms lists the forms of the kernels that this CPU can run for an instruction set, the fastest last.
func fieldForms(isa ISA) []kernel.Field {
	switch isa {
	case AVX2:
		return withGFNI(simdField(mulAVX2, mulAddAVX2, false), simdField(mulAVX2GFNI, mulAddAVX2GFNI, true))
	case AVX512:
		return withGFNI(simdField(mulAVX512, mulAddAVX512, false), simdField(mulAVX512GFNI, mulAddAVX512GFNI, true))
	}
	return []kernel.Field{genericField}
}

func withGFNI[Kernels any](shuffles, gfni Kernels) []Kernels {
	if hasGFNI {
		return []Kernels{shuffles, gfni}
	}
	return []Kernels{shuffles}
}
