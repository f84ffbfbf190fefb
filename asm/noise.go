package asm

import (
	"math"

	"github.com/cyclocode/cyclocode/internal/kernel"
)

// Every product in this file is converted to float32, which forbids the compiler to fuse it with
// a sum. Otherwise a seed would give other noise on processors with fused multiply-add.

var genericNoise = kernel.Noise{Uniform: uniformGeneric, Normal: normalGeneric, Antipodal: antipodalGeneric}

func philox(key *kernel.PhiloxKey, low, high uint64) (x0, x1, x2, x3 uint32) {
	x0, x1, x2, x3 = uint32(low), uint32(low>>32), uint32(high), uint32(high>>32)
	for r := range key {
		p0, p1 := kernel.PhiloxMultiplier0*uint64(x0), kernel.PhiloxMultiplier1*uint64(x2)
		x0, x1, x2, x3 = uint32(p1>>32)^x1^key[r][0], uint32(p1), uint32(p0>>32)^x3^key[r][1], uint32(p0)
	}
	return x0, x1, x2, x3
}

func uniformGeneric(words []uint32, key *kernel.PhiloxKey, stream, group uint64) {
	for ; len(words) > 0; words, group = words[kernel.NoiseGroup:], group+1 {
		w := (*[kernel.NoiseGroup]uint32)(words)
		for i := range 8 {
			w[2*i], w[2*i+1], w[16+2*i], w[17+2*i] = philox(key, 8*group+uint64(i), stream)
		}
	}
}

func normalGeneric(values []float32, words []uint32) {
	for ; len(values) > 0; values, words = values[kernel.NoiseGroup:], words[kernel.NoiseGroup:] {
		v, w := (*[kernel.NoiseGroup]float32)(values), (*[kernel.NoiseGroup]uint32)(words)
		for j := range 16 {
			v[j], v[j+16] = boxMuller(w[j], w[j+16])
		}
	}
}

// boxMuller makes a point in the first quadrant, and takes its signs from the top bits of a and b.
// The rest of a, then the low 11 bits of b, give the radius; the 20 bits between give the angle.
func boxMuller(a, b uint32) (x, y float32) {
	const sign, sqrtHalf = 1 << 31, 0x3f3504f3

	// u/2^31 is uniform on (0, 1]. It is split as 2^e·f with f near 1, where ln f = 2 artanh((f-1)/(f+1)).
	u := float32(int32(a&^sign)) + float32(float32(int32(b&0x7ff<<1|1))*0x1p-12)
	e := int32(math.Float32bits(u)-sqrtHalf) >> 23
	f := math.Float32frombits(math.Float32bits(u) - uint32(e<<23))
	t := (f - 1) / (f + 1)
	lnF := float32(t * cubic(float32(t*t), 2, 2./3, 2./5, 2./7))
	r := sqrt32(float32(float32(31-e)*math.Ln2) - lnF) // the radius over √2

	// θ is uniform on (-π/4, π/4), and cos θ ± sin θ are √2 times the sine and cosine of θ + π/4.
	theta := float32(float32(int32(b<<1)>>11|1) * (math.Pi / 4 * 0x1p-20))
	sin := float32(theta * cubic(float32(theta*theta), 1, -1./6, 1./120, -1./5040))
	cos := sqrt32(1 - float32(sin*sin))
	return math.Float32frombits(math.Float32bits(r*(cos+sin)) ^ a&sign),
		math.Float32frombits(math.Float32bits(r*(cos-sin)) ^ b&sign)
}

func cubic(x, c0, c1, c2, c3 float32) float32 {
	return float32(x*(float32(x*(float32(x*c3)+c2))+c1)) + c0
}

func sqrt32(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func antipodalGeneric(values []float32, bits []byte, mean, deviation float32) {
	levels := [2]float32{mean, -mean}
	for i, v := range values {
		values[i] = float32(v*deviation) + levels[bits[i>>3]>>(7-i&7)&1]
	}
}
