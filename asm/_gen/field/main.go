// Command field generates the kernels that apply a kernel.ByteMap to a slice.
//
// Each takes the map's two tables or its matrix, and a positive number of blocks of 128 bytes on amd64, 64 on arm64.
// dst may be src.
package main

//go:generate go run . -out ../../field_gen_amd64.s -stubs ../../field_gen_amd64.go -pkg asm

import (
	"log"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/arm64"
	"github.com/cyclocode/cyclocode/asm/_gen/internal/bytevec"
)

const blockBytes = 128

func main() {
	build.ConstraintExpr("!purego")
	var neon arm64.File
	for _, name := range []string{"mul", "mulAdd"} {
		add := name == "mulAdd"
		for _, t := range bytevec.Targets {
			shuffles(t, name, add)
			affine(t, name, add)
		}
		lookups(&neon, name, add)
	}
	build.Generate()
	if err := neon.Write("../../field_gen"); err != nil {
		log.Fatal(err)
	}
}

func shuffles(t bytevec.Target, name string, add bool) {
	bytevec.Func(name+t.Name, "dst, src *byte, blocks int, table *byte")
	table, mask := bytevec.Pointer("table"), t.NibbleMask()
	lowTable, highTable := t.Table(table), t.Table(table.Offset(16))
	eachVector(t, add, func(x reg.VecVirtual) []reg.VecVirtual {
		low, high := t.Nibbles(x, mask)
		return []reg.VecVirtual{t.Op(build.VPSHUFB, low, lowTable), t.Op(build.VPSHUFB, high, highTable)}
	})
}

func affine(t bytevec.Target, name string, add bool) {
	bytevec.Func(name+t.Name+"GFNI", "dst, src *byte, blocks int, table *byte")
	matrix := t.Op(build.VPBROADCASTQ, bytevec.Pointer("table"))
	eachVector(t, add, func(x reg.VecVirtual) []reg.VecVirtual { return []reg.VecVirtual{t.Affine(matrix, x)} })
}

// eachVector emits the loop. The product of a vector is the sum of one or two terms.
// A block's loads all come before its stores, so that none waits on a store to a like address.
func eachVector(t bytevec.Target, add bool, terms func(x reg.VecVirtual) []reg.VecVirtual) {
	dst, src := bytevec.Pointer("dst"), bytevec.Pointer("src")
	bytevec.Repeat("block", bytevec.Param("blocks"), func() {
		var results []reg.VecVirtual
		for at := 0; at < blockBytes; at += t.Bytes {
			parts := terms(t.Load(src.Offset(at)))
			sum := parts[0]
			switch {
			case len(parts) == 2 && add:
				t.Add2(parts[1], dst.Offset(at), sum)
			case len(parts) == 2:
				t.Xor(parts[1], sum, sum)
			case add:
				t.Xor(dst.Offset(at), sum, sum)
			}
			results = append(results, sum)
		}
		for i, sum := range results {
			t.Move(sum, dst.Offset(i*t.Bytes))
		}
		bytevec.Advance(blockBytes, dst, src)
	})
	bytevec.Return()
}

func lookups(f *arm64.File, name string, add bool) {
	const dst, src, blocks, table arm64.R = 0, 1, 2, 3
	const x, high, old, lowTable, highTable, mask arm64.V = 0, 4, 8, 12, 13, 14
	f.Func(name+"NEON", "dst *byte", "src *byte", "blocks int", "table *byte")
	f.Op("VLD1", table.At(0), lowTable.List(2))
	f.Op("VMOVI", 0x0f, mask)
	f.Repeat("block", blocks, func() {
		f.Op("VLD1.P", src.At(64), x.List(4))
		if add {
			f.Op("VLD1", dst.At(0), old.List(4))
		}
		for i := range arm64.V(4) {
			f.Op("VUSHR", 4, x+i, high+i)
			f.Op("VAND", mask, x+i, x+i)
			f.Op("VTBL", high+i, highTable.List(1), high+i)
			f.Op("VTBL", x+i, lowTable.List(1), x+i)
			f.Op("VEOR", high+i, x+i, x+i)
			if add {
				f.Op("VEOR", old+i, x+i, x+i)
			}
		}
		f.Op("VST1.P", x.List(4), dst.At(64))
	})
	f.Op("RET")
}
