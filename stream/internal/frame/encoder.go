package frame

import (
	"crypto/subtle"
	"slices"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/encode"
	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// batchBits keeps the messages and codewords of one call of the encoder in cache.
const batchBits = 1 << 20

// An Encoder turns payloads into the bits that are sent. It serves one goroutine.
type Encoder struct {
	code                *code.Code
	encoder             *encode.Encoder
	messages, codewords []byte

	header Header // of the latest frame, and most often of the next
	head   []byte
}

// NewEncoder returns an Encoder for a code.
func NewEncoder(c *code.Code, isa asm.ISA) (*Encoder, error) {
	encoder, err := encode.New(c, encode.Options{ISA: isa})
	if err != nil {
		return nil, err
	}
	return &Encoder{code: c, encoder: encoder}, nil
}

// AppendFrames appends a whole frame for each sealed payload.
func (e *Encoder) AppendFrames(dst []byte, l *Layout, payloads [][]byte) ([]byte, error) {
	for len(payloads) > 0 {
		count, words := 0, 0
		for ; count < len(payloads) && words*e.code.Bits() < batchBits; count++ {
			words += Words(e.code, len(payloads[count]))
		}
		codewords, err := e.Codewords(payloads[:count])
		if err != nil {
			return dst, err
		}
		from := 0
		for _, payload := range payloads[:count] {
			if h := l.Header(payload); h != e.header {
				e.header, e.head = h, l.AppendHead(e.head[:0], h)
			}
			dst = append(dst, e.head...)
			bits := Words(e.code, len(payload)) * e.code.Bits()
			start, size := len(dst), bitstring.Bytes(bits)
			dst = slices.Grow(dst, size)[:start+size]
			if (from|bits)%8 == 0 {
				subtle.XORBytes(dst[start:], codewords[from/8:][:size], Randomiser())
			} else {
				dst[len(dst)-1] = 0
				bitstring.Copy(dst[start:], 0, codewords, from, bits)
				Randomise(dst[start:])
			}
			from += bits
		}
		payloads = payloads[count:]
	}
	return dst, nil
}

// Codewords returns the codewords of the payloads with no gaps, not randomised. They are valid until the next call.
func (e *Encoder) Codewords(payloads [][]byte) ([]byte, error) {
	words, k := 0, e.code.MessageBits()
	for _, payload := range payloads {
		count := Words(e.code, len(payload))
		size := bitstring.Bytes((words + count) * k)
		e.messages = slices.Grow(e.messages, max(0, size-len(e.messages)))[:size]
		bitstring.Copy(e.messages, words*k, payload, 0, count*k)
		words += count
	}
	size := bitstring.Bytes(words * e.code.Bits())
	e.codewords = slices.Grow(e.codewords[:0], size)[:size]
	return e.codewords, e.encoder.Words(e.codewords, e.messages, words)
}
