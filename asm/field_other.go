//go:build purego || !(amd64 || arm64)

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

func fieldForms(ISA) []kernel.Field { return []kernel.Field{genericField} }
