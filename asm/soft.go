package asm

import (
	"encoding/binary"
	"math"

	"github.com/cyclocode/cyclocode/internal/kernel"
)

var genericSoft = kernel.Soft{
	Float32:   loadFloat32Generic,
	Float64:   loadFloat64Generic,
	Int16:     loadInt16Generic,
	Int8:      loadInt8Generic,
	Uint8:     loadUint8Generic,
	Moments:   momentsGeneric,
	Scale:     scaleSoftGeneric,
	Signs:     signsGeneric,
	Correlate: correlateGeneric,
}

func boundSoft(v float32) float32 {
	// The bit patterns of magnitudes sort as the magnitudes do, with NaN above infinity.
	pattern := math.Float32bits(v)
	switch magnitude := pattern &^ (1 << 31); {
	case magnitude < math.Float32bits(kernel.SoftMin), magnitude > 0x7f800000:
		return 0
	case magnitude > math.Float32bits(kernel.SoftMax):
		return math.Float32frombits(pattern&(1<<31) | math.Float32bits(kernel.SoftMax))
	}
	return v
}

func loadFloat32Generic(dst []float32, src []byte, offset float32) {
	for i := range dst {
		dst[i] = boundSoft(math.Float32frombits(binary.LittleEndian.Uint32(src[4*i:])) - offset)
	}
}

func loadFloat64Generic(dst []float32, src []byte, offset float32) {
	for i := range dst {
		dst[i] = boundSoft(float32(math.Float64frombits(binary.LittleEndian.Uint64(src[8*i:]))) - offset)
	}
}

func loadInt16Generic(dst []float32, src []byte, offset float32) {
	for i := range dst {
		dst[i] = boundSoft(float32(int16(binary.LittleEndian.Uint16(src[2*i:]))) - offset)
	}
}

func loadInt8Generic(dst []float32, src []byte, offset float32) {
	for i := range dst {
		dst[i] = boundSoft(float32(int8(src[i])) - offset)
	}
}

func loadUint8Generic(dst []float32, src []byte, offset float32) {
	for i := range dst {
		dst[i] = boundSoft(float32(int(src[i])-128) - offset)
	}
}

func momentsGeneric(values []float32) (sum, magnitude, energy float32) {
	for _, v := range values {
		sum += v
		magnitude += math.Float32frombits(math.Float32bits(v) &^ (1 << 31))
		energy += v * v
	}
	return sum, magnitude, energy
}

func scaleSoftGeneric(values []float32, flips []byte, gain float32) {
	for i, v := range values {
		flip := uint32(flips[i>>3]) << (24 + i&7) & (1 << 31)
		values[i] = math.Float32frombits(math.Float32bits(v*gain) ^ flip)
	}
}

func signsGeneric(bits []byte, values []float32) {
	clear(bits[:(len(values)+7)/8])
	for i, v := range values {
		bits[i>>3] |= byte(math.Float32bits(v)>>31) << (7 - i&7)
	}
}

// markerTaps lists the places of the marker's zeros, and of its ones.
var markerTaps = func() (taps [2][32]uint8) {
	var counts [2]int
	for i := range uint8(64) {
		bit := kernel.Marker >> (63 - i) & 1
		taps[bit][counts[bit]] = i
		counts[bit]++
	}
	return taps
}()

func correlateGeneric(hits []uint64, values []float32, threshold float32) {
	for group := range hits {
		hits[group] = 0
		for i := range 64 {
			window := (*[64]float32)(values[64*group+i:])
			var zeros, ones, zerosEnergy, onesEnergy float32
			for tap := range markerTaps[0] {
				zero, one := window[markerTaps[0][tap]&63], window[markerTaps[1][tap]&63]
				zeros, zerosEnergy = zeros+zero, zerosEnergy+zero*zero
				ones, onesEnergy = ones+one, onesEnergy+one*one
			}
			dot, sum := zeros-ones, zeros+ones
			if dot*dot > threshold*(64*kernel.MarkerSlack*(zerosEnergy+onesEnergy)-sum*sum) {
				hits[group] |= 1 << i
			}
		}
	}
}
