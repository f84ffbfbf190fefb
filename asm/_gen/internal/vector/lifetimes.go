package vector

import (
	"slices"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/arm64"
)

// lifetimes records the steps of a function over which each general register is in use.
// A register that is first used inside a loop must not carry a value round it.
type lifetimes struct {
	spans  []span // of Reg 1 and up
	labels map[string]int
}

type span struct{ first, last int }

func (l *lifetimes) add() Reg {
	l.spans = append(l.spans, span{-1, -1})
	return Reg(len(l.spans))
}

func (l *lifetimes) use(step int, regs ...Reg) {
	for _, r := range regs {
		if r == 0 {
			continue
		}
		s := &l.spans[r-1]
		if s.first < 0 {
			s.first = step
		}
		s.last = step
	}
}

// jump keeps whatever enters a loop alive to its end. A jump forwards changes nothing.
func (l *lifetimes) jump(step int, label string) {
	top, backwards := l.labels[label]
	for i, s := range l.spans {
		if backwards && s.first < top && s.last >= top {
			l.spans[i].last = step
		}
	}
}

// allot gives each register the lowest real one that is free for its whole life, so arguments get R0 and up.
func (l *lifetimes) allot() map[Reg]arm64.R {
	const platformRegister = 18
	taken := map[arm64.R][]span{}
	allotted := map[Reg]arm64.R{}
	for i, s := range l.spans {
		overlaps := func(t span) bool { return t.first <= s.last && s.first <= t.last }
		r := arm64.R(0)
		for r == platformRegister || slices.ContainsFunc(taken[r], overlaps) {
			r++
		}
		if r >= spare {
			panic("vector: out of general registers")
		}
		allotted[Reg(i+1)], taken[r] = r, append(taken[r], s)
	}
	return allotted
}
