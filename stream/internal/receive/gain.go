package receive

import (
	"math"

	"github.com/cyclocode/cyclocode/internal/bp"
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
	steps := float32(gain / bp.LnPerStep)
	for _, v := range pilots {
		const sure = 10 * kernel.Octave
		if level := v * steps; level < sure {
			wrong := 1 / (1 + bp.Power(int16(max(level, -sure))))
			score, information = score+float64(v)*wrong, information+float64(v*v)*wrong*(1-wrong)
		}
	}
	return score, information
}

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
