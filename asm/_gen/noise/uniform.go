package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// uniform emits Philox4x32-10. Each state word sits in the low half of a 64-bit lane, where VPMULUDQ
// wants it; the high halves hold rubbish.
func (t target) uniform() {
	lanes := table("noiseLanes", 16, func(i int) uint32 { return uint32(i / 2 * (1 - i%2)) })
	step := table("noiseStep", 16, func(i int) uint32 { return uint32(8 * (1 - i%2)) })
	multiplier0, multiplier1 := word(0xd2511f53), word(0xcd9e8d57)

	TEXT("uniform"+t.name, NOSPLIT, "func(words *uint32, groups int, key *uint32, stream, counter uint64)")
	Pragma("noescape")
	words, key := pointer("words"), pointer("key")
	counter := t.broadcast(VPBROADCASTQ, "counter")
	eachGroup("group", func() {
		states := make([][4]reg.VecVirtual, 64/t.bytes)
		for i := range states {
			low, high := t.op(VPADDQ, lanes.Offset(i*t.bytes), counter), t.broadcast(VPBROADCASTQ, "stream")
			states[i] = [4]reg.VecVirtual{low, t.highHalves(low), high, t.highHalves(high)}
		}
		for round := range 10 {
			key0, key1 := t.op(VPBROADCASTD, key.Offset(8*round)), t.op(VPBROADCASTD, key.Offset(8*round+4))
			for i, x := range states {
				p0, p1 := t.op(VPMULUDQ, multiplier0, x[0]), t.op(VPMULUDQ, multiplier1, x[2])
				states[i] = [4]reg.VecVirtual{t.xor3(x[1], key0, t.highHalves(p1)), p1, t.xor3(x[3], key1, t.highHalves(p0)), p0}
			}
		}
		for i, x := range states {
			VMOVUPS(t.join(x[0], x[1]), words.Offset(i*t.bytes))
			VMOVUPS(t.join(x[2], x[3]), words.Offset(i*t.bytes+groupBytes/2))
		}
		VPADDQ(step, counter, counter)
		ADDQ(U32(groupBytes), words.Base)
	})
	finish()
}

func (t target) highHalves(x reg.VecVirtual) reg.VecVirtual { return t.op(VPSRLQ, U8(32), x) }

// xor3 overwrites a with a ^ b ^ c.
func (t target) xor3(a, b, c reg.VecVirtual) reg.VecVirtual {
	if t.wide() {
		VPTERNLOGD(U8(0x96), c, b, a)
	} else {
		VPXOR(b, a, a)
		VPXOR(c, a, a)
	}
	return a
}

// join pairs the low halves of the 64-bit lanes of two vectors.
func (t target) join(low, high reg.VecVirtual) reg.VecVirtual {
	return t.op(VPSHUFD, U8(0b11_01_10_00), t.op(VSHUFPS, U8(0b10_00_10_00), high, low))
}
