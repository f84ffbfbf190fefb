package main

import (
	"fmt"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/arm64"
)

// neon emits the kernels of arm64, on sixteen lanes.
type neon struct{ *arm64.File }

// ushl shifts each byte left by a signed count.
var ushl = arm64.Encoding{Mnemonic: "VUSHL", Arrangement: "B16", Bits: 0x6e204400}

// transpose emits slice or join. As on amd64, the last sixteen bytes of the strings overlap the ones before.
func (f neon) transpose(name string, slice bool) {
	const rows, strings, stride, at, last, row, next arm64.R = 0, 1, 2, 3, 4, 5, 6
	nextString := fmt.Sprintf("(%v)(%v)", next, stride)
	f.Func(name, "rows *byte", "strings *byte", "stride int")
	f.Op("MOVD", 0, at)
	f.Op("SUB", 16, stride, last)

	f.Label("chunk")
	f.Op("CMP", last, at)
	f.Op("CSEL", "GT", last, at, at)
	f.Op("ADD", fmt.Sprintf("%v<<4", at), rows, row)
	f.Op("ADD", at, strings, next)
	for v := range arm64.V(16) {
		if slice {
			f.Op("VLD1.P", nextString, v.List(1))
		} else if v%4 == 0 {
			f.Op("VLD1.P", row.At(64), v.List(4))
		}
	}
	// A perfect shuffle rotates the eight bits of a byte's index by one, so four of them swap row and column.
	for round := range arm64.V(4) {
		from, to := round%2*16, 16-round%2*16
		for i := range arm64.V(8) {
			f.Op("VZIP1", from+8+i, from+i, to+2*i)
			f.Op("VZIP2", from+8+i, from+i, to+2*i+1)
		}
	}
	for v := range arm64.V(16) {
		if !slice {
			f.Op("VST1.P", v.List(1), nextString)
		} else if v%4 == 0 {
			f.Op("VST1.P", v.List(4), row.At(64))
		}
	}
	f.Op("ADD", 16, at)
	f.Op("CMP", stride, at)
	f.Op("BLT", "chunk")
	f.Op("RET")
}

func (f neon) move() {
	const rows, moves, count, to, toStep, from, fromStep, n, scalar, head arm64.R = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9
	const x, first, second, left, right, written, old arm64.V = 0, 1, 2, 3, 4, 5, 6
	nextFrom := fmt.Sprintf("(%v)(%v)", from, fromStep)
	f.Func("moveNEON", "rows *byte", "moves *uint32", "count int")
	f.Repeat("move", count, func() {
		for i, offset := range []int{moveTo, moveToStep, moveFrom, moveFromStep} {
			f.Op("MOVWU", moves.At(offset), to+arm64.R(i))
			f.Op("LSL", 4, to+arm64.R(i))
		}
		f.Op("ADD", rows, to)
		f.Op("ADD", rows, from)
		f.Op("MOVWU", moves.At(moveShift), scalar)
		f.Op("VDUP", scalar, left)
		f.Op("SUB", 8, scalar)
		f.Op("VDUP", scalar, right)
		f.Op("MOVWU", moves.At(moveKeep), n)
		f.Op("MOVD", 0xff, scalar)
		f.Op("LSR", n, scalar)
		f.Op("VDUP", scalar, written)
		f.Op("MOVWU", moves.At(moveRows), n)
		f.Op("MOVD", to, head)
		f.Op("VLD1", head.At(0), old.List(1))

		f.Op("VLD1.P", nextFrom, x.List(1))
		f.Repeat("row", n, func() {
			f.Word(ushl, left, x, first)
			f.Op("VLD1.P", nextFrom, x.List(1))
			f.Word(ushl, right, x, second)
			f.Op("VORR", second, first, first)
			f.Op("VST1.P", first.List(1), fmt.Sprintf("(%v)(%v)", to, toStep))
		})
		f.Op("VLD1", head.At(0), first.List(1))
		f.Op("VBIT", written, first, old)
		f.Op("VST1", old.List(1), head.At(0))
		f.Op("ADD", moveSize, moves)
	})
	f.Op("RET")
}

// tiles emits the matrix product, as x86.shuffleTiles does.
func (f neon) tiles() {
	const out, in, table, scratch, tiles, inputs, next, n arm64.R = 0, 1, 2, 3, 4, 5, 6, 7
	const sums, nibbles, tables, images, mask arm64.V = 0, 8, 12, 20, 28
	f.Func("tilesNEON", "out *byte", "in *byte", "table *byte", "scratch *byte", "tiles int", "inputs int")
	rewind := func() {
		f.Op("MOVD", scratch, next)
		f.Op("MOVD", inputs, n)
	}
	f.Op("VMOVI", 0x0f, mask)
	rewind()
	f.Repeat("split", n, func() {
		f.Op("VLD1.P", in.At(32), nibbles.List(2))
		for half := range arm64.V(2) {
			f.Op("VUSHR", 4, nibbles+half, nibbles+2+half)
			f.Op("VAND", mask, nibbles+half, nibbles+half)
		}
		f.Op("VST1.P", nibbles.List(4), next.At(64))
	})
	f.Repeat("tile", tiles, func() {
		f.Op("ADD", 64, out, next)
		f.Op("VLD1", out.At(0), sums.List(4))
		f.Op("VLD1", next.At(0), (sums + 4).List(4))
		rewind()
		f.Repeat("input", n, func() {
			f.Op("VLD1.P", next.At(64), nibbles.List(4))
			for row := range arm64.V(2) {
				f.Op("VLD1.P", table.At(64), (tables + tileBytes*row).List(tileBytes))
				for i := range arm64.V(2 * tileBytes) {
					f.Op("VTBL", nibbles+2*row+i%2, (tables + tileBytes*row + i/2).List(1), images+i)
				}
				for i := range arm64.V(2 * tileBytes) {
					f.Op("VEOR", images+i, sums+i, sums+i)
				}
			}
		})
		f.Op("VST1.P", sums.List(4), out.At(64))
		f.Op("VST1.P", (sums + 4).List(4), out.At(64))
	})
	f.Op("RET")
}
