//go:build purego || !(amd64 || arm64)

package asm

func simdSets() []ISA { return nil }
