package main

import (
	"fmt"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/vector"
)

// Byte offsets in kernel.Arithmetic, and the size of a kernel.Edge.
const (
	oneAt = 4 * iota
	uniformAt
	attenuationAt
	neutralAt
	lowestAt
	rowEdgesAt
	rowStorageAt
	_
	aheadAt
	_
	keepAt
	edgeSize = 8
)

// An update emits the check-node update for one field. It walks each check's edges forwards,
// to transform beliefs and multiply up the spectra, and then backwards, to return the messages.
type update struct {
	*emitter
	m, q     int
	remember bool // whether messages are stored, and taken out again on the next visit

	beliefs, messages, scratch, row, edges, turns, arithmetic reg
	edge                                                      reg // the current edge
	slot                                                      reg // its part of scratch

	one                  vec // from GF(8) up
	attenuation, neutral vec
	keep                 vec // all ones in the lanes that have stored messages
}

func emitUpdate(machine vector.Machine, m int, remember bool) {
	name := map[bool]string{false: "glance", true: "update"}[remember]
	e, args := begin(machine, fmt.Sprint(name, 1<<m), "beliefs *uint32", "messages *uint32", "scratch *float32",
		"row *uint32", "lastRow *uint32", "edges *uint32", "turns *uint16", "arithmetic *float32")
	u := &update{
		emitter: e, m: m, q: 1 << m, remember: remember, beliefs: args[0], messages: args[1], scratch: args[2],
		row: args[3], edges: args[5], turns: args[6], arithmetic: args[7], edge: e.Reg(), slot: e.Reg(),
	}
	u.FlushDenormals()
	u.attenuation = u.splatted(u.arithmetic.At(attenuationAt))
	u.neutral = u.splatted(u.arithmetic.At(neutralAt))
	if remember {
		// A stored message carries an offset, which the next one replaces. Only a lane's first must cancel it.
		u.keep = u.loaded(u.arithmetic.At(keepAt))
		u.Do(vector.AndNot, u.neutral, u.keep, u.neutral)
	}
	if m <= 2 {
		u.rowsInRegisters(args[4])
	} else {
		u.rowsInMemory(args[4])
	}
	u.Return()
}

// prefetch fetches about as much of the coming input as a row's share of a glance uses up.
func (u *update) prefetch() {
	if u.remember {
		return
	}
	const line = 64
	ahead, lines := u.Reg(), min(u.q, 8)
	u.LoadUint64(ahead, u.arithmetic.At(aheadAt))
	for i := range lines {
		u.Prefetch(ahead.At(i * line))
	}
	u.advance(ahead, lines*line)
	u.StoreUint64(u.arithmetic.At(aheadAt), ahead)
}

// boundary returns the address of the edge that entry i of the current row names.
func (u *update) boundary(i int) reg {
	r := u.Reg()
	u.LoadUint32(r, u.row.At(4*i))
	u.Address(r, u.edges.Plus(r))
	return r
}

// symbolOffset returns where the current edge's symbol lies in beliefs.
func (u *update) symbolOffset() reg {
	r := u.Reg()
	u.LoadUint32(r, u.edge.At(0))
	return r
}

// unpack reads count beliefs as floats. With stored messages, it first takes those out, in place.
func (u *update) unpack(belief, message mem, count int) []vec {
	var x []vec
	for i := range count / 2 {
		pair, low := u.loaded(belief.At(i*u.size)), u.take()
		if u.remember {
			u.Do(vector.And, low, u.keep, message.At(i*u.size))
			u.Do(vector.SubFloor16, pair, pair, low)
			u.Store(belief.At(i*u.size), pair)
		}
		u.RaiseLow(low, pair)
		x = append(x, low, pair)
	}
	return x
}

// deliver turns floats into attenuated logarithms, adds them to the beliefs, and releases them.
func (u *update) deliver(belief, message mem, x []vec) {
	for i := range len(x) / 2 {
		low, pair := x[2*i], x[2*i+1]
		u.PackHigh(pair, low)
		u.Do(vector.MulRound16, pair, pair, u.attenuation)
		if u.remember {
			u.Splat(low, u.arithmetic.At(lowestAt))
			u.Do(vector.SubFloor16, pair, pair, low)
			u.Store(message.At(i*u.size), pair)
		}
		u.Do(vector.Add16, pair, pair, belief.At(i*u.size))
		u.Do(vector.SubFloor16, pair, pair, u.neutral)
		u.Store(belief.At(i*u.size), pair)
	}
	u.release(x...)
}

// butterflies does the stage of the Walsh-Hadamard transform that pairs values half apart.
func (u *update) butterflies(x []vec, half int) {
	for i := range x {
		if i&half == 0 {
			difference := u.result(vector.SubFloat, x[i], x[i+half])
			u.Do(vector.AddFloat, x[i], x[i], x[i+half])
			u.release(x[i+half])
			x[i+half] = difference
		}
	}
}

func (u *update) transform(x []vec) {
	for half := 1; half < len(x); half *= 2 {
		u.butterflies(x, half)
	}
}

// transformBack takes the stages in reverse, so that the last one leaves neighbours to be packed.
func (u *update) transformBack(x []vec) {
	for half := len(x) / 2; half > 0; half /= 2 {
		u.butterflies(x, half)
	}
}

// stepMessages moves the message pointer by a number of edges.
func (u *update) stepMessages(edges int) {
	if u.remember {
		u.advance(u.messages, edges*u.q/2*u.size)
	}
}

// keepingMessages puts the message pointer back where it was once body has walked it backwards.
func (u *update) keepingMessages(body func()) {
	if !u.remember {
		body()
		return
	}
	saved := u.pointer(u.messages.At(0))
	body()
	u.Address(u.messages, saved.At(0))
}
