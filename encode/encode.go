// Package encode turns messages into codewords.
//
// Messages and codewords are packed bit strings: high bit first, one word after another with no gaps.
package encode

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// Options adjust an [Encoder]. The zero value is the default.
type Options struct {
	// ISA picks the kernels. The codewords do not depend on it.
	ISA asm.ISA
}

// An Encoder is the systematic encoder of one code, its inner code included.
// It holds working memory, so each goroutine needs its own.
type Encoder struct {
	code          *code.Code
	message, word []byte
	positions     []int
}

// New returns an Encoder for c.
func New(c *code.Code, o Options) (*Encoder, error) {
	if c == nil {
		return nil, errors.New("an encoder needs a code, not nil")
	}
	if _, err := asm.Kernels(o.ISA); err != nil {
		return nil, err
	}
	return &Encoder{c, make([]byte, c.K()), make([]byte, c.N()), c.MessagePositions()}, nil
}

// Append encodes data, appends the codewords to dst and returns the result.
// Zero bits fill the last message and the last byte.
func (e *Encoder) Append(dst, data []byte) []byte {
	k := int64(e.code.MessageBits())
	count := (8*int64(len(data)) + k - 1) / k
	start, size := len(dst), int((count*int64(e.code.Bits())+7)/8)
	dst = slices.Grow(dst, size)[:start+size]
	e.encode(dst[start:], data, int(count))
	return dst
}

// Words encodes the first count messages into codewords, and fills the last byte that it writes with zero bits.
// It allocates nothing. The two slices must not overlap.
func (e *Encoder) Words(codewords, messages []byte, count int) error {
	if count < 0 {
		return fmt.Errorf("the number of words must not be negative, but is %d", count)
	}
	k, n := e.code.MessageBits(), e.code.Bits()
	if int64(count) > 8*int64(len(messages))/int64(k) {
		return fmt.Errorf("%d messages of %d bits do not fit in %d bytes", count, k, len(messages))
	}
	if int64(count) > 8*int64(len(codewords))/int64(n) {
		return fmt.Errorf("%d codewords of %d bits do not fit in %d bytes", count, n, len(codewords))
	}
	e.encode(codewords[:(int64(count)*int64(n)+7)/8], messages, count)
	return nil
}

func (e *Encoder) encode(codewords, messages []byte, count int) {
	clear(codewords)
	c := e.code
	for i := range count {
		bitstring.Unpack(e.message, messages, i*c.MessageBits(), c.M())
		for j, position := range e.positions {
			e.word[position] = e.message[j]
		}
		c.Complete(e.word)
		inner := c.Inner()
		if inner == nil {
			bitstring.Pack(codewords, i*c.Bits(), e.word, c.M())
			continue
		}
		for j, symbol := range e.word {
			bitstring.Pack(codewords, i*c.Bits()+j*inner.Length(), inner.Codeword(symbol), 1)
		}
	}
}
