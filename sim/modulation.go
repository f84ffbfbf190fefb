package sim

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/cyclocode/cyclocode/code"
)

// A Modulation is a Gray-mapped constellation of unit mean energy. The zero value is BPSK.
type Modulation int

// The modulations.
const (
	BPSK Modulation = iota
	QPSK
	PSK8
	QAM16
	QAM64
)

var (
	modulationNames = []string{"bpsk", "qpsk", "8psk", "16qam", "64qam"}
	modulationBits  = [...]int{1, 2, 3, 4, 6}
)

const maxPoints = 64

// ParseModulation returns the modulation that [Modulation.String] names. Case and hyphens do not matter.
func ParseModulation(name string) (Modulation, error) {
	i := slices.Index(modulationNames, strings.ReplaceAll(strings.ToLower(name), "-", ""))
	if i < 0 {
		return 0, fmt.Errorf("the modulation must be one of %s, not %q", strings.Join(modulationNames, ", "), name)
	}
	return Modulation(i), nil
}

func (m Modulation) valid() bool { return m >= BPSK && m <= QAM64 }

// String returns bpsk, qpsk, 8psk, 16qam or 64qam.
func (m Modulation) String() string {
	if !m.valid() {
		return fmt.Sprintf("Modulation(%d)", int(m))
	}
	return modulationNames[m]
}

// Bits returns the number of bits that a point carries, or 0 for a value that is no modulation.
func (m Modulation) Bits() int {
	if !m.valid() {
		return 0
	}
	return modulationBits[m]
}

// Aligned reports whether a point carries whole symbols of a code, or a symbol (or its inner codeword)
// whole points. Only then is there [Channel.Likelihoods].
func (m Modulation) Aligned(c *code.Code) bool {
	return m.valid() && (c.Bits()/c.N()%m.Bits() == 0 || c.Inner() == nil && m.Bits()%c.M() == 0)
}

// NeedsLikelihoods reports whether [Channel.Likelihoods] exists for a code and tells its decoder more than
// bit LLRs do. It never does under BPSK or QPSK, whose bits are independent.
func (m Modulation) NeedsLikelihoods(c *code.Code) bool {
	return m.Aligned(c) && m.Bits() > 2 && c.Bits() > c.N()
}

// points returns the constellation, indexed by label. The first bit sent is a label's highest.
func (m Modulation) points() []complex128 {
	points := make([]complex128, 1<<m.Bits())
	switch m {
	case BPSK:
		points[0], points[1] = 1, -1
	case PSK8:
		for i := range points {
			points[gray(i)] = cmplx.Rect(1, float64(i)*math.Pi/4)
		}
	default:
		// The first half of a label picks the in-phase level, and the second the quadrature one, from the top down.
		side := 1 << (m.Bits() / 2)
		unit := math.Sqrt(1.5 / float64(len(points)-1))
		for i := range side {
			for q := range side {
				points[gray(i)*side+gray(q)] = complex(unit*float64(side-1-2*i), unit*float64(side-1-2*q))
			}
		}
	}
	return points
}

func gray(i int) int { return i ^ i>>1 }

// EsN0 converts Eb/N0, the energy for each information bit, to Es/N0, that for each point sent. Both are in dB.
func EsN0(ebn0, rate float64, m Modulation) float64 {
	return ebn0 + 10*math.Log10(rate*float64(m.Bits()))
}
