package field

import (
	"fmt"
	"math"
)

// MaxSplittingDegree is the largest m′ for which NewSplitting builds GF(2^m′).
const MaxSplittingDegree = 64

// A Splitting is GF(2^m′), the smallest field that holds both GF(2^m) and the n roots of xⁿ+1.
// It is built on the numerically smallest primitive polynomial of degree m′, whose root is α.
// An element is a uint64 whose bit j is the coefficient of α^j. A Splitting is immutable and safe to share.
type Splitting struct {
	wide   wideField
	base   *Field
	roots  []uint64 // α^(r·i)
	images []uint64 // the elements of base
}

// SplittingDegree returns m′, the least multiple of m for which n divides 2^m′−1.
// It returns 0 unless m is positive and n is positive and odd.
func SplittingDegree(m, n int) int {
	if m < 1 || n < 1 || n%2 == 0 {
		return 0
	}
	power := uint64(1)
	for degree := 1; ; degree++ {
		power = 2 * power % uint64(n)
		if power <= 1 && degree%m == 0 {
			return degree
		}
	}
}

// NewSplitting returns the splitting field of xⁿ+1 over GF(2^m), for odd n below 65536.
//
// With a poly of 0, β is α^l and the polynomial of GF(2^m) is derived from it. Otherwise β is the first power of
// α^l that is a root of poly.
func NewSplitting(m, poly, n int) (*Splitting, error) {
	if err := checkM(m); err != nil {
		return nil, err
	}
	if n < 1 || n%2 == 0 || n > math.MaxUint16 {
		return nil, fmt.Errorf("n must be odd and from 1 to %d, not %d", math.MaxUint16, n)
	}
	degree := SplittingDegree(m, n)
	if degree > MaxSplittingDegree {
		return nil, fmt.Errorf("x^%d+1 over GF(%d) splits in GF(2^%d), past the limit of GF(2^%d)", n, 1<<m, degree, MaxSplittingDegree)
	}
	wide := newWideField(degree)
	generator := wide.pow(wide.alpha(), wide.order()/(1<<m-1))
	for candidate := 1<<m + 1; poly == 0; candidate += 2 {
		if wide.isRoot(generator, candidate) {
			poly = candidate
		}
	}
	base, err := New(m, poly)
	if err != nil {
		return nil, err
	}
	beta := generator
	for !wide.isRoot(beta, poly) {
		beta = wide.mul(beta, generator)
	}
	s := &Splitting{wide: wide, base: base, images: make([]uint64, base.Size())}
	for i, image := range wide.powers(beta, base.Size()-1) {
		s.images[base.Exp(i)] = image
	}
	s.roots = wide.powers(wide.pow(wide.alpha(), wide.order()/uint64(n)), n)
	return s, nil
}

// Base returns GF(2^m).
func (s *Splitting) Base() *Field { return s.base }

// N returns n.
func (s *Splitting) N() int { return len(s.roots) }

// Degree returns m′.
func (s *Splitting) Degree() int { return s.wide.degree }

// R returns r = (2^m′−1)/n, so that α^r is a primitive n-th root of unity.
func (s *Splitting) R() uint64 { return s.wide.order() / uint64(s.N()) }

// L returns l = (2^m′−1)/(2^m−1), so that α^l generates GF(2^m).
func (s *Splitting) L() uint64 { return s.wide.order() / uint64(s.base.Size()-1) }

// Root returns α^(r·i), for any i.
func (s *Splitting) Root(i int) uint64 {
	n := s.N()
	return s.roots[(i%n+n)%n]
}

// Mul returns a·b.
func (s *Splitting) Mul(a, b uint64) uint64 { return s.wide.mul(a, b) }

// Embed returns an element of GF(2^m) as an element of the splitting field.
func (s *Splitting) Embed(a byte) uint64 { return s.images[a] }

// Project undoes Embed. It reports false if a lies outside GF(2^m).
func (s *Splitting) Project(a uint64) (byte, bool) {
	for element, image := range s.images {
		if image == a {
			return byte(element), true
		}
	}
	return 0, false
}
