//go:build !purego

package asm

import "github.com/klauspost/cpuid/v2"

// Every kernel of an instruction set may use that set's features. One that needs more asks for it here.
var (
	hasAVX2   = cpuid.CPU.Supports(cpuid.AVX, cpuid.AVX2, cpuid.FMA3, cpuid.BMI1, cpuid.BMI2, cpuid.POPCNT)
	hasAVX512 = hasAVX2 && cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL)
)

func simdSets() []ISA {
	var sets []ISA
	if hasAVX2 {
		sets = append(sets, AVX2)
	}
	if hasAVX512 {
		sets = append(sets, AVX512)
	}
	return sets
}
