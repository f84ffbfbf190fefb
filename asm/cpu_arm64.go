//go:build !purego

package asm

// Go's arm64 port requires NEON, so there is nothing to detect.
func simdSets() []ISA { return []ISA{NEON} }
