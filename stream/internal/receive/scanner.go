package receive

import (
	"errors"
	"io"
	"slices"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/kernel"
	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// Options say what is known about the values. Zeros are found from the stream.
type Options struct {
	Format   soft.Format // headerless
	Polarity float32     // +1 if a positive value means 0, −1 if it means 1
	Scale    float32     // from a value to its LLR

	// Count asks for every frame to be decoded, with its SNR and its number of corrected bits, which is slower.
	Count bool
}

// A Frame is a frame that was found, and what became of it.
type Frame struct {
	Position int64 // in values
	Byte     int64 // the same place in the input
	Format   soft.Format
	Inverted bool
	Header   frame.Header
	Code     *code.Code // nil if there is a Problem
	Problem  error      // why the frame cannot be decoded at all

	// Deferred marks a repair frame that directly follows another. Most are never needed, so it waits for Decoder.Resume.
	Deferred bool

	Payload   []byte // empty unless it has passed its check
	EsN0      float32
	Corrected int

	// Where its values lie in the batch. A frame of packed bits has only room for values.
	values, pilots, packed span
}

type span struct{ start, end int }

// A Batch is some frames, in the order of the input. Its memory is reused.
type Batch struct {
	Frames []Frame

	values []float32 // the frames' codewords, with no gaps
	pilots []float32 // their preambles, each value multiplied by its bit
	packed []byte
}

// batchValues is enough words to keep a decoder's lanes full.
const batchValues = 1 << 19

// A Scanner finds frames.
type Scanner struct {
	options Options
	formats []soft.Format
	in      window
	search  search
	codes   codeCache

	pending  *preamble // found, but its frame has not all arrived
	found    preamble
	expected bool  // whether to look for the next frame where the last one ended
	next     place // that place
	credit   int64 // the values that may still be handed to a decoder; see spend
	credited int64 // the bit up to which the input has earned it

	block       [frame.BlockBits]float32
	preamble    [frame.PreambleBits]float32
	chunk, copy []float32
	hits        []uint64
	known       []byte
}

// NewScanner returns a Scanner of r.
func NewScanner(r io.Reader, k *kernel.Soft, o Options) *Scanner {
	s := &Scanner{options: o, formats: anyFormat, in: window{kernels: k, source: r}, credit: maxCredit}
	if o.Format != soft.Auto {
		s.formats = []soft.Format{o.Format}
	}
	s.search.from = make([]int64, len(s.formats))
	return s
}

// Next fills b with one or more frames, and waits for input only if it has none.
// After the last, it returns the error that ended the input.
func (s *Scanner) Next(b *Batch) error {
	b.Frames, b.values, b.pilots, b.packed = b.Frames[:0], b.values[:0], b.pilots[:0], b.packed[:0]
	for {
		const mostFrames = 1024
		for len(b.values) < batchValues && len(b.Frames) < mostFrames && s.locate() && s.take(b) {
			continue
		}
		if len(b.Frames) > 0 {
			return nil
		}
		if s.in.err != nil {
			return s.in.err
		}
		s.in.read(min(max(slices.Min(s.search.from)-lookBack, s.search.floor), s.pendingBit()))
	}
}

func (s *Scanner) pendingBit() int64 {
	if s.pending != nil {
		return s.pending.bit
	}
	return s.in.end()
}

// waits says whether to wait for count values from p.
func (s *Scanner) waits(p place, count int) bool { return s.in.err == nil && !s.in.holds(p, count) }

// locate finds the next preamble, unless it needs more input. If that is not where the last frame ended,
// values may have been dropped, so the search starts from within that frame.
func (s *Scanner) locate() bool {
	if s.pending != nil {
		return true
	}
	ok := false
	if copies := s.found.header.Copies; s.expected {
		if s.waits(s.next, copies*frame.PreambleBits) {
			return false
		}
		if s.expected = false; s.in.holds(s.next, copies*frame.PreambleBits) {
			if s.found, ok = s.readPreamble(s.next, copies, false); !ok {
				s.found, ok = s.readPreamble(s.next, copies, true)
			}
		}
	}
	if !ok {
		s.found, ok = s.find()
	}
	if ok {
		s.found, s.pending = s.settleBytes(s.found), &s.found
	}
	return ok
}

var errFlood = errors.New("the frames overlap, or change their code, more than those of any real stream")

// take adds the pending frame to b, unless it needs more input.
func (s *Scanner) take(b *Batch) bool {
	p, h := *s.pending, s.pending.header
	if h.Version == frame.Version && s.waits(p.place, headValues(h)) {
		return false
	}
	c, problem := s.codeOf(p)
	body, count := p.plus(headValues(h)), 0
	if problem == nil {
		count = frame.Words(c, h.Size) * c.Bits()
		if s.waits(body, count) {
			return false
		}
		if !s.spend(p.place, int64(count)) {
			c, problem = nil, errFlood
		}
	}
	// The frame that was in this slot has memory for a payload.
	b.Frames = resize(b.Frames, len(b.Frames)+1)
	f := &b.Frames[len(b.Frames)-1]
	*f = Frame{
		Position: p.bit / int64(p.format.Width()), Byte: p.bit / 8, Format: p.format, Inverted: p.polarity < 0,
		Header: h, Code: c, Problem: problem, Payload: f.Payload[:0],
	}
	if problem == nil {
		s.copyValues(b, f, p, count)
		last := len(b.Frames) - 2
		f.Deferred = !s.options.Count && h.Repair && last >= 0 && b.Frames[last].Header == h && p.bit == s.next.bit
	}
	s.pending, s.expected, s.next = nil, problem == nil, body.plus((count+7)&^7)
	s.search.restart(p.plus(h.Copies * frame.PreambleBits).bit)
	return true
}

func grow[T any](s *[]T, n int) span {
	*s = resize(*s, len(*s)+n)
	return span{len(*s) - n, len(*s)}
}

func (s *Scanner) copyValues(b *Batch, f *Frame, p preamble, count int) {
	if need := len(b.values) + count; need > max(cap(b.values), batchValues/8) {
		b.values = slices.Grow(b.values, batchValues+2*count-len(b.values)) // once, rather than by steps
	}
	f.values, f.pilots = grow(&b.values, count), grow(&b.pilots, p.header.Copies*frame.PreambleBits)
	pilots := b.pilots[f.pilots.start:]
	s.in.load(pilots, p.place, p.offset)
	s.known = p.header.AppendPreamble(s.known[:0])
	for one := range slices.Chunk(pilots, frame.PreambleBits) {
		s.in.kernels.Scale(one, s.known, p.polarity)
	}
	if body := p.plus(headValues(p.header)); p.format == soft.Bits && s.in.holds(body, count) {
		f.packed.start = len(b.packed)
		b.packed = s.in.appendBits(b.packed, body, count)
		f.packed.end = len(b.packed)
	} else {
		s.in.load(b.values[f.values.start:], body, p.offset)
	}
}

// Each value of input earns creditRate, so forged headers cannot multiply the work by more than that.
const (
	creditRate = 4
	maxCredit  = 8 * frame.MaxCodedBits
)

// spend takes from the credit that the input up to p has earned, if there is enough.
func (s *Scanner) spend(p place, cost int64) bool {
	s.credit = min(s.credit+creditRate*((p.bit-s.credited)/int64(p.format.Width())), maxCredit)
	if s.credited = p.bit; cost > s.credit {
		return false
	}
	s.credit -= cost
	return true
}
