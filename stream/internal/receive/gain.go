package receive

import (
	"math"

	"github.com/cyclocode/cyclocode/internal/kernel"
	"github.com/cyclocode/cyclocode/internal/snr"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// calibrate levels a frame's values, and returns the factor that makes them LLRs. It spoils the pilots.
//
// Gaussian noise is measured best on the many values of the frame itself. The pilots, the preamble's known bits,
// say whether that model fits; for hard decisions, clipping or fading it does not, and they give the factor alone.
func calibrate(k *kernel.Soft, f *Frame, values, pilots []float32) float32 {
	m := measure(k, values)
	if (f.Format == soft.I8 || f.Format == soft.U8) && wrapped(pilots) {
		unwrap(values, float32(m.magnitude))
		unwrap(pilots, float32(m.magnitude))
		m = measure(k, values)
	}
	// The scanner has taken off any offset that the preamble shows. This is one too small for that.
	if share := m.mean * m.mean / m.power; m.steady && share > 20/float64(len(values)) && share < 0.04 {
		for i := range values {
			values[i] -= float32(m.mean)
		}
		m = measure(k, values)
	}
	if !m.steady {
		flatten(values)
		m = measure(k, values)
	}
	p := measure(k, pilots)
	if !m.steady || !p.steady {
		flatten(pilots)
		p = measure(k, pilots)
	}
	if m.power == 0 || p.power == 0 {
		return 0
	}

	ratio := pilotSNR(p)
	// The magnitudes say little when the two humps of the distribution overlap.
	blind, weight := snr.Blind(m.magnitude, m.power), float64(len(values))*min(ratio*ratio*ratio/60, 1)
	ratio = (ratio*float64(len(pilots)) + blind*weight) / (float64(len(pilots)) + weight)
	gain := snr.Gain(ratio, p.power)
	if score, information := logistic(pilots, gain); score*score > 9*information+p.power/100 {
		ratio, gain = min(pilotSNR(p), signSNR(pilots)), fitLogistic(pilots, math.Sqrt(p.power))
	}
	f.EsN0 = decibels(ratio)
	return float32(gain * math.Sqrt(p.power/m.power))
}

// decibels returns the Es/N0 of an SNR.
func decibels(ratio float64) float32 { return float32(10 * math.Log10(max(ratio, 2e-4)/2)) }

func pilotSNR(p moments) float64 {
	if p.power == 0 {
		return 0
	}
	return p.mean * p.mean / max(p.power-p.mean*p.mean, p.power/snr.Max)
}

// signSNR returns the SNR at which Gaussian noise would make as many pilots wrong.
func signSNR(pilots []float32) float64 {
	wrong := 0.0
	for _, v := range pilots {
		if v < 0 {
			wrong++
		}
	}
	deviations := math.Sqrt2 * math.Erfinv(1-2*wrong/float64(len(pilots)))
	return deviations * deviations
}

// logistic returns the slope of the pilots' log-likelihood with respect to the gain, and that slope's variance
// if the gain is right.
func logistic(pilots []float32, gain float64) (score, information float64) {
	steps := float32(gain * stepsPerNat)
	var sum, variance float32
	for _, v := range pilots {
		// Masks keep the index in range, since the compiler would make min and max into branches, which go either way.
		i := int32(v*steps+sureSteps+0.5) - 2*sureSteps
		i = i&(i>>31) + 2*sureSteps
		wrong := wrongChance[i&^(i>>31)]
		sum, variance = sum+v*wrong, variance+v*wrong*(v-v*wrong)
	}
	return float64(sum), float64(variance)
}

const (
	stepsPerNat = 16
	sureSteps   = 8 * stepsPerNat
)

// wrongChance[i] is the probability that a bit is 1 when its LLR is i−sureSteps steps. The last is zero.
var wrongChance = func() (table [2*sureSteps + 1]float32) {
	for i := range 2 * sureSteps {
		table[i] = float32(1 / (1 + math.Exp(float64(i-sureSteps)/stepsPerNat)))
	}
	return table
}()

// fitLogistic returns the gain under which the pilots, and half a wrong one, are likeliest.
func fitLogistic(pilots []float32, rms float64) float64 {
	low, high := 0.05/rms, 40/rms
	for range 8 {
		gain := math.Sqrt(low * high)
		if score, _ := logistic(pilots, gain); score > rms/2 {
			low = gain
		} else {
			high = gain
		}
	}
	return math.Sqrt(low * high)
}
