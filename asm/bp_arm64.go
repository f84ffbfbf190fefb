//go:build !purego

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

var bpNEON = bpSIMD{
	lanes: 4, transpose: transposeLanesNEON, move: moveLanesNEON,
	fields: [8]bpField{
		{glance2NEON, update2NEON, expand2NEON, decide2NEON},
		{glance4NEON, update4NEON, expand4NEON, decide4NEON},
		{glance8NEON, update8NEON, expand8NEON, decide8NEON},
		{glance16NEON, update16NEON, expand16NEON, decide16NEON},
		{glance32NEON, update32NEON, expand32NEON, decide32NEON},
		{glance64NEON, update64NEON, expand64NEON, decide64NEON},
		{glance128NEON, update128NEON, expand128NEON, decide128NEON},
		{glance256NEON, update256NEON, expand256NEON, decide256NEON},
	},
}

func bpKernels(isa ISA) kernel.BP {
	if isa == NEON {
		return bpNEON.kernels()
	}
	return bpTwin(1).kernels()
}
