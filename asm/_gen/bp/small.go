package main

import "github.com/cyclocode/cyclocode/asm/_gen/internal/vector"

// smallTurns[c][a] is where entry a of a symbol's spectrum lies in the check's, for the coefficient c+1 of GF(4).
// GF(2) takes the first.
var smallTurns = [3][4]int{{0, 1, 2, 3}, {0, 3, 1, 2}, {0, 2, 3, 1}}

// small serves GF(2) and GF(4). A row's edges come sorted by coefficient, and each coefficient
// has its own loop, so that the field's permutation is only a choice of registers.
//
// Either walk along a row is held up by its chain of products. So, where all rows have one shape, the second walk
// of each is woven with the first of the next, which then goes in the same direction and takes over its slots.
type small struct {
	*update
	classes int

	uniform              vec
	gathered, scattered  []vec // the running products of the first walk, and of the second
	rowEdges, rowStorage reg   // bytes from an edge and its message to those of the next row; zero for no weaving
	symbol               reg   // of the edge that the second walk is at
}

// Directions of a walk.
const (
	up   = 1
	down = -1
)

func (u *update) rowsInRegisters(lastRow reg) {
	s := &small{update: u, classes: u.q - 1, rowEdges: u.Reg(), rowStorage: u.Reg(), symbol: u.Reg()}
	s.uniform, s.gathered, s.scattered = u.splatted(u.arithmetic.At(uniformAt)), make([]vec, u.q), make([]vec, u.q)
	for a := 1; a < u.q; a++ {
		s.gathered[a], s.scattered[a] = u.take(), u.take()
	}
	u.LoadUint32(s.rowEdges, u.arithmetic.At(rowEdgesAt))
	u.LoadUint32(s.rowStorage, u.arithmetic.At(rowStorageAt))
	rowSize := 4 * s.classes
	ifLastRow := func(label string) { u.Branch(u.pointer(u.row.At(rowSize)), vector.NotBelow, lastRow, label) }
	weave := func(direction int) {
		s.walk(direction, true, true)
		u.advance(u.row, rowSize)
		u.Address(u.edge, u.edge.Plus(s.rowEdges))
		u.Address(u.messages, u.messages.Plus(s.rowStorage))
	}

	u.repeat(u.row, vector.Below, lastRow, func() {
		u.Address(u.edge, u.boundary(0).At(0))
		u.Address(u.slot, u.scratch.At(0))
		s.walk(up, false, true)
		u.Branch(u.pointer(u.edge.Plus(s.rowEdges)), vector.NotAbove, u.edge, "endDown")
		u.Label("weave")
		ifLastRow("endDown")
		weave(down)
		ifLastRow("endUp")
		weave(up)
		u.Branch(u.row, vector.Below, lastRow, "weave")
		u.Label("endUp")
		s.walk(up, true, false)
		u.Branch(u.row, vector.Below, lastRow, "done")
		u.Label("endDown")
		u.keepingMessages(func() { s.walk(down, true, false) })
		u.Label("done")
		u.advance(u.row, rowSize)
	})
}

// walk goes along a row, with its second walk, its first, or its second and the next row's first.
func (s *small) walk(direction int, second, first bool) {
	for a := 1; a < s.q; a++ {
		s.Splat(s.gathered[a], s.arithmetic.At(oneAt))
		s.Splat(s.scattered[a], s.arithmetic.At(oneAt))
	}
	if first {
		s.prefetch()
	}
	step := func() {
		s.advance(s.edge, direction*edgeSize)
		s.advance(s.slot, direction*2*s.classes*s.size)
		s.stepMessages(direction)
	}
	// The symbol is loaded an edge ahead: a processor may hold back every load until it knows where earlier stores go.
	if second {
		s.LoadUint32(s.symbol, s.edge.At(min(direction, 0)*edgeSize))
	}
	for i := range s.classes {
		class, end, more, done := i, i+1, vector.Below, vector.NotBelow
		if direction == down {
			class, end, more, done = s.classes-1-i, s.classes-1-i, vector.Above, vector.NotAbove
		}
		bound := s.boundary(end)
		s.unless(s.edge, done, bound, func() {
			s.repeat(s.edge, more, bound, func() {
				if direction == down {
					step()
				}
				s.visit(direction, smallTurns[class], second, first)
				if direction == up {
					step()
				}
			})
		})
	}
}

func (s *small) visit(direction int, turn [4]int, second, first bool) {
	edge, message, next := s.edge.At(0), s.messages.At(0), s.Reg()
	if second {
		edge, message = s.edge.Plus(s.rowEdges), s.messages.Plus(s.rowStorage)
	}
	if first {
		s.LoadUint32(next, edge)
	}
	if second {
		belief := s.pointer(s.beliefs.Plus(s.symbol))
		s.LoadUint32(s.symbol, s.edge.At(direction*edgeSize))
		s.scatter(belief.At(0), turn)
	}
	if first {
		s.gather(s.beliefs.Plus(next), message, turn)
	}
}

// A slot holds an edge's spectrum, and then the product of those that the first walk met before it.
func (s *small) spectrumAt(a int) mem { return s.slot.At((a - 1) * s.size) }
func (s *small) productAt(a int) mem  { return s.spectrumAt(a + s.classes) }

func (s *small) gather(belief, message mem, turn [4]int) {
	x := s.unpack(belief, message, s.q)
	s.transform(x)
	normalise := vector.DivFloat
	if s.q > 2 {
		one := s.splatted(s.arithmetic.At(oneAt))
		s.Do(vector.DivFloat, x[0], one, x[0])
		s.release(one)
		normalise = vector.MulFloat
	}
	for a := 1; a < s.q; a++ {
		p := s.gathered[turn[a]]
		s.Do(normalise, x[a], x[a], x[0])
		s.Store(s.spectrumAt(a), x[a])
		s.Store(s.productAt(a), p)
		s.Do(vector.MulFloat, p, p, x[a])
	}
	s.release(x...)
}

func (s *small) scatter(belief mem, turn [4]int) {
	x := make([]vec, s.q)
	for a := 1; a < s.q; a++ {
		p := s.scattered[turn[a]]
		x[a] = s.result(vector.MulFloat, p, s.productAt(a))
		s.Do(vector.MulFloat, p, p, s.spectrumAt(a))
	}
	// The first butterfly is written out, because it must leave the constant alone.
	half := s.q / 2
	x[0] = s.result(vector.AddFloat, s.uniform, x[half])
	s.Do(vector.SubFloat, x[half], s.uniform, x[half])
	if s.q == 4 {
		odd := []vec{x[1], x[3]}
		s.butterflies(odd, 1)
		x[1], x[3] = odd[0], odd[1]
		s.butterflies(x, 1)
	}
	s.deliver(belief, s.messages.At(0), x)
}
