package receive

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/cyclocode/cyclocode/internal/kernel"
	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// Correlation coefficients. A preamble at the lowest SNR that its code can use has 0.7.
const (
	// markerFit is passed by one place in 2,000 of noise.
	markerFit = 0.42
	// strongMarkerFit is passed by one in ten million.
	strongMarkerFit = 0.6
	// preambleFit, with the header's check, is passed by fewer than one in 10^20.
	preambleFit = 0.5
)

// A preamble is a marker and a header that were found.
type preamble struct {
	place
	header   frame.Header
	polarity float32 // −1 if a positive value means 1
	offset   float32 // of the values, if it stands out from the noise
	fit      float32
}

// markerBits is the marker, packed.
var markerBits = binary.BigEndian.AppendUint64(nil, kernel.Marker)

// A fit is the straight line that best gives some values from their bits, as +1 and −1.
type fit struct {
	offset, amplitude, variance float32 // the variance is that of the values
}

// fitBits leaves each value multiplied by its bit.
func fitBits(k *kernel.Soft, values []float32, known []byte) fit {
	n, lean := float32(len(values)), imbalance(known)
	sum, _, energy := k.Moments(values)
	k.Scale(values, known, 1)
	dot, _, _ := k.Moments(values)
	mean, amplitude := sum/n, (dot-sum*lean)/n/(1-lean*lean)
	return fit{mean - amplitude*lean, amplitude, max(energy/n*kernel.MarkerSlack-mean*mean, math.SmallestNonzeroFloat32)}
}

func (f fit) coefficient() float32 { return f.amplitude / sqrt(f.variance) }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// markerAt fits the marker to the values at p, which must be in the window.
func (s *Scanner) markerAt(p place) fit {
	s.in.load(s.block[:], p, 0)
	return fitBits(s.in.kernels, s.block[:], markerBits)
}

// sumCopies adds up the copies of something of len(dst) values, less offset.
func (s *Scanner) sumCopies(dst []float32, p place, copies int, offset float32) {
	s.in.load(dst, p, offset)
	for i := 1; i < copies; i++ {
		s.copy = resize(s.copy, len(dst))
		s.in.load(s.copy, p.plus(i*len(dst)), offset)
		for j, v := range s.copy {
			dst[j] += v
		}
	}
}

// readPreamble returns the preamble at p, if there is one with that many copies.
// With level set, it first evens out spikes and changes of gain, which is slow.
func (s *Scanner) readPreamble(p place, copies int, level bool) (found preamble, ok bool) {
	k, values := s.in.kernels, s.preamble[:]
	if s.sumCopies(values, p, copies, 0); level {
		flatten(values)
	}
	s.block = [frame.BlockBits]float32(values)
	marker := fitBits(k, s.block[:], markerBits)
	found = preamble{place: p, polarity: float32(math.Copysign(1, float64(marker.amplitude)))}
	if found.polarity == -s.options.Polarity {
		return found, false
	}
	var symbols [frame.HeaderBlocks]byte
	total := marker.amplitude * found.polarity
	for i := range symbols {
		// Noise seldom gets past the first block or two.
		if total < markerFit*sqrt(marker.variance)*float32(i+1) {
			return found, false
		}
		for j, v := range values[(i+1)*frame.BlockBits:][:frame.BlockBits] {
			s.block[j] = (v - marker.offset) * found.polarity
		}
		symbol, correlation := frame.DecodeBlock(&s.block, i)
		symbols[i], total = symbol, total+correlation/frame.BlockBits
	}
	if found.header, ok = frame.ParseHeader(symbols); !ok || found.header.Copies != copies {
		return found, false
	}
	s.known = found.header.AppendPreamble(s.known[:0])
	whole := fitBits(k, values, s.known)
	if noise := whole.variance - whole.amplitude*whole.amplitude; !level &&
		whole.offset*whole.offset > 16*noise/frame.PreambleBits+whole.variance/1e4 {
		found.offset = whole.offset / float32(copies)
	}
	found.fit = whole.coefficient() * found.polarity
	return found, found.fit >= preambleFit
}

// readDescription returns the symbols of the description that follows a preamble.
func (s *Scanner) readDescription(p preamble) []byte {
	h := p.header
	s.chunk = resize(s.chunk, h.Code*frame.BlockBits)
	s.sumCopies(s.chunk, p.plus(h.Copies*frame.PreambleBits), h.Copies, p.offset)
	symbols := make([]byte, h.Code)
	for i := range symbols {
		symbols[i], _ = frame.DecodeBlock((*[frame.BlockBits]float32)(s.chunk[i*frame.BlockBits:]), i)
		if p.polarity < 0 {
			symbols[i] ^= frame.Complement
		}
	}
	return symbols
}

// headValues returns the number of values from the start of a frame to its codewords.
func headValues(h frame.Header) int {
	if h.Described {
		return h.Copies * (frame.PreambleBits + h.Code*frame.BlockBits)
	}
	return h.Copies * frame.PreambleBits
}

// imbalance returns the mean of whole blocks of bits, as +1 and −1.
func imbalance(packed []byte) float32 {
	ones := 0
	for block := range slices.Chunk(packed, 8) {
		ones += bits.OnesCount64(binary.BigEndian.Uint64(block))
	}
	return 1 - float32(ones)/float32(4*len(packed))
}

// settleBytes chooses between signed and offset bytes. Read the wrong way they still show the preamble, inverted,
// but the weak values look strong, and those are the ones that are wrong.
func (s *Scanner) settleBytes(p preamble) preamble {
	other := p
	switch other.polarity = -p.polarity; {
	case len(s.formats) == 1 || s.options.Polarity != 0 || p.offset != 0:
		return p
	case p.format == soft.I8:
		other.format = soft.U8
	case p.format == soft.U8:
		other.format = soft.I8
	default:
		return p
	}
	s.known = p.header.AppendPreamble(s.known[:0])
	weigh := func(p preamble) (agreement, magnitude float32) {
		s.in.load(s.preamble[:], p.place, 0)
		s.in.kernels.Scale(s.preamble[:], s.known, p.polarity)
		sum, magnitude, _ := s.in.kernels.Moments(s.preamble[:])
		return sum / max(magnitude, 1), magnitude
	}
	agreement, magnitude := weigh(p)
	otherAgreement, otherMagnitude := weigh(other)
	if otherAgreement > agreement || otherAgreement == agreement && otherMagnitude < magnitude {
		return other
	}
	return p
}
