package frame

import (
	"errors"
	"fmt"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// Words returns the number of codewords that carry a payload.
func Words(c *code.Code, payloadBytes int) int { return (8*payloadBytes-1)/c.MessageBits() + 1 }

// Fits reports whether the format allows a payload of this size.
func Fits(c *code.Code, payloadBytes int) bool {
	return payloadBytes >= Overhead && payloadBytes <= MaxPayloadBytes && Words(c, payloadBytes) <= MaxCodedBits/c.Bits()
}

// The writer's choices, which a reader takes from each header.
const (
	// Frames are as short as they can be at this overhead, since one bad codeword loses a whole frame.
	maxOverhead = 0.045
	// The energy in a channel bit falls with the rate, so below this rate the preamble is repeated to make up.
	preambleRate = 0.35
	// The last frame adds the digest to a payload, and a repair frame wraps that in a payload of its own.
	maxGrowth = DigestBytes + 2 + Overhead
)

// A Layout holds the writer's choices for one code.
type Layout struct {
	Code *code.Code
	// Capacity is the number of bytes of content in a full frame.
	Capacity int

	header      Header
	description []byte // one copy, as sent
}

// NewLayout chooses how to frame a code.
func NewLayout(c *code.Code) (*Layout, error) {
	if !c.Cyclic() {
		return nil, errors.New("a stream needs a cyclic code; any other matrix works without framing only")
	}
	if err := checkLimits(c); err != nil {
		return nil, err
	}
	l := &Layout{Code: c, header: Header{Version: Version, Copies: 1, Code: catalogueIndex(c)}}
	for l.header.Copies < MaxCopies && float64(l.header.Copies)*c.Rate() < preambleRate {
		l.header.Copies *= 2
	}
	if l.header.Code < 0 || c.Inner() != nil {
		symbols := describe(c)
		if len(symbols) > MaxDescription {
			return nil, fmt.Errorf("in a stream, the description of a code may take %d bits, not %d",
				MaxDescription*SymbolBits, len(symbols)*SymbolBits)
		}
		l.header.Described, l.header.Code, l.description = true, len(symbols), appendBlocks(nil, symbols)
	}
	if l.Capacity = l.chooseCapacity(); l.Capacity <= 0 {
		return nil, fmt.Errorf("a frame may have %d coded bits, which is too few for a code of %d bits at rate %.3g",
			MaxCodedBits, c.Bits(), c.Rate())
	}
	return l, nil
}

func (l *Layout) chooseCapacity() (capacity int) {
	c := l.Code
	for words := 1; ; words++ {
		size := words * c.MessageBits() / 8
		if size <= Overhead {
			continue
		}
		if !Fits(c, size+maxGrowth) {
			return capacity
		}
		capacity = size - Overhead
		coded := l.header.Copies*(PreambleBits+8*len(l.description)) + 8*bitstring.Bytes(words*c.Bits())
		// Whole bytes on both sides of the encoder are faster, and worth a few more words if words are short.
		aligned := (words*c.MessageBits()|words*c.Bits())%8 == 0
		if float64(coded)*c.Rate() <= (1+maxOverhead)*float64(8*capacity) && (aligned || words < 32) {
			return capacity
		}
	}
}

// Header returns the header for a sealed payload.
func (l *Layout) Header(payload []byte) Header {
	label, _ := ParseLabel(payload)
	h := l.header
	h.Repair, h.Size, h.Tag = label.Kind == Repair, len(payload), Tag(label.Stream)
	return h
}

// AppendHead appends all that comes before a frame's codewords.
func (l *Layout) AppendHead(dst []byte, h Header) []byte {
	for range h.Copies {
		dst = h.AppendPreamble(dst)
	}
	for range h.Copies {
		dst = append(dst, l.description...)
	}
	return dst
}
