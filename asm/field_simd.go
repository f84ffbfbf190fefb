//go:build !purego && (amd64 || arm64)

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

// A fieldRoutine is assembly that maps a positive number of whole blocks.
type fieldRoutine func(dst, src *byte, blocks int, table *byte)

// simdField wraps two routines, which take a map's matrix if gfni is set, and otherwise its nibble tables.
func simdField(mul, mulAdd fieldRoutine, gfni bool) kernel.Field {
	return kernel.Field{Mul: mul.onSlices(gfni, mulGeneric), MulAdd: mulAdd.onSlices(gfni, mulAddGeneric)}
}

func (run fieldRoutine) onSlices(gfni bool, twin func(dst, src []byte, by *kernel.ByteMap)) func(dst, src []byte, by *kernel.ByteMap) {
	const maxBytes = 256 << 10 // in one call, since assembly cannot be preempted
	return func(dst, src []byte, by *kernel.ByteMap) {
		dst = dst[:len(src):len(dst)]
		table := &by.Nibbles[0]
		if gfni {
			table = &by.Matrix[0]
		}
		for len(src) >= fieldBlock {
			n := min(len(src), maxBytes) &^ (fieldBlock - 1)
			run(&dst[0], &src[0], n/fieldBlock, table)
			dst, src = dst[n:], src[n:]
		}
		if len(src) > 0 {
			twin(dst, src, by)
		}
	}
}
