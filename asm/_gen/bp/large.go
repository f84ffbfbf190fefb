package main

import "github.com/cyclocode/cyclocode/asm/_gen/internal/vector"

// radices splits a transform into passes of at most eight values, which fit in registers.
var radices = map[int][]int{8: {8}, 16: {4, 4}, 32: {4, 8}, 64: {8, 8}, 128: {4, 4, 8}, 256: {8, 4, 8}}

// rowsInMemory serves GF(8) and up. Scratch holds the running product of the backward walk, and then,
// for each edge, the product of the spectra before it and its own spectrum. Products are in the check's
// order and spectra in the symbol's, so the field's permutation is an address from the edge's table.
func (u *update) rowsInMemory(lastRow reg) {
	u.one = u.splatted(u.arithmetic.At(oneAt))
	u.setToOnes(u.scratch.At(u.q * u.size))
	uniform := u.splatted(u.arithmetic.At(uniformAt))
	u.Store(u.scratch.At(u.q*u.size), uniform)
	u.release(uniform)

	u.repeat(u.row, vector.Below, lastRow, func() {
		u.prefetch()
		u.Address(u.edge, u.boundary(0).At(0))
		u.Address(u.slot, u.scratch.At(u.q*u.size))
		u.repeatFinding(u.edge, vector.Below, func() reg { return u.boundary(1) }, func() {
			u.forwards()
			u.advance(u.edge, edgeSize)
			u.advance(u.slot, 2*u.q*u.size)
			u.stepMessages(1)
		})
		u.setToOnes(u.scratch.At(0))
		u.keepingMessages(func() {
			u.repeatFinding(u.edge, vector.Above, func() reg { return u.boundary(0) }, func() {
				u.advance(u.edge, -edgeSize)
				u.advance(u.slot, -2*u.q*u.size)
				u.stepMessages(-1)
				u.backwards()
			})
		})
		u.advance(u.row, 4)
	})
}

func (u *update) setToOnes(spectrum mem) {
	u.each(spectrum, u.q/8, 8*u.size, func(block mem) {
		for i := range 8 {
			u.Store(block.At(i*u.size), u.one)
		}
	})
}

func (u *update) spectrum() mem { return u.slot.At(u.q * u.size) }

func (u *update) loadBlock(first mem, count, stride int) []vec {
	x := make([]vec, count)
	for i := range x {
		x[i] = u.loaded(first.At(i * stride * u.size))
	}
	return x
}

func (u *update) storeBlock(first mem, stride int, x []vec) {
	for i, v := range x {
		u.Store(first.At(i*stride*u.size), v)
	}
	u.release(x...)
}

// neighbourPass visits the blocks of neighbouring values, in the beliefs, the messages and the spectrum.
func (u *update) neighbourPass(body func(belief, message, block mem, count int)) {
	count := radices[u.q][0]
	belief := u.symbolOffset()
	u.Address(belief, u.beliefs.Plus(belief))
	u.each(u.spectrum(), u.q/count, count*u.size, func(block mem) {
		body(belief.At(0), u.messages.At(0), block, count)
		u.advance(belief, count/2*u.size)
		if u.remember {
			u.advance(u.messages, count/2*u.size)
		}
	})
	u.stepMessages(-1)
}

func (u *update) middlePass(transform func([]vec)) {
	if len(radices[u.q]) < 3 {
		return
	}
	stride, count := radices[u.q][0], radices[u.q][1]
	u.each(u.spectrum(), u.q/(stride*count), stride*count*u.size, func(span mem) {
		u.each(span, stride, u.size, func(block mem) {
			x := u.loadBlock(block, count, stride)
			transform(x)
			u.storeBlock(block, stride, x)
		})
	})
}

// widePass visits the blocks of far-apart values. turned gives the offset of a block's value in the check's order.
func (u *update) widePass(body func(block mem, count, stride int, turned func(i int) reg)) {
	count := radices[u.q][len(radices[u.q])-1]
	stride := u.q / count
	table := u.Reg()
	u.LoadUint32(table, u.edge.At(4))
	u.Address(table, u.turns.Plus(table))
	u.each(u.spectrum(), stride, u.size, func(block mem) {
		// Offsets are loaded four at a time: a processor may hold back every load until it knows where earlier stores go.
		offsets, loaded := u.Reg(), -1
		body(block, count, stride, func(i int) reg {
			if i/4 != loaded {
				loaded = i / 4
				u.LoadUint64(offsets, table.At(8*loaded))
			}
			offset := u.Reg()
			u.Extract16(offset, offsets, i%4)
			return offset
		})
		if stride > 1 {
			u.advance(table, 2*count)
		}
	})
}

// firstCarried is the first entry of a spectrum that goes into the products. Entry 0 is always
// about 1; one pass can leave it out, but a loop is simpler with it.
func (u *update) firstCarried() int {
	if u.q == 8 {
		return 1
	}
	return 0
}

// inFours puts the loads of four products before their stores. Each load follows a different store from one edge
// to the next, so the processor learns to make it wait for all of them.
func (u *update) inFours(count int, load, store func(i int)) {
	for first := 0; first < count; first += 4 {
		for _, step := range []func(int){load, store} {
			for i := max(first, u.firstCarried()); i < first+4; i++ {
				step(i)
			}
		}
	}
}

func (u *update) forwards() {
	if u.q > 8 {
		u.neighbourPass(func(belief, message, block mem, count int) {
			x := u.unpack(belief, message, count)
			u.transform(x)
			u.storeBlock(block, 1, x)
		})
		u.middlePass(u.transform)
	}
	scale := u.take()
	u.widePass(func(block mem, count, stride int, turned func(int) reg) {
		var x []vec
		normalise := func() { u.Do(vector.DivFloat, scale, u.one, x[0]) }
		if u.q == 8 {
			x = u.unpack(u.beliefs.Plus(u.symbolOffset()), u.messages.At(0), count)
			u.transform(x)
			normalise()
		} else {
			x = u.loadBlock(block, count, stride)
			u.transform(x)
			u.unless(block.Base, vector.Above, u.pointer(u.spectrum()), normalise)
		}
		for i := u.firstCarried(); i < count; i++ {
			u.Do(vector.MulFloat, x[i], x[i], scale)
			u.Store(block.At(i*stride*u.size), x[i])
		}
		u.inFours(count,
			func(i int) { u.Do(vector.MulFloat, x[i], x[i], u.slot.Plus(turned(i))) },
			func(i int) { u.Store(u.slot.Plus(turned(i)).At(2*u.q*u.size), x[i]) })
		u.release(x...)
	})
	u.release(scale)
}

func (u *update) backwards() {
	u.widePass(func(block mem, count, stride int, turned func(int) reg) {
		var x []vec
		if u.firstCarried() == 1 {
			x = append(x, u.splatted(u.arithmetic.At(uniformAt)))
		}
		suffixes := make([]vec, count)
		u.inFours(count, func(i int) {
			offset := turned(i)
			suffixes[i] = u.loaded(u.scratch.Plus(offset))
			x = append(x, u.result(vector.MulFloat, suffixes[i], u.slot.Plus(offset)))
			u.Do(vector.MulFloat, suffixes[i], suffixes[i], block.At(i*stride*u.size))
		}, func(i int) {
			u.Store(u.scratch.Plus(turned(i)), suffixes[i])
			u.release(suffixes[i])
		})
		u.transformBack(x)
		if u.q == 8 {
			u.deliver(u.beliefs.Plus(u.symbolOffset()), u.messages.At(0), x)
		} else {
			u.storeBlock(block, stride, x)
		}
	})
	if u.q > 8 {
		u.middlePass(u.transformBack)
		u.neighbourPass(func(belief, message, block mem, count int) {
			x := u.loadBlock(block, count, 1)
			u.transformBack(x)
			u.deliver(belief, message, x)
		})
	}
}
