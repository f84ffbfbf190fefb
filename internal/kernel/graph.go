package kernel

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A Term is one symbol's part in a check.
type Term struct {
	Position    int
	Coefficient byte
}

// NewGraph lays out checks over GF(2^m), none of them empty, for vectors of some lanes. mul is the field's product.
func NewGraph(m, lanes int, checks [][]Term, mul func(a, b byte) byte) *Graph {
	g, q, vectorBytes := &Graph{M: m, Lanes: lanes, Edges: []Edge{{}}, Bounds: []uint32{8}}, 1<<m, 4*lanes
	g.Turns = make([]uint16, q*q)
	for h := 1; h < q; h++ {
		for b := range q {
			// Character b of the check's sum is character a of a symbol that h multiplies.
			a := 0
			for j := range m {
				a |= bits.OnesCount8(byte(b)&mul(byte(h), 1<<j)) & 1 << j
			}
			g.Turns[h*q+g.TurnIndex(a)] = uint16(b * vectorBytes)
		}
	}
	for _, check := range checks {
		check = slices.Clone(check)
		slices.SortStableFunc(check, func(a, b Term) int { return cmp.Compare(a.Coefficient, b.Coefficient) })
		g.MaxWeight = max(g.MaxWeight, len(check))
		for class := 1; class <= g.Classes(); class++ {
			for ; len(check) > 0 && (class == g.Classes() || int(check[0].Coefficient) == class); check = check[1:] {
				g.Edges = append(g.Edges, Edge{uint32(check[0].Position * q / 2 * vectorBytes), uint32(2 * q * int(check[0].Coefficient))})
			}
			g.Bounds = append(g.Bounds, uint32(8*len(g.Edges)))
		}
	}
	g.Edges, g.Woven = append(g.Edges, Edge{}), m <= 2
	for i, bound := range g.Bounds[min(g.Classes(), len(g.Bounds)):] {
		g.Woven = g.Woven && bound-g.Bounds[i] == uint32(8*g.MaxWeight)
	}
	return g
}

// NewArithmetic returns the constants for a graph, with messages' logarithms multiplied by attenuation, 0 to 1.
// stored says whether the update is to store them.
func NewArithmetic(g *Graph, attenuation float64, stored bool) Arithmetic {
	// The least value of a message must exceed the rounding errors of q products of a row's spectra.
	least := max(0x1p-18, float64(g.MaxWeight<<g.M)*0x1p-23)
	factor := min(uint32(attenuation*(1<<15)), 1<<15-1)
	level := func(x float64) uint32 { return (math.Float32bits(float32(x))>>16*factor + 1<<14) >> 15 }
	var lowest uint32
	if stored {
		lowest = level(least / 2)
	}
	const bothHalves = 0x10001
	a := Arithmetic{
		One: 1, Uniform: float32(1 + least),
		Attenuation: factor * bothHalves, Neutral: (level(1) - lowest) * bothHalves, Lowest: lowest * bothHalves,
	}
	if g.Woven {
		a.RowEdges, a.RowStorage = uint32(8*g.MaxWeight), uint32(2*g.Lanes*g.MaxWeight<<g.M)
	}
	return a
}
