//go:build !purego

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

const fieldBlock = 64

func fieldForms(isa ISA) []kernel.Field {
	if isa == NEON {
		return []kernel.Field{simdField(mulNEON, mulAddNEON, false)}
	}
	return []kernel.Field{genericField}
}
