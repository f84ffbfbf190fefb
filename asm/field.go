package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

var genericField = kernel.Field{Mul: mulGeneric, MulAdd: mulAddGeneric}

func fieldKernels(isa ISA) kernel.Field {
	forms := fieldForms(isa)
	return forms[len(forms)-1]
}

func mulGeneric(dst, src []byte, by *kernel.ByteMap) {
	for i := range dst[:len(src):len(dst)] {
		dst[i] = by.Apply(src[i])
	}
}

func mulAddGeneric(dst, src []byte, by *kernel.ByteMap) {
	for i := range dst[:len(src):len(dst)] {
		dst[i] ^= by.Apply(src[i])
	}
}
