package sim

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
)

// Limits are the Eb/N0, in dB, that a code of some size needs for some word error rate on the Gaussian channel.
type Limits struct {
	// SpherePacking is Shannon's 1959 bound, which no code of equal-energy words passes.
	SpherePacking float64
	// SpherePackingBinary adds what binary signalling loses at capacity at the same rate. It is an estimate, not a bound.
	SpherePackingBinary float64
	// NormalApproximation estimates what the best binary code needs, after Polyanskiy, Poor and Verdú.
	NormalApproximation float64
}

// Bounds returns the limits for k information bits sent as n ≤ 1,000,000, at a word error rate from 1e-30 to 0.4.
func Bounds(n, k int, fer float64) (Limits, error) {
	switch {
	case n < 4 || n > 1e6:
		return Limits{}, fmt.Errorf("the length must be from 4 to 1000000 bits, not %d", n)
	case k < 1 || k >= n:
		return Limits{}, fmt.Errorf("a code of %d bits must carry from 1 to %d information bits, not %d", n, n-1, k)
	case !(fer >= 1e-30 && fer <= 0.4):
		return Limits{}, fmt.Errorf("the word error rate must be from 1e-30 to 0.4, not %v", fer)
	}
	bits, rate := float64(n), float64(k)/float64(n)
	angle := coneAngle(bits, float64(k))
	spherePacking := lowestSNR(func(snr float64) bool { return coneEscape(bits, angle, snr) <= fer })
	binaryLimit := lowestSNR(func(snr float64) bool {
		capacity, _ := binaryInformation(snr)
		return capacity >= rate
	})
	ebn0 := func(snr float64) float64 { return 10 * math.Log10(snr/(2*rate)) }
	return Limits{
		SpherePacking:       ebn0(spherePacking),
		SpherePackingBinary: ebn0(spherePacking * binaryLimit / math.Expm1(2*rate*math.Ln2)),
		NormalApproximation: ebn0(normalApproximation(bits, float64(k), fer)),
	}, nil
}

// In this file an SNR is a ratio, the signal's power over the noise's in one real dimension: 2·Es/N0.
const minSNR, maxSNR = 1e-12, 1e24

// lowestSNR returns the SNR above which enough holds.
func lowestSNR(enough func(snr float64) bool) float64 {
	return math.Exp(bisect(math.Log(minSNR), math.Log(maxSNR), func(x float64) bool { return enough(math.Exp(x)) }))
}

// bisect returns the point between low and high where past turns true.
func bisect(low, high float64, past func(float64) bool) float64 {
	for range 44 {
		if middle := (low + high) / 2; past(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return (low + high) / 2
}

// integrate suits the integrands here: smooth, and never narrower than about 1/50 of their range.
func integrate(f func(float64) float64, from, to float64) float64 {
	return quad.Fixed(f, from, to, 200, quad.Legendre{}, 0)
}

// coneAngle returns the half-angle of the cone that takes 2^-k of the sphere in n dimensions.
// The fraction is the integral of sin^(n-2) up to the angle, over that up to π; it is far too small for a float.
func coneAngle(n, k float64) float64 {
	return bisect(0, math.Pi/2, func(angle float64) bool {
		top := math.Sin(angle)
		negligible := math.Asin(top * math.Exp(-40/(n-2)))
		scaled := integrate(func(phi float64) float64 { return math.Pow(math.Sin(phi)/top, n-2) }, negligible, angle)
		return (n-2)*math.Log(top)+math.Log(scaled)-mathext.Lbeta((n-1)/2, 0.5) >= -k*math.Ln2
	})
}

// coneEscape returns the probability that noise carries a signal out of the cone around it: that its part
// along the signal, which is normal, is outdone by the length r of the rest, which is chi with n-1 degrees.
func coneEscape(n, angle, snr float64) float64 {
	mode, cot, signal := math.Sqrt(n-2), 1/math.Tan(angle), math.Sqrt(n*snr)
	logGamma, _ := math.Lgamma((n - 1) / 2)
	escape := func(r float64) float64 {
		density := math.Exp((n-2)*math.Log(r) - r*r/2 - (n-3)/2*math.Ln2 - logGamma)
		return density * math.Erfc((signal-r*cot)/math.Sqrt2) / 2
	}
	// In a narrow cone the second factor is almost a step, so it gets a range of its own.
	from, to := max(0, mode-7), mode+15
	clamp := func(r float64) float64 { return max(from, min(r, to)) }
	stepFrom, stepTo := clamp((signal-14)/cot), clamp((signal+8)/cot)
	return integrate(escape, stepFrom, stepTo) + integrate(escape, stepTo, to)
}

// binaryInformation returns the mean (the capacity) and the variance of the information density of BPSK, in bits.
func binaryInformation(snr float64) (capacity, dispersion float64) {
	moment := func(f func(information float64) float64) float64 {
		return integrate(func(z float64) float64 {
			llr := 2*snr + 2*math.Sqrt(snr)*z
			return f(-math.Log1p(math.Expm1(-llr)/2)/math.Ln2) * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
		}, -14, 14)
	}
	capacity = moment(func(i float64) float64 { return i })
	return capacity, moment(func(i float64) float64 { return (i - capacity) * (i - capacity) })
}

// normalApproximation solves k = nC - √(nV)·Q⁻¹(fer) + ½·log2 n. The last term is left out
// where it alone would supply the k bits, since the equation then holds with no signal at all.
func normalApproximation(n, k, fer float64) float64 {
	if third := math.Log2(n) / 2; k > third {
		k -= third
	}
	quantile := -mathext.NormalQuantile(fer)
	return lowestSNR(func(snr float64) bool {
		capacity, dispersion := binaryInformation(snr)
		return n*capacity-math.Sqrt(n*dispersion)*quantile >= k
	})
}
