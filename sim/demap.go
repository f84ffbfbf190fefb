package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// An observation is a sample reduced to what matters: up to a constant, ln P(sample | x) = re·Re x + im·Im x - energy·|x|².
type observation struct{ re, im, energy float64 }

// observe reduces the i-th sample. One that is not finite says nothing.
func (c *Channel) observe(samples []float32, i int) observation {
	s := samples[i*c.SampleSize():][:c.SampleSize()]
	y, gain := complex(float64(s[0]), float64(s[1])), complex128(1)
	if c.options.Rayleigh {
		gain = complex(float64(s[2]), -float64(s[3]))
	}
	y *= gain
	o := observation{2 * real(y) / c.n0, 2 * imag(y) / c.n0, energy(gain) / c.n0}
	if sum := o.re + o.im + o.energy; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return observation{}
	}
	return o
}

func energy(x complex128) float64 { return real(x)*real(x) + imag(x)*imag(x) }

func (o observation) likelihood(x complex128) float64 {
	return o.re*real(x) + o.im*imag(x) - o.energy*energy(x)
}

// marginals holds the log-likelihoods of each value of each group of bits in one point, [group][value].
type marginals [maxPoints]float64

// marginalise fills out for groups of the given size, which divides the bits of a point.
func (c *Channel) marginalise(out *marginals, o observation, size int) {
	var logs [maxPoints]float64
	width := c.options.Modulation.Bits()
	if half := width / 2; width%2 == 0 && half%size == 0 {
		// The two axes of a square constellation are independent, and each has the same few levels.
		for axis, y := range [2]float64{o.re, o.im} {
			for label := range 1 << half {
				level := imag(c.points[label])
				logs[label] = (y - o.energy*level) * level
			}
			sumOut(out[axis*half/size<<size:], logs[:1<<half], half, size)
		}
		return
	}
	for label, x := range c.points {
		logs[label] = o.likelihood(x)
	}
	sumOut(out[:], logs[:len(c.points)], width, size)
}

// sumOut turns the log-likelihoods of all labels of some width into those of each group of size bits.
// The likeliest label is given 0.
func sumOut(out, logs []float64, width, size int) {
	best := slices.Max(logs)
	if size == width {
		for label, l := range logs {
			out[label] = l - best
		}
		return
	}
	out = out[:width/size<<size]
	var sums marginals
	for i := range out {
		out[i] = math.Inf(-1)
	}
	for label, l := range logs {
		weight := math.Exp(l - best)
		for base, shift := 0, width-size; shift >= 0; base, shift = base+1<<size, shift-size {
			i := base + label>>shift&(1<<size-1)
			sums[i] += weight
			out[i] = max(out[i], l-best)
		}
	}
	for i := range out {
		// Where the sum underflows, its largest term stands for it, to within 0.5%.
		if out[i] > -700 {
			out[i] = math.Log(sums[i])
		}
	}
}

// saturate keeps the values of absurd samples finite, with room to add some up.
func saturate(x float64) float32 { return float32(max(-1e30, min(x, 1e30))) }

// Demap gives the exact LLRs of the first len(llrs) bits that the samples carry.
// A sample that is not finite is an erasure.
func (c *Channel) Demap(llrs, samples []float32) {
	var logs marginals
	for i := 0; len(llrs) > 0; i++ {
		c.marginalise(&logs, c.observe(samples, i), 1)
		n := min(c.options.Modulation.Bits(), len(llrs))
		for bit := range n {
			llrs[bit] = saturate(logs[2*bit] - logs[2*bit+1])
		}
		llrs = llrs[n:]
	}
}

// Likelihoods fills dst with the exact ln P(samples | value), up to a constant, for each of the 2^m values of
// each symbol in turn, as [decode.Batch] takes them. It panics unless the modulation is [Modulation.Aligned].
func (c *Channel) Likelihoods(dst, samples []float32, of *code.Code) {
	if !c.options.Modulation.Aligned(of) {
		panic(fmt.Sprintf("sim: the symbols of %v do not line up with the points of %v", of, c.options.Modulation))
	}
	var logs marginals
	width, m, q := c.options.Modulation.Bits(), of.M(), 1<<of.M()
	if of.Inner() == nil && m <= width {
		for i := 0; len(dst) > 0; i++ {
			c.marginalise(&logs, c.observe(samples, i), m)
			n := min(width/m*q, len(dst))
			for j := range n {
				dst[j] = saturate(logs[j])
			}
			dst = dst[n:]
		}
		return
	}
	labels := symbolLabels(of, width)
	clear(dst)
	for i := 0; len(dst) > 0; dst = dst[q:] {
		for _, point := range labels {
			c.marginalise(&logs, c.observe(samples, i), width)
			for value, label := range point {
				dst[value] += saturate(logs[label])
			}
			i++
		}
	}
}

// symbolLabels returns the labels of the points that a symbol is sent as, [point][symbol value].
func symbolLabels(c *code.Code, width int) [][]byte {
	labels := make([][]byte, c.Bits()/c.N()/width)
	for point := range labels {
		labels[point] = make([]byte, 1<<c.M())
	}
	for value := range 1 << c.M() {
		for i, bit := range symbolBits(c, byte(value)) {
			labels[i/width][value] |= bit << (width - 1 - i%width)
		}
	}
	return labels
}

// symbolBits returns the bits that a symbol is sent as, a byte for each.
func symbolBits(c *code.Code, value byte) []byte {
	if c.Inner() != nil {
		return c.Inner().Codeword(value)
	}
	bits := make([]byte, c.M())
	bitstring.Unpack(bits, []byte{value}, 8-c.M(), 1)
	return bits
}
