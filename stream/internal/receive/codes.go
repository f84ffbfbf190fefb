package receive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/kernel"
	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// A codeCache holds the codes that the latest frames named, the newest first.
type codeCache []cachedCode

type cachedCode struct {
	index       int // in the catalogue, if there is no description
	description []byte
	code        *code.Code
	err         error
}

const cachedCodes = 8

// codeOf returns the code of a frame whose head is in the window.
func (s *Scanner) codeOf(p preamble) (*code.Code, error) {
	h := p.header
	if h.Version != frame.Version {
		return nil, fmt.Errorf("the stream is in version %d of the format, and this release reads version %d", h.Version, frame.Version)
	}
	key := cachedCode{index: h.Code}
	if h.Described {
		key = cachedCode{index: -1, description: s.readDescription(p)}
	}
	i := slices.IndexFunc(s.codes, func(c cachedCode) bool {
		return c.index == key.index && bytes.Equal(c.description, key.description)
	})
	if i < 0 {
		if key.code, key.err = s.build(p.place, key); errors.Is(key.err, errFlood) {
			return nil, key.err
		}
		s.codes, i = slices.Insert(s.codes[:min(len(s.codes), cachedCodes-1)], 0, key), 0
	}
	c := s.codes[i]
	if c.err == nil && !frame.Fits(c.code, h.Size) {
		return nil, fmt.Errorf("a frame of %v cannot have a payload of %d bytes", c.code, h.Size)
	}
	return c.code, c.err
}

func (s *Scanner) build(p place, key cachedCode) (*code.Code, error) {
	if key.index >= 0 {
		return frame.CatalogueCode(key.index)
	}
	description, err := frame.ParseDescription(key.description)
	if err != nil {
		return nil, err
	}
	// A value costs a decoder at least as long as this many steps of building a code.
	const stepsPerValue = 32
	if n := int64(description.Length()); !s.spend(p, n*n/stepsPerValue) {
		return nil, errFlood
	}
	return description.Build()
}

// Identify returns the code of the frame that packed bits start with, and nil if they start with none.
// The error is io.ErrUnexpectedEOF if more bits could tell.
func Identify(packed []byte, k *kernel.Soft) (*code.Code, error) {
	if n := min(len(packed), len(markerBits)); !bytes.Equal(packed[:n], markerBits[:n]) {
		return nil, nil
	}
	s := NewScanner(nil, k, Options{})
	s.in.bytes = packed
	start := place{format: soft.Bits}
	for copies := 1; copies <= frame.MaxCopies; copies *= 2 {
		if !s.in.holds(start, copies*frame.PreambleBits) {
			return nil, io.ErrUnexpectedEOF
		}
		if p, ok := s.readPreamble(start, copies, false); ok {
			if !s.in.holds(start, headValues(p.header)) {
				return nil, io.ErrUnexpectedEOF
			}
			return s.codeOf(p)
		}
	}
	return nil, nil
}
