// Package bitstring reads and writes bit strings held in bytes, high bit first, at any bit offset.
//
// Offsets and lengths are the caller's to check: a write outside a slice panics.
package bitstring

import "encoding/binary"

// Bytes returns the number of bytes that hold the given number of bits.
func Bytes(bits int) int { return bits>>3 + (bits&7+7)>>3 }

// Bit returns one bit of src, as 0 or 1.
func Bit(src []byte, at int) byte { return src[at>>3] >> (7 - at&7) & 1 }

// Flip inverts one bit of dst.
func Flip(dst []byte, at int) { dst[at>>3] ^= 0x80 >> (at & 7) }

// Load returns the 64 bits that start at bit at, the first one highest. Bits past the end are zeros.
func Load(src []byte, at int) uint64 {
	i, shift := at>>3, uint(at&7)
	if i+9 <= len(src) {
		return binary.BigEndian.Uint64(src[i:])<<shift | uint64(src[i+8])<<shift>>8
	}
	var v uint64
	for j := i; j < len(src); j++ {
		v |= uint64(src[j]) << (56 - 8*uint(j-i))
	}
	return v << shift
}

// Store writes the n highest bits of v, n ≤ 64, at bit at, and keeps the bits around them.
func Store(dst []byte, at int, v uint64, n int) {
	for n > 0 {
		shift := at & 7
		width := min(n, 8-shift)
		mask := byte(uint(0xff00)>>width) >> shift
		dst[at>>3] = dst[at>>3]&^mask | byte(v>>56)>>shift&mask
		v <<= width
		at += width
		n -= width
	}
}

// Copy copies n bits from bit from of src to bit to of dst, and keeps the bits around them.
// Bits past the end of src are zeros. The two ranges must not overlap.
func Copy(dst []byte, to int, src []byte, from, n int) {
	if head := min(n, -to&7); head > 0 {
		Store(dst, to, Load(src, from), head)
		to, from, n = to+head, from+head, n-head
	}
	whole := dst[to>>3 : to>>3+n>>3]
	switch {
	case from&7 == 0:
		clear(whole[copy(whole, src[min(from>>3, len(src)):]):])
	case len(whole) >= 8:
		last := len(whole) - 8
		for i := 0; i < last; i += 8 {
			binary.BigEndian.PutUint64(whole[i:], Load(src, from+8*i))
		}
		binary.BigEndian.PutUint64(whole[last:], Load(src, from+8*last))
	default:
		Store(whole, 0, Load(src, from), n&^7)
	}
	if tail := n & 7; tail > 0 {
		Store(dst, to+n-tail, Load(src, from+n-tail), tail)
	}
}

// Clear zeroes n bits from bit at, and keeps the bits around them.
func Clear(dst []byte, at, n int) { Copy(dst, at, nil, 0, n) }
