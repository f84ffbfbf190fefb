package asm

import (
	"encoding/binary"
	"math"

	"github.com/cyclocode/cyclocode/internal/kernel"
)

// The twins of the kernels that run along a word.

func quantizeGeneric(soft []int16, llrs []float32) (entropy int64) {
	for i, llr := range llrs {
		var value int16
		switch x := llr * float32(kernel.Octave/math.Ln2); {
		case x > -kernel.MaxLLR && x < kernel.MaxLLR:
			value = int16(x)
		case x > 0:
			value = kernel.MaxLLR
		case x < 0:
			value = -kernel.MaxLLR
		}
		soft[i] = value
		term := max(kernel.EntropySpan-max(value, -value), 0) << 4
		for range 3 {
			term = mulRound(term, term)
		}
		entropy += int64(term)
	}
	return entropy
}

func parityGeneric(signs []byte, terms, ends []uint32, keep *[kernel.SignBlock]byte) byte {
	var failed uint64
	for at := 0; at < kernel.SignBlock; at += 8 {
		kept, start := binary.LittleEndian.Uint64(keep[at:]), uint32(0)
		if kept == 0 {
			continue
		}
		for _, end := range ends {
			var sum uint64
			for _, offset := range terms[start:end] {
				sum ^= binary.LittleEndian.Uint64(signs[int(offset)+at:])
			}
			failed, start = failed|sum&kept, end
		}
	}
	return foldBytes(uint32(failed | failed>>32))
}

func foldBytes(x uint32) byte { return byte(x | x>>8 | x>>16 | x>>24) }

func extractGeneric(packed, signs []byte, lane int, soft []int16) (cost int) {
	for i := range len(soft) / 8 {
		var bits byte
		for j, value := range soft[8*i:][:8] {
			bit := signs[8*i+j] >> lane & 1
			bits = bits<<1 | bit
			cost += max(int(value)*(2*int(bit)-1), 0)
		}
		packed[i] = bits
	}
	return cost
}
