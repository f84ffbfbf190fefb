package code

import (
	"math"
	"slices"

	"github.com/cyclocode/cyclocode/field"
)

// A sumSpace is the set of sums of cyclotomic idempotents at one length.
type sumSpace struct {
	n           int
	maxWeight   int
	cosets      [][]int // those that are light enough, smallest first
	choices     []int   // the number of leading coefficients of each
	multipliers []int
	sums        []float64 // the number of sums of each weight or less, with the empty one
}

func newSumSpace(f *field.Field, n int, o SearchOptions) *sumSpace {
	s := &sumSpace{n: n, multipliers: multipliers(n, f.Size())}
	s.maxWeight = min(o.MaxWeight, n, MaxWeight, MaxGraphSize/f.Size()/n)
	for o.No4Cycles && s.maxWeight*(s.maxWeight-1) > n-1 { // the differences must be distinct
		s.maxWeight--
	}
	for _, members := range cosets(n) {
		if len(members) <= s.maxWeight {
			s.cosets = append(s.cosets, members)
		}
	}
	slices.SortStableFunc(s.cosets, func(a, b []int) int { return len(a) - len(b) })
	for _, members := range s.cosets {
		s.choices = append(s.choices, (f.Size()-1)/powerStep(f, len(members)))
	}
	s.sums = s.tailSums()[0]
	return s
}

// tailSums returns, for each c and w, the number of sums of weight w or less that use only the cosets from c on.
func (s *sumSpace) tailSums() [][]float64 {
	sums := make([][]float64, len(s.cosets)+1)
	sums[len(s.cosets)] = slices.Repeat([]float64{1}, s.maxWeight+1)
	for c, members := range slices.Backward(s.cosets) {
		sums[c] = slices.Clone(sums[c+1])
		for w := len(members); w <= s.maxWeight; w++ {
			const huge = math.MaxFloat64 / (1 << 16) // leaves room to add up every length
			sums[c][w] = min(sums[c][w]+float64(s.choices[c])*sums[c+1][w-len(members)], huge)
		}
	}
	return sums
}

// size estimates how many sums of the given weight or less are not equivalent.
func (s *sumSpace) size(weight int) float64 {
	return (s.sums[min(weight, s.maxWeight)] - 1) / float64(len(s.multipliers))
}
