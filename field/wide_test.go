package field

import (
	"math/big"
	"testing"
)

func TestMersenneFactors(t *testing.T) {
	for degree := 1; degree <= MaxSplittingDegree; degree++ {
		rest := ^uint64(0) >> (64 - degree)
		for _, p := range mersenneFactors(degree) {
			if rest%p != 0 || !new(big.Int).SetUint64(p).ProbablyPrime(0) {
				t.Errorf("%d is no new prime factor of 2^%d−1", p, degree)
			}
			rest = without(rest, p)
		}
		if rest != 1 {
			t.Errorf("2^%d−1 has the further factor %d", degree, rest)
		}
	}
}

func TestSmallestPrimitivePolynomials(t *testing.T) {
	for degree, tail := range map[int]uint64{1: 1, 6: 0x3, 8: 0x1d, 12: 0x53, 16: 0x2d, 32: 0xaf, 64: 0x1b} {
		if got := newWideField(degree).tail; got != tail {
			t.Errorf("degree %d: got x^%[1]d + %#x, want %#x", degree, got, tail)
		}
	}
}
