package encode

import (
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/kernel"
)

// sliced encodes a batch of words on SIMD. Whatever the field, parity is a linear function over GF(2) of the
// message's packed bytes, so symbols are never unpacked. The batch is transposed so that a vector holds the same
// byte of many words, multiplied by a bit matrix, and transposed back.
type sliced struct {
	layout
	kernels *kernel.Encode
	pairs   []pair
	tables  [][]byte

	work, scratch []byte
	// A short batch goes through these, since the kernels always read and write every lane.
	paddedIn, paddedOut []byte
}

func newSliced(c *code.Code, kernels *kernel.Encode) *sliced {
	l, lanes := newLayout(c), kernels.Lanes
	return &sliced{
		layout: l, kernels: kernels, pairs: l.pairs(c), tables: parityTables(c, kernels),
		work: make([]byte, l.rows*lanes), scratch: make([]byte, 4*kernel.MaxInputs*lanes),
		paddedIn: make([]byte, l.in.rows*lanes), paddedOut: make([]byte, l.out.rows*lanes),
	}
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

	block := 2 * kernel.MaxInputs * s.kernels.Lanes
	message, parity := s.memory(s.message), s.memory(s.parity)
	for _, p := range s.pairs[:min(len(s.pairs), (count+1)/2)] {
		s.kernels.Move(s.work, p.fetch)
		clear(parity)
		for i, table := range s.tables {
			s.kernels.MulAdd(parity, message[i*block:min((i+1)*block, len(message))], table, s.scratch)
		}
		s.kernels.Move(s.work, p.put)
	}

	if len(codewords) < len(s.paddedOut) {
		s.kernels.Join(s.paddedOut, s.memory(s.out), s.out.rows)
		copy(codewords, s.paddedOut)
		return
	}
	s.kernels.Join(codewords, s.memory(s.out), s.out.rows)
}
