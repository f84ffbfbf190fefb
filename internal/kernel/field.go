package kernel

import "math/bits"

// Field holds the kernels that multiply a slice by a constant of any GF(2^m).
// dst must be at least as long as src, and must either start where src does or not overlap it.
type Field struct {
	// Mul sets dst[i] = by(src[i]).
	Mul func(dst, src []byte, by *ByteMap)
	// MulAdd sets dst[i] ^= by(src[i]).
	MulAdd func(dst, src []byte, by *ByteMap)
}

// A ByteMap is a map from bytes to bytes that is linear over GF(2), as multiplication by a constant is.
type ByteMap struct {
	// Nibbles holds the images of the sixteen low nibbles, then of the sixteen high ones.
	Nibbles [32]byte
	// Matrix is the map as GF2P8AFFINEQB wants it: byte 7−i marks the input bits that add up to output bit i.
	Matrix [8]byte
}

// NewByteMap returns the map that takes 1<<j to images[j].
func NewByteMap(images [8]byte) ByteMap {
	var m ByteMap
	for x := uint(1); x < 16; x++ {
		j, rest := bits.TrailingZeros(x), x&(x-1)
		m.Nibbles[x] = m.Nibbles[rest] ^ images[j]
		m.Nibbles[16+x] = m.Nibbles[16+rest] ^ images[4+j]
	}
	var matrix uint64
	for j, image := range images {
		// The product has bit 7−i of the image at the top of byte i.
		matrix |= uint64(image) * 0x8040201008040201 & 0x8080808080808080 >> (7 - j)
	}
	for i := range m.Matrix {
		m.Matrix[i] = byte(matrix >> (8 * i))
	}
	return m
}

// Apply returns the image of x.
func (m *ByteMap) Apply(x byte) byte { return m.Nibbles[x&15] ^ m.Nibbles[16+x>>4] }
