package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/bytevec"
)

// move emits the bit copies. x86 cannot shift bytes, so it shifts 32-bit lanes and masks off what crosses over.
func (t x86) move() {
	bytevec.Func("move"+t.Name, "rows *byte, moves *uint32, count int")
	rows, moves := bytevec.Param("rows"), bytevec.Pointer("moves")
	eights, ones := t.Splat(8), t.Splat(0xff)
	field := func(offset, scale int) reg.Register {
		r := GP64()
		MOVL(moves.Offset(offset), r.As32())
		if scale > 1 {
			SHLQ(U8(bits.TrailingZeros(uint(scale))), r)
		}
		return r
	}
	lowByte := func(v reg.VecVirtual) reg.VecVirtual { return t.Op(VPBROADCASTB, v.AsX()) }

	bytevec.Repeat("move", bytevec.Param("count"), func() {
		to, toStep := Mem{Base: field(moveTo, t.Bytes)}, field(moveToStep, t.Bytes)
		from, fromStep := Mem{Base: field(moveFrom, t.Bytes)}, field(moveFromStep, t.Bytes)
		ADDQ(rows, to.Base)
		ADDQ(rows, from.Base)
		left := t.Op(VPBROADCASTD, moves.Offset(moveShift))
		right := t.Op(VPSUBD, left, eights)
		fromFirst := lowByte(t.Op(VPSLLVD, left, ones))
		written := lowByte(t.Op(VPSRLVD, t.Op(VPBROADCASTD, moves.Offset(moveKeep)), ones))
		head, old := Mem{Base: GP64()}, t.Load(to)
		MOVQ(to.Base, head.Base)

		x := t.Load(from)
		bytevec.Repeat("row", field(moveRows, 1), func() {
			first := t.Op(VPSLLVD, left, x)
			ADDQ(fromStep, from.Base)
			t.Move(from, x)
			t.Move(t.choose(fromFirst, first, t.Op(VPSRLVD, right, x)), to)
			ADDQ(toStep, to.Base)
		})
		t.Move(t.choose(written, t.Load(head), old), head)
		bytevec.Advance(moveSize, moves)
	})
	bytevec.Return()
}

// choose overwrites a with the bits of a where mask is set, and of b elsewhere.
func (t x86) choose(mask, a, b reg.VecVirtual) reg.VecVirtual {
	if t.Wide() {
		VPTERNLOGQ(U8(0xe4), mask, b, a)
		return a
	}
	rest := YMM()
	VPANDN(b, mask, rest)
	VPAND(mask, a, a)
	VPOR(rest, a, a)
	return a
}
