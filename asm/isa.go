// Package asm holds the SIMD kernels, each with a plain Go twin, and chooses among them.
//
// The fastest instruction set that the CPU has is the default. The environment variable
// CYCLOCODE_ISA overrides that choice, and the purego build tag leaves all assembly out.
package asm

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
)

// An ISA names an instruction set. The zero value stands for the one that [Default] returns.
type ISA string

// The instruction sets that have kernels.
const (
	Generic ISA = "generic" // plain Go
	AVX2    ISA = "avx2"
	AVX512  ISA = "avx512"
	NEON    ISA = "neon"
)

// Supported lists the instruction sets that this CPU and this build can run, slowest first.
func Supported() []ISA {
	return append([]ISA{Generic}, simdSets()...)
}

// Default returns the instruction set that CYCLOCODE_ISA names, or else the fastest one supported.
func Default() (ISA, error) { return defaultISA() }

var defaultISA = sync.OnceValues(func() (ISA, error) {
	return choose(os.Getenv("CYCLOCODE_ISA"), Supported())
})

func choose(override string, supported []ISA) (ISA, error) {
	isa := ISA(strings.ToLower(strings.TrimSpace(override)))
	if isa == "" {
		return supported[len(supported)-1], nil
	}
	if err := isa.check(supported); err != nil {
		return "", fmt.Errorf("CYCLOCODE_ISA: %w", err)
	}
	return isa, nil
}

func (isa ISA) check(supported []ISA) error {
	if !slices.Contains([]ISA{Generic, AVX2, AVX512, NEON}, isa) {
		return fmt.Errorf("the instruction set must be generic, avx2, avx512 or neon, not %q", isa)
	}
	if !slices.Contains(supported, isa) {
		return fmt.Errorf("this CPU or build cannot run the %s kernels; it can run %v", isa, supported)
	}
	return nil
}
