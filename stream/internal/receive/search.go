package receive

import (
	"math/bits"

	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// anyFormat lists the formats to try. Where two fit as well, they give the same bits, and the first is taken.
var anyFormat = []soft.Format{soft.F32, soft.F64, soft.I16, soft.Unpacked, soft.I8, soft.U8, soft.Bits}

// chunkBits is how much input a search takes through every format before it goes on.
const chunkBits = 1 << 16

// lookBack is the most bits before a marker at which its frame can start.
const lookBack = frame.MaxCopies * frame.PreambleBits * 64

// A search looks through the input for the next preamble, in each format and from each byte within a value.
type search struct {
	// from holds, for each format, the first bit at which a marker has yet to be ruled out.
	from []int64
	// floor is the first bit at which a frame may start.
	floor int64
}

func (s *search) restart(bit int64) {
	s.floor = bit
	for i := range s.from {
		s.from[i] = bit
	}
}

// find returns the next preamble that the window holds.
func (s *Scanner) find() (best preamble, ok bool) {
	start := s.in.end()
	for _, from := range s.search.from {
		start = min(start, from)
	}
	for ; start < s.in.end() && !ok; start += chunkBits {
		for i, format := range s.formats {
			// A format that waits for input at some place is still searched beyond it.
			from, undecided := max(s.search.from[i], start), start+chunkBits
			first := from
			if format != soft.Bits {
				first = (from + 7) &^ 7
			}
			for phase := int64(0); phase < int64(format.Width()); phase += 8 {
				p, found, waiting := s.findIn(place{first + phase, format}, start+chunkBits)
				undecided = min(undecided, waiting)
				const sameFrame = 64 // bits
				if found && (!ok || p.bit < best.bit-sameFrame || p.bit <= best.bit+sameFrame && p.fit > best.fit+0.002) {
					best, ok = p, true
				}
			}
			if s.search.from[i] >= start {
				s.search.from[i] = max(from, undecided)
			}
		}
	}
	return best, ok
}

// findIn looks at the values from p that start before the bit end. It also returns the first bit at which
// only more input can tell whether there is a frame.
func (s *Scanner) findIn(p place, end int64) (found preamble, ok bool, undecided int64) {
	width := int64(p.format.Width())
	count := min(int((end-p.bit+width-1)/width), s.in.values(p)-frame.PreambleBits+1)
	if count <= 0 {
		return found, false, p.bit
	}
	undecided = p.plus(count).bit
	s.hits = resize(s.hits, (count+63)/64)
	s.chunk = resize(s.chunk, 64*len(s.hits)+64)
	s.in.load(s.chunk, p, 0)
	s.in.kernels.Correlate(s.hits, s.chunk, markerFit*markerFit)
	for group, hits := range s.hits {
		for ; hits != 0 && 64*group+bits.TrailingZeros64(hits) < count; hits &= hits - 1 {
			hit := p.plus(64*group + bits.TrailingZeros64(hits))
			if found, ok = s.examine(hit); ok {
				return found, true, undecided
			}
			if !s.in.holds(hit, frame.MaxCopies*frame.PreambleBits) {
				undecided = min(undecided, hit.bit)
			}
		}
	}
	return found, false, undecided
}

// examine returns the preamble that a likely marker belongs to.
func (s *Scanner) examine(hit place) (found preamble, ok bool) {
	fit, polarity := s.markerAt(hit).coefficient(), float32(1)
	if fit < 0 {
		polarity = -1
	}
	if found, ok = s.readPreamble(hit, 1, false); !ok && fit*polarity > strongMarkerFit {
		found, ok = s.readPreamble(hit, 1, true)
	}
	if !ok {
		return s.readCopies(hit, polarity)
	}
	return found, true
}

// readCopies looks for a repeated preamble, of which any copy may be the one at hit.
func (s *Scanner) readCopies(hit place, polarity float32) (found preamble, ok bool) {
	const reach = frame.MaxCopies - 1
	var fits [2*reach + 1]float32
	measure := func(i int) {
		if p := hit.plus(i * frame.PreambleBits); p.bit >= s.search.floor && s.in.holds(p, frame.PreambleBits) {
			fits[reach+i] = polarity * s.markerAt(p).coefficient()
		} else {
			fits[reach+i] = -frame.MaxCopies
		}
	}
	measure(-1)
	if measure(1); max(fits[reach-1], fits[reach+1]) < markerFit/2 {
		return found, false
	}
	for i := -reach; i <= reach; i++ {
		measure(i)
	}
	for copies := 2; copies <= frame.MaxCopies; copies *= 2 {
		first, best := 0, float32(0)
		for i := 1 - copies; i <= 0; i++ {
			var sum float32
			for _, fit := range fits[reach+i:][:copies] {
				sum += fit
			}
			if sum > best {
				first, best = i, sum
			}
		}
		if best > preambleFit*sqrt(float32(copies)) {
			if found, ok = s.readPreamble(hit.plus(first*frame.PreambleBits), copies, false); ok {
				return found, true
			}
		}
	}
	return found, false
}
