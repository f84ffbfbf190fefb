package main

import "github.com/cyclocode/cyclocode/asm/_gen/internal/vector"

// smallTurns[c][a] is where entry a of a symbol's spectrum lies in the check's, for the coefficient c+1 of GF(4).
// GF(2) takes the first.
var smallTurns = [3][4]int{{0, 1, 2, 3}, {0, 3, 1, 2}, {0, 2, 3, 1}}

// rowsInRegisters serves GF(2) and GF(4). A row's edges come sorted by coefficient, and each
// coefficient has its own loop, so that the field's permutation is only a choice of registers.
func (u *update) rowsInRegisters(lastRow reg) {
	classes := u.q - 1
	slotSize := 2 * classes * u.size
	spectrum := func(a int) mem { return u.slot.At((a - 1) * u.size) }
	prefix := func(a int) mem { return spectrum(a).At(classes * u.size) }
	uniform := u.splatted(u.arithmetic.At(uniformAt))
	product := make([]vec, u.q)
	for a := 1; a < u.q; a++ {
		product[a] = u.take()
	}
	restart := func() {
		for _, p := range product[1:] {
			u.Splat(p, u.arithmetic.At(oneAt))
		}
	}

	forwards := func(turn [4]int) {
		x := u.unpack(u.beliefs.Plus(u.symbolOffset()), u.messages.At(0), u.q)
		u.transform(x)
		if u.q > 2 {
			u.Do(vector.DivFloat, x[0], u.one, x[0])
		}
		for a := 1; a < u.q; a++ {
			u.Do(map[bool]vector.Op{false: vector.DivFloat, true: vector.MulFloat}[u.q > 2], x[a], x[a], x[0])
			p := product[turn[a]]
			u.Store(spectrum(a), x[a])
			u.Store(prefix(a), p)
			u.Do(vector.MulFloat, p, p, x[a])
		}
		u.release(x...)
		u.advance(u.edge, edgeSize)
		u.advance(u.slot, slotSize)
		u.stepMessages(1)
	}
	backwards := func(turn [4]int) {
		u.advance(u.edge, -edgeSize)
		u.advance(u.slot, -slotSize)
		u.stepMessages(-1)
		x := make([]vec, u.q)
		for a := 1; a < u.q; a++ {
			p := product[turn[a]]
			x[a] = u.result(vector.MulFloat, p, prefix(a))
			u.Do(vector.MulFloat, p, p, spectrum(a))
		}
		// The first butterfly is written out, because it must leave the constant alone.
		half := u.q / 2
		x[0] = u.result(vector.AddFloat, uniform, x[half])
		u.Do(vector.SubFloat, x[half], uniform, x[half])
		if u.q == 4 {
			odd := []vec{x[1], x[3]}
			u.butterflies(odd, 1)
			x[1], x[3] = odd[0], odd[1]
			u.butterflies(x, 1)
		}
		u.deliver(u.beliefs.Plus(u.symbolOffset()), u.messages.At(0), x)
	}

	u.repeat(u.row, vector.Below, lastRow, func() {
		u.Address(u.edge, u.boundary(0).At(0))
		u.Address(u.slot, u.scratch.At(0))
		restart()
		for c := range classes {
			end := u.boundary(c + 1)
			u.unless(u.edge, vector.NotBelow, end, func() {
				u.repeat(u.edge, vector.Below, end, func() { forwards(smallTurns[c]) })
			})
		}
		restart()
		u.keepingMessages(func() {
			for c := classes - 1; c >= 0; c-- {
				start := u.boundary(c)
				u.unless(u.edge, vector.NotAbove, start, func() {
					u.repeat(u.edge, vector.Above, start, func() { backwards(smallTurns[c]) })
				})
			}
		})
		u.advance(u.row, 4*classes)
	})
}
