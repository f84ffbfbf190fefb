package frame

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Headers and descriptions are sent in blocks of the (64,7) first-order Reed-Muller code, whose distance is 32.
const (
	BlockBits  = 64
	SymbolBits = 7
	// Complement is what inverting a block adds to its symbol.
	Complement = 1 << 6
)

// Block returns the bits sent for a symbol as the given block of a header or description, the first one highest.
func Block(symbol byte, index int) uint64 {
	// Bit j of the block is the symbol's high bit plus the parity of j under its low six bits.
	planes := [SymbolBits]uint64{
		0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
		0x0000ffff0000ffff, 0x00000000ffffffff, 0xffffffffffffffff,
	}
	block := binary.BigEndian.Uint64(Randomiser()[8*index:])
	for i, plane := range planes {
		block ^= plane & -uint64(symbol>>i&1)
	}
	return block
}

func appendBlocks(dst, symbols []byte) []byte {
	for i, symbol := range symbols {
		dst = binary.BigEndian.AppendUint64(dst, Block(symbol, i))
	}
	return dst
}

// DecodeBlock returns the likeliest symbol for the values of a block, positive for 0, and its correlation
// with them. It overwrites the values.
func DecodeBlock(values *[BlockBits]float32, index int) (symbol byte, correlation float32) {
	flips := Block(0, index)
	for i, v := range values {
		values[i] = math.Float32frombits(math.Float32bits(v) ^ uint32(flips>>32)&(1<<31))
		flips = bits.RotateLeft64(flips, 1)
	}
	// A Walsh-Hadamard transform correlates with every codeword at once. Each pass does two of its six stages.
	var other [BlockBits]float32
	butterflies(&other, values)
	butterflies(values, &other)
	butterflies(&other, values)

	var best uint32 // the magnitude's bit pattern, with the symbol in place of its lowest bits
	for i, v := range other {
		pattern := math.Float32bits(v)
		best = max(best, pattern&^(1<<31|0x7f)|pattern>>31*Complement|uint32(i))
	}
	return byte(best & 0x7f), math.Float32frombits(best &^ 0x7f)
}

// butterflies transforms along the two low bits of the index, and rotates them to the top.
func butterflies(dst, src *[BlockBits]float32) {
	for i := range BlockBits / 4 {
		a, b := src[4*i]+src[4*i+1], src[4*i]-src[4*i+1]
		c, d := src[4*i+2]+src[4*i+3], src[4*i+2]-src[4*i+3]
		dst[i], dst[i+16], dst[i+32], dst[i+48] = a+c, b+d, a-c, b-d
	}
}
