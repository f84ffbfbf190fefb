//go:build !purego

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

func noiseKernels(isa ISA) kernel.Noise {
	if isa == Generic {
		return genericNoise
	}
	n := simdNoise{wide: isa == AVX512}
	return kernel.Noise{Uniform: n.uniform, Normal: n.normal, Antipodal: n.antipodal}
}

// simdNoise hands whole groups to the assembly, a bounded number in each call, and the rest to the Go twins.
type simdNoise struct{ wide bool }

func noiseGroups(values int) int { return min(values/kernel.NoiseGroup, 1024) }

func (s simdNoise) uniform(words []uint32, key *kernel.PhiloxKey, stream, group uint64) {
	run := uniformAVX2
	if s.wide {
		run = uniformAVX512
	}
	for groups := noiseGroups(len(words)); groups > 0; groups = noiseGroups(len(words)) {
		run(&words[0], groups, &key[0][0], stream, 8*group)
		words, group = words[groups*kernel.NoiseGroup:], group+uint64(groups)
	}
	uniformGeneric(words, key, stream, group)
}

func (s simdNoise) normal(values []float32, words []uint32) {
	run := normalAVX2
	if s.wide {
		run = normalAVX512
	}
	for groups := noiseGroups(len(values)); groups > 0; groups = noiseGroups(len(values)) {
		n := groups * kernel.NoiseGroup
		_ = words[n-1]
		run(&values[0], &words[0], groups)
		values, words = values[n:], words[n:]
	}
	normalGeneric(values, words)
}

func (s simdNoise) antipodal(values []float32, bits []byte, mean, deviation float32) {
	run := antipodalAVX2
	if s.wide {
		run = antipodalAVX512
	}
	for groups := noiseGroups(len(values)); groups > 0; groups = noiseGroups(len(values)) {
		n := groups * kernel.NoiseGroup
		_ = bits[n/8-1]
		run(&values[0], &bits[0], groups, mean, deviation)
		values, bits = values[n:], bits[n/8:]
	}
	antipodalGeneric(values, bits, mean, deviation)
}
