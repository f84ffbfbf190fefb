//go:build !purego

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

// softGroup is the number of values that the assembly takes in one step. The Go twins do what is left over.
const softGroup = 64

// softValues returns how many values to hand to one call of the assembly.
func softValues(values int) int { return min(values&^(softGroup-1), 1<<15) }

func softKernels(isa ISA) kernel.Soft {
	switch isa {
	case AVX2:
		return kernel.Soft{
			Float32:   softLoader(loadFloat32AVX2, loadFloat32Generic, 4),
			Float64:   softLoader(loadFloat64AVX2, loadFloat64Generic, 8),
			Int16:     softLoader(loadInt16AVX2, loadInt16Generic, 2),
			Int8:      softLoader(loadInt8AVX2, loadInt8Generic, 1),
			Uint8:     softLoader(loadUint8AVX2, loadUint8Generic, 1),
			Moments:   softMoments(momentsAVX2),
			Scale:     softScale(scaleSoftAVX2),
			Signs:     softSigns(signsAVX2),
			Correlate: softCorrelate(correlateAVX2),
		}
	case AVX512:
		return kernel.Soft{
			Float32:   softLoader(loadFloat32AVX512, loadFloat32Generic, 4),
			Float64:   softLoader(loadFloat64AVX512, loadFloat64Generic, 8),
			Int16:     softLoader(loadInt16AVX512, loadInt16Generic, 2),
			Int8:      softLoader(loadInt8AVX512, loadInt8Generic, 1),
			Uint8:     softLoader(loadUint8AVX512, loadUint8Generic, 1),
			Moments:   softMoments(momentsAVX512),
			Scale:     softScale(scaleSoftAVX512),
			Signs:     softSigns(signsAVX512),
			Correlate: softCorrelate(correlateAVX512),
		}
	}
	return genericSoft
}

func softLoader(run func(*float32, *byte, int, float32), twin kernel.SoftLoader, size int) kernel.SoftLoader {
	return func(dst []float32, src []byte, offset float32) {
		for n := softValues(len(dst)); n > 0; n = softValues(len(dst)) {
			_ = src[n*size-1]
			run(&dst[0], &src[0], n/softGroup, offset)
			dst, src = dst[n:], src[n*size:]
		}
		twin(dst, src, offset)
	}
}

func softMoments(run func(*float32, int) (float32, float32, float32)) func([]float32) (float32, float32, float32) {
	return func(values []float32) (sum, magnitude, energy float32) {
		for n := softValues(len(values)); n > 0; n = softValues(len(values)) {
			s, m, e := run(&values[0], n/softGroup)
			sum, magnitude, energy, values = sum+s, magnitude+m, energy+e, values[n:]
		}
		s, m, e := momentsGeneric(values)
		return sum + s, magnitude + m, energy + e
	}
}

func softScale(run func(*float32, *byte, int, float32)) func([]float32, []byte, float32) {
	return func(values []float32, flips []byte, gain float32) {
		for n := softValues(len(values)); n > 0; n = softValues(len(values)) {
			_ = flips[n/8-1]
			run(&values[0], &flips[0], n/softGroup, gain)
			values, flips = values[n:], flips[n/8:]
		}
		scaleSoftGeneric(values, flips, gain)
	}
}

func softSigns(run func(*byte, *float32, int)) func([]byte, []float32) {
	return func(bits []byte, values []float32) {
		for n := softValues(len(values)); n > 0; n = softValues(len(values)) {
			_ = bits[n/8-1]
			run(&bits[0], &values[0], n/softGroup)
			bits, values = bits[n/8:], values[n:]
		}
		signsGeneric(bits, values)
	}
}

func softCorrelate(run func(*uint64, *float32, int, float32)) func([]uint64, []float32, float32) {
	return func(hits []uint64, values []float32, threshold float32) {
		for len(hits) > 0 {
			groups := min(len(hits), 512)
			_ = values[groups*softGroup+62]
			run(&hits[0], &values[0], groups, threshold)
			hits, values = hits[groups:], values[groups*softGroup:]
		}
	}
}
