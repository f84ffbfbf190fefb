package code

import (
	"errors"
	"slices"

	"github.com/cyclocode/cyclocode/field"
)

// A CosetTerm stands for the cyclotomic idempotent that starts with β^Power·x^Leader.
type CosetTerm struct{ Leader, Power int }

// Algebra holds what follows from a cyclic code's u(x).
type Algebra struct {
	// Cosets lists the cyclotomic idempotents whose sum is u(x). It is nil unless u(x) is an idempotent.
	Cosets []CosetTerm

	// Splitting is the splitting field of xⁿ+1. It is nil if that is past [field.MaxSplittingDegree],
	// and then Transform is nil and BCHBound is 0.
	Splitting *field.Splitting
	// Transform is U(z), the Mattson-Solomon polynomial of u(x). It has k zeros, and is binary for an idempotent.
	Transform []uint64
	// BCHBound is a lower bound on the distance: one more than the longest run of terms in U(z), over every
	// primitive n-th root.
	BCHBound int
	// UpperBound is an upper bound on the distance: min(wt g, 1 + wt u) for an idempotent, and otherwise wt g.
	UpperBound int

	// Differences is the difference enumerator: how many ordered pairs of exponents of u(x) differ by i mod n.
	Differences []int
	// MaxDifference is the largest of Differences after the first: the most checks that two symbols share.
	MaxDifference int
	// Girth is the length of the shortest cycle in the Tanner graph.
	Girth int
	// Orthogonal is set if no difference repeats. Then the code is one-step majority-logic decodable, and its
	// distance is at least 1 + wt u.
	Orthogonal bool
	// DifferenceSet is set if every difference occurs once.
	DifferenceSet bool
	// Degenerate is set if n and all the differences share a factor. Then the code is just that many shorter
	// codes, interleaved.
	Degenerate bool
	// Copies is above 1 if the coefficients of u(x), over its first, lie in the subfield GF(2^(m/Copies)).
	// Then the code is that many copies of a code over the subfield, and has the same distance.
	Copies int
}

// Algebra analyses a cyclic code. It returns nil for any other.
func (c *Code) Algebra() *Algebra {
	if !c.Cyclic() {
		return nil
	}
	exponents := support(c.u)
	a := &Algebra{Cosets: c.cosetTerms(), UpperBound: c.g.Weight(), Differences: differences(c.n, exponents)}
	if a.Cosets != nil { // then 1+u(x) is a codeword
		a.UpperBound = min(a.UpperBound, 1+len(exponents))
	}
	a.MaxDifference = slices.Max(a.Differences[1:])
	a.Orthogonal = a.MaxDifference == 1
	a.DifferenceSet = a.Orthogonal && slices.Min(a.Differences) == 1
	factor := c.n
	a.Copies = c.M()
	for _, e := range exponents {
		a.Copies = gcd(a.Copies, subfieldIndex(c.field, c.field.Log(c.field.Div(c.u[e], c.u[exponents[0]]))))
		factor = gcd(factor, e-exponents[0])
	}
	a.Degenerate = factor > 1
	switch {
	case !a.Orthogonal:
		a.Girth = 4
	case len(exponents) > 2: // the differences b−a, c−b and a−c close a cycle
		a.Girth = 6
	default:
		a.Girth = 2 * c.n / factor
	}
	if s, err := field.NewSplitting(c.M(), c.field.Poly(), c.n); err == nil {
		embedded := make([]uint64, len(c.u))
		for e, coefficient := range c.u {
			embedded[e] = s.Embed(coefficient)
		}
		a.Splitting, a.Transform = s, MattsonSolomon(s, embedded)
		a.BCHBound = spectrumOf(a.Transform).bchBound(c.n, multipliers(c.n, c.field.Size()))
	}
	return a
}

// subfieldIndex returns m over the degree of the smallest field that holds β^power.
func subfieldIndex(f *field.Field, power int) int {
	degree := 1
	for power%powerStep(f, degree) != 0 {
		degree++
	}
	return f.M() / degree
}

func differences(n int, exponents []int) []int {
	counts := make([]int, n)
	for _, a := range exponents {
		for _, b := range exponents {
			counts[(a-b+n)%n]++
		}
	}
	return counts
}

// cosetTerms returns nil unless u(x) is an idempotent: unless each term's square is a term too.
func (c *Code) cosetTerms() []CosetTerm {
	var terms []CosetTerm
	for _, e := range support(c.u) {
		if double := 2 * e % c.n; double >= len(c.u) || c.u[double] != c.field.Mul(c.u[e], c.u[e]) {
			return nil
		}
		if e == slices.Min(coset(c.n, e)) {
			terms = append(terms, CosetTerm{e, c.field.Log(c.u[e])})
		}
	}
	return terms
}

// An Extension is what a code becomes when one more cyclotomic idempotent is added to its u(x).
type Extension struct {
	CosetTerm
	K, Weight, BCHBound int
}

// Extensions tries every coset that u(x) lacks, with every leading coefficient, and returns for each coset the
// one that gives the largest k, and then the largest bound. It fails unless u(x) is an idempotent and the
// splitting field is within the limit.
func (a *Algebra) Extensions() ([]Extension, error) {
	if a.Cosets == nil || a.Splitting == nil {
		return nil, errors.New("adding cosets needs an idempotent u(x) and a splitting field within the limit")
	}
	f, n := a.Splitting.Base(), a.Splitting.N()
	spectra, strides := newIdempotentSpectra(a.Splitting), multipliers(n, f.Size())
	own, sum := spectrumOf(a.Transform), newSpectrum(n)
	var extensions []Extension
	for _, members := range cosets(n) {
		if slices.ContainsFunc(a.Cosets, func(t CosetTerm) bool { return t.Leader == members[0] }) {
			continue
		}
		best := Extension{CosetTerm: CosetTerm{Leader: members[0]}, Weight: a.Differences[0] + len(members)}
		for power := 0; power < f.Size()-1; power += powerStep(f, len(members)) {
			k := n - sum.setSum(own, spectra.of(members, power))
			if k == 0 || k < best.K {
				continue
			}
			if bound := sum.bchBound(n, strides); k > best.K || bound > best.BCHBound {
				best.Power, best.K, best.BCHBound = power, k, bound
			}
		}
		extensions = append(extensions, best)
	}
	return extensions, nil
}
