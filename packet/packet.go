// Package packet fits a packet of any whole number of bytes into one codeword, for those who bring their own framing.
//
// A packet, and any CRC after it, fills the start of a message. The rest of the message is zeros, which are not
// sent: the code is shortened. Some parity bits may go unsent too: the code is punctured.
// Both ends must have the same code, size and options.
package packet

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/encode"
	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// ErrLost says that a packet could not be decoded, or failed its CRC.
var ErrLost = errors.New("the packet could not be decoded")

// Options adjust a [Codec]. The zero value is the default.
type Options struct {
	CRC CRC
	// Puncture is the number of parity bits not to send, evenly spread. It may be up to half of them.
	Puncture int
	Effort   decode.Effort
	// ISA picks the kernels.
	ISA asm.ISA
}

// A Codec encodes and decodes packets of one size. Each goroutine needs its own.
type Codec struct {
	code    *code.Code
	size    int
	options Options
	layout  layout

	encoder        *encode.Encoder
	first, search  *decode.Decoder // search is nil without a CRC
	message, coded []byte
	llrs           []float32
}

// MaxSize returns the most bytes that a packet can have.
func MaxSize(c *code.Code, crc CRC) int { return max(c.MessageBits()/8-crc.bytes(), 0) }

// New returns a Codec for packets of size bytes, from 1 to MaxSize.
func New(c *code.Code, size int, o Options) (p *Codec, err error) {
	p = &Codec{code: c, size: size, options: o}
	if p.encoder, err = encode.New(c, encode.Options{ISA: o.ISA}); err != nil {
		return nil, err
	}
	switch {
	case o.CRC != NoCRC && o.CRC != CRC16 && o.CRC != CRC32:
		return nil, fmt.Errorf("a CRC must have 0, 16 or 32 bits, not %d", o.CRC)
	case size < 1 || size > MaxSize(c, o.CRC):
		return nil, fmt.Errorf("with a CRC of %d bits, %v holds from 1 to %d bytes, not %d", o.CRC, c, MaxSize(c, o.CRC), size)
	}
	if p.layout, err = newLayout(c, 8*(size+o.CRC.bytes()), o.Puncture); err != nil {
		return nil, err
	}
	if p.first, err = decode.New(c, decode.Options{Effort: o.Effort, ISA: o.ISA}); err != nil {
		return nil, err
	}
	// A CRC is a surer test of doubt than the decoder's own, and a faster one.
	if o.CRC != NoCRC && p.first.Stages() > 0 {
		p.search = p.first
		if p.first, err = decode.New(c, decode.Options{Effort: decode.Fast, ISA: o.ISA}); err != nil {
			return nil, err
		}
	}
	p.message, p.coded = make([]byte, bitstring.Bytes(c.MessageBits())), make([]byte, bitstring.Bytes(c.Bits()))
	p.llrs = make([]float32, c.Bits())
	return p, nil
}

// Bits returns the number of bits sent for a packet.
func (p *Codec) Bits() int { return len(p.layout.sent) }

// Encode returns the bits to send, packed high bit first. Zero bits fill the last byte.
func (p *Codec) Encode(data []byte) ([]byte, error) {
	if len(data) != p.size {
		return nil, fmt.Errorf("a packet of this codec has %d bytes, not %d", p.size, len(data))
	}
	p.options.CRC.appendSum(append(p.message[:0], data...), data)
	if err := p.encoder.Words(p.coded, p.message, 1); err != nil {
		return nil, err
	}
	bits := make([]byte, bitstring.Bytes(p.Bits()))
	for i, from := range p.layout.sent {
		bits[i/8] |= bitstring.Bit(p.coded, from) << (7 - i%8)
	}
	return bits, nil
}

// Decode returns the packet, given the LLR, ln P(0)/P(1), of each bit sent. Up to seven more are ignored.
// The error is ErrLost if it finds no packet. Without a CRC, a wrong packet may come back with no error.
func (p *Codec) Decode(llrs []float32) ([]byte, error) {
	if len(llrs) < p.Bits() || len(llrs) > p.Bits()+7 {
		return nil, fmt.Errorf("a packet of this codec needs %d LLRs, not %d", p.Bits(), len(llrs))
	}
	clear(p.llrs)
	for _, at := range p.layout.zeros {
		p.llrs[at] = math.MaxFloat32
	}
	for i, at := range p.layout.sent {
		p.llrs[at] = llrs[i]
	}
	message, result, err := p.first.Word(p.llrs)
	if err != nil {
		return nil, err
	}
	if result.Converged && p.accepts(message) {
		return message[:p.size:p.size], nil
	}
	return p.searchFor()
}

// maxTries bounds the other codewords that are put to a CRC, and so the chance that a wrong one passes.
const maxTries = 16

func (p *Codec) searchFor() ([]byte, error) {
	tried := map[string]bool{}
	for stage := 0; p.search != nil && stage < p.search.Stages(); stage++ {
		candidates, err := p.search.Search(context.Background(), p.llrs, stage)
		if err != nil {
			return nil, err
		}
		// A codeword that fits much worse than one would by chance is not worth the risk.
		const leastMargin = -24
		for _, c := range candidates[:min(len(candidates), 2)] {
			if tried[string(c.Message)] = true; len(tried) <= maxTries && c.Margin > leastMargin && p.accepts(c.Message) {
				return c.Message[:p.size:p.size], nil
			}
		}
	}
	return nil, ErrLost
}

// accepts says whether a message is a packet, its CRC, and zeros.
func (p *Codec) accepts(message []byte) bool {
	data := message[:p.size]
	p.options.CRC.appendSum(append(p.message[:0], data...), data)
	return string(p.message) == string(message)
}
