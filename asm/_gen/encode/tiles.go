package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/bytevec"
)

const tilesParameters = "out, in, table, scratch *byte, tiles, inputs int"

// shuffleTiles emits the matrix product by table look-up. Every tile reads every input,
// so the inputs are first split, once, into a row of low nibbles and a row of high ones.
func (t x86) shuffleTiles() {
	bytevec.Func("tiles"+t.Name, tilesParameters)
	in, scratch, mask := bytevec.Pointer("in"), bytevec.Pointer("scratch"), t.NibbleMask()
	bytevec.Repeat("split", bytevec.Param("inputs"), func() {
		for at := 0; at < 2*t.Bytes; at += t.Bytes {
			low, high := t.Nibbles(t.Load(in.Offset(at)), mask)
			t.Move(low, scratch.Offset(at))
			t.Move(high, scratch.Offset(2*t.Bytes+at))
		}
		bytevec.Advance(2*t.Bytes, in)
		bytevec.Advance(4*t.Bytes, scratch)
	})
	t.product("scratch", 2, 16, t.Table, func(table, x Op) reg.VecVirtual { return t.Op(VPSHUFB, x, table) })
}

func (t x86) matrixTiles() {
	bytevec.Func("tiles"+t.Name+"GFNI", tilesParameters)
	t.product("in", 1, 8, func(from Mem) reg.VecVirtual { return t.Op(VPBROADCASTQ, from) }, t.Affine)
}

// product emits the loops. A tile's sums stay in eight registers, and each entry of the table serves two vectors.
func (t x86) product(source string, rowsPerInput, entrySize int, entry func(Mem) reg.VecVirtual, apply func(entry, x Op) reg.VecVirtual) {
	out, table := bytevec.Pointer("out"), bytevec.Pointer("table")
	bytevec.Repeat("tile", bytevec.Param("tiles"), func() {
		var sums [2 * tileBytes]reg.VecVirtual
		for i := range sums {
			sums[i] = t.Load(out.Offset(i * t.Bytes))
		}
		in := bytevec.Pointer(source)
		bytevec.Repeat("input", bytevec.Param("inputs"), func() {
			for row := range rowsPerInput {
				xs := []reg.VecVirtual{t.Load(in.Offset(2 * row * t.Bytes)), t.Load(in.Offset((2*row + 1) * t.Bytes))}
				for i := range tileBytes {
					e := entry(table.Offset((row*tileBytes + i) * entrySize))
					for half, x := range xs {
						t.Xor(apply(e, x), sums[2*i+half], sums[2*i+half])
					}
				}
			}
			bytevec.Advance(rowsPerInput*2*t.Bytes, in)
			bytevec.Advance(rowsPerInput*tileBytes*entrySize, table)
		})
		for i, sum := range sums {
			t.Move(sum, out.Offset(i*t.Bytes))
		}
		bytevec.Advance(len(sums)*t.Bytes, out)
	})
	bytevec.Return()
}
