//go:build purego || !amd64

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

func noiseKernels(ISA) kernel.Noise { return genericNoise }
