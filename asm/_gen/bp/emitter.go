package main

import (
	"fmt"
	"slices"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/vector"
)

type (
	vec = vector.Vec
	reg = vector.Reg
	mem = vector.Mem
)

// An emitter writes one function, and keeps track of its labels and free vector registers.
type emitter struct {
	vector.Machine
	size   int // bytes in a vector
	labels int
	free   []vec
}

func begin(m vector.Machine, name string, args ...string) (*emitter, []reg) {
	e := &emitter{Machine: m, size: 4 * m.Lanes()}
	for v := range vec(vector.Vecs) {
		e.free = append(e.free, v)
	}
	return e, m.Func(name, args...)
}

func (e *emitter) take() vec {
	v := e.free[0]
	e.free = e.free[1:]
	return v
}

func (e *emitter) release(vs ...vec) {
	e.free = append(e.free, vs...)
	slices.Sort(e.free)
}

func (e *emitter) loaded(m mem) vec {
	v := e.take()
	e.Load(v, m)
	return v
}

func (e *emitter) splatted(m mem) vec {
	v := e.take()
	e.Splat(v, m)
	return v
}

// result returns op(a, b) in a register of its own.
func (e *emitter) result(op vector.Op, a vec, b vector.Operand) vec {
	v := e.take()
	e.Do(op, v, a, b)
	return v
}

// pointer returns a register of its own that holds an address.
func (e *emitter) pointer(m mem) reg {
	r := e.Reg()
	e.Address(r, m)
	return r
}

func (e *emitter) advance(r reg, bytes int) { e.Address(r, r.At(bytes)) }

func (e *emitter) newLabel(kind string) string {
	e.labels++
	return fmt.Sprint(kind, e.labels)
}

// repeat runs body once, and again for as long as a and b compare as given.
func (e *emitter) repeat(a reg, c vector.Cond, b reg, body func()) {
	e.repeatFinding(a, c, func() reg { return b }, body)
}

// repeatFinding works out the bound after each round, which spares a register.
func (e *emitter) repeatFinding(a reg, c vector.Cond, bound func() reg, body func()) {
	top := e.newLabel("loop")
	e.Label(top)
	body()
	e.Branch(a, c, bound(), top)
}

// unless skips body when a and b compare as given.
func (e *emitter) unless(a reg, c vector.Cond, b reg, body func()) {
	past := e.newLabel("skip")
	e.Branch(a, c, b, past)
	body()
	e.Label(past)
}

// each runs body on count places that lie step bytes apart.
func (e *emitter) each(first mem, count, step int, body func(place mem)) {
	if count == 1 {
		body(first)
		return
	}
	at := e.pointer(first)
	e.repeatFinding(at, vector.Below, func() reg { return e.pointer(first.At(count * step)) }, func() {
		body(at.At(0))
		e.advance(at, step)
	})
}
