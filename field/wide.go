package field

import (
	"math/big"
	"math/bits"
	"slices"
)

// A wideField is GF(2^degree) for degrees up to 64, where tables would not fit.
type wideField struct {
	degree int
	tail   uint64 // the modulus without its leading term
}

// newWideField finds the numerically smallest primitive polynomial.
func newWideField(degree int) wideField {
	primes := mersenneFactors(degree)
	for w := (wideField{degree, 1}); ; w.tail += 2 {
		shortens := func(p uint64) bool { return w.pow(w.alpha(), w.order()/p) == 1 }
		if w.pow(w.alpha(), w.order()) == 1 && !slices.ContainsFunc(primes, shortens) {
			return w
		}
	}
}

// order returns the size of the multiplicative group, which is also the mask of an element's bits.
func (w wideField) order() uint64 { return ^uint64(0) >> (64 - w.degree) }

func (w wideField) alpha() uint64 { return w.mul(1, 2) }

func (w wideField) mul(a, b uint64) uint64 {
	var product uint64
	mask, top := w.order(), uint(w.degree-1)&63
	for ; b != 0; b >>= 1 {
		product ^= a & -(b & 1)
		a = a<<1&mask ^ w.tail&-(a>>top)
	}
	return product
}

func (w wideField) pow(a, e uint64) uint64 {
	result := uint64(1)
	for ; e != 0; e >>= 1 {
		if e&1 != 0 {
			result = w.mul(result, a)
		}
		a = w.mul(a, a)
	}
	return result
}

func (w wideField) powers(a uint64, count int) []uint64 {
	powers := make([]uint64, count)
	powers[0] = 1
	for i := 1; i < count; i++ {
		powers[i] = w.mul(powers[i-1], a)
	}
	return powers
}

// isRoot reports whether a is a root of a polynomial over GF(2).
func (w wideField) isRoot(a uint64, poly int) bool {
	var value uint64
	for i := bits.Len(uint(poly)) - 1; i >= 0; i-- {
		value = w.mul(value, a) ^ uint64(poly>>i&1)
	}
	return value == 0
}

// mersenneFactors returns the primes that divide 2^degree−1.
// A prime that first divides 2^d−1 is 1 mod d, which keeps trial division short.
func mersenneFactors(degree int) []uint64 {
	var primes []uint64
	for d := 2; d <= degree; d++ {
		if degree%d != 0 {
			continue
		}
		rest := ^uint64(0) >> (64 - d)
		for _, p := range primes {
			rest = without(rest, p)
		}
		for p := uint64(1); rest > 1; rest = without(rest, p) {
			if new(big.Int).SetUint64(rest).ProbablyPrime(0) { // exact below 2^64
				p = rest
			}
			for p == 1 || rest%p != 0 {
				p += uint64(d)
			}
			primes = append(primes, p)
		}
	}
	return primes
}

func without(v, prime uint64) uint64 {
	for v%prime == 0 {
		v /= prime
	}
	return v
}
