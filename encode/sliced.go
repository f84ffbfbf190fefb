package encode

import (
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/kernel"
)

// sliced encodes a batch of words on SIMD. Whatever the field, parity is a linear function over GF(2) of the
// message's packed bytes, so symbols are never unpacked. The batch is transposed so that a vector holds the same
// byte of many words, multiplied by bit matrices, and transposed back.
type sliced struct {
	layout
	kernels  *kernel.Encode
	moves    [][]kernel.Move
	products []product

	work, scratch []byte
	// A short batch goes through these, since the kernels always read and write every lane.
	paddedIn, paddedOut []byte
}

// A product adds one block of the message, times a bit matrix, to other rows.
type product struct{ out, in, table []byte }

func newSliced(c *code.Code, kernels *kernel.Encode) *sliced {
	l, lanes := newLayout(c), kernels.Lanes
	s := &sliced{
		layout: l, kernels: kernels, moves: l.moves(c),
		work: make([]byte, l.rows*lanes), scratch: make([]byte, 4*l.blockBytes*lanes),
		paddedIn: make([]byte, l.in.rows*lanes), paddedOut: make([]byte, l.out.rows*lanes),
	}
	tables := parityTables(c, l, kernels)
	for block := range l.blocks {
		in, out := region{l.message.start + 2*block*l.blockBytes, 2 * l.blockBytes}, l.parity
		if c.Cyclic() {
			// This is the shift register, stepped a block at a time: long division by g(x),
			// in which a block's remainder falls on the symbols that follow it.
			out.start = in.start + in.rows
		}
		s.products = append(s.products, product{s.memory(out), s.memory(in), tables[block%len(tables)]})
	}
	return s
}

// batch returns the most words that encode takes.
func (s *sliced) batch() int { return s.group * s.kernels.Lanes }

func (s *sliced) memory(r region) []byte {
	return s.work[r.start*s.kernels.Lanes : (r.start+r.rows)*s.kernels.Lanes]
}

// encode fills codewords, and may leave anything in the bits after the last word.
func (s *sliced) encode(codewords, messages []byte, count int) {
	if len(messages) < len(s.paddedIn) {
		clear(s.paddedIn[copy(s.paddedIn, messages):])
		messages = s.paddedIn
	}
	s.kernels.Slice(s.memory(s.in), messages, s.in.rows)

	parity := s.memory(s.parity)
	s.kernels.Move(s.work, s.moves[0])
	for pair := range (min(count, s.group) + 1) / 2 {
		clear(parity)
		for i := range s.products {
			p := &s.products[i]
			s.kernels.MulAdd(p.out, p.in, p.table, s.scratch)
		}
		s.kernels.Move(s.work, s.moves[pair+1])
	}

	if len(codewords) < len(s.paddedOut) {
		s.kernels.Join(s.paddedOut, s.memory(s.out), s.out.rows)
		copy(codewords, s.paddedOut)
		return
	}
	s.kernels.Join(codewords, s.memory(s.out), s.out.rows)
}
