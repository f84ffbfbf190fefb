//go:build purego || !(amd64 || arm64)

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

func encodeForms(ISA) []kernel.Encode { return []kernel.Encode{genericEncode(8)} }
