// Command bp generates the kernels of belief propagation. kernel.BP says what they compute.
// Sizes and offsets are in bytes, and none is zero.
package main

//go:generate go run . -out ../../bp_gen_amd64.s -stubs ../../bp_gen_amd64.go -pkg asm

import (
	"log"

	avo "github.com/mmcloughlin/avo/build"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/arm64"
	"github.com/cyclocode/cyclocode/asm/_gen/internal/vector"
)

func main() {
	avo.ConstraintExpr("!purego")
	var neon arm64.File
	for _, machine := range []vector.Machine{vector.AVX2(), vector.AVX512(), vector.NEON(&neon)} {
		for m := 1; m <= 8; m++ {
			emitUpdate(machine, m, false)
			emitUpdate(machine, m, true)
			emitExpand(machine, m)
			emitDecide(machine, m)
		}
		emitTranspose(machine)
		emitMove(machine)
	}
	emitQuantize()
	emitParity()
	emitExtract()
	avo.Generate()
	if err := neon.Write("../../bp_gen"); err != nil {
		log.Fatal(err)
	}
}
