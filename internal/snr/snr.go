// Package snr measures BPSK in Gaussian noise, without knowing the bits.
//
// An SNR here is the square of the amplitude over the variance of the noise, which is twice Es/N0.
package snr

import "math"

// Max is the highest SNR that is told apart from none at all.
const Max = 2e4

// Blind returns the SNR at which values have the given mean magnitude and mean square.
func Blind(magnitude, power float64) float64 {
	low, high := 0.1, Max
	for range 12 {
		snr := math.Sqrt(low * high)
		expected := math.Sqrt(2/math.Pi)*math.Exp(-snr/2) + math.Sqrt(snr)*math.Erf(math.Sqrt(snr/2))
		if expected*expected*power < magnitude*magnitude*(1+snr) {
			low = snr
		} else {
			high = snr
		}
	}
	return math.Sqrt(low * high)
}

// Gain returns the factor that makes LLRs of values with the given mean square.
func Gain(snr, power float64) float64 {
	const enough = 8 // no word fails at this SNR, and larger LLRs would only saturate
	snr = min(snr, enough)
	return 2 * math.Sqrt(snr*(1+snr)/power)
}
