package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	avo "github.com/mmcloughlin/avo/build"
	op "github.com/mmcloughlin/avo/operand"
	x86 "github.com/mmcloughlin/avo/reg"
)

// These kernels run along one word, and are a small part of the work. AVX-512 shares them with AVX2.

// As in package kernel.
const (
	octave      = 128
	maxLLR      = 30 * octave
	entropySpan = 1984
)

func startAVX2(name, signature string) {
	avo.TEXT(name+"AVX2", attr.NOSPLIT, signature)
	avo.Pragma("noescape")
}

func argument(name string) x86.Register { return avo.Load(avo.Param(name), avo.GP64()) }

func constant(lane uint32) x86.VecVirtual {
	scalar, v := avo.GP32(), avo.YMM()
	avo.MOVL(op.U32(lane), scalar)
	avo.VMOVD(scalar, v.AsX())
	avo.VPBROADCASTD(v.AsX(), v)
	return v
}

func zeroed() x86.VecVirtual {
	v := avo.YMM()
	avo.VPXOR(v, v, v)
	return v
}

// returnFolded combines the 32-bit lanes of v and returns the result.
func returnFolded(v x86.VecVirtual, combine func(a, b, dst op.Op)) {
	other, result := avo.XMM(), avo.GP32()
	avo.VEXTRACTI128(op.U8(1), v, other)
	for _, shuffle := range []op.U8{0x4e, 0xb1} {
		combine(other, v.AsX(), v.AsX())
		avo.VPSHUFD(shuffle, v.AsX(), other)
	}
	combine(other, v.AsX(), v.AsX())
	avo.VMOVD(v.AsX(), result)
	avo.Store(result, avo.ReturnIndex(0))
	avo.VZEROUPPER()
	avo.RET()
}

func add32(a, b, dst op.Op) { avo.VPADDD(a, b, dst) }

// emitQuantize takes sixteen values at a time. The last sixteen overlap those before, and tail masks their entropy.
func emitQuantize() {
	startAVX2("quantize", "func(soft *int16, llrs *float32, last int, tail *int16) uint32")
	soft, llrs, last, at := argument("soft"), argument("llrs"), argument("last"), avo.GP64()
	scale := constant(math.Float32bits(octave / math.Ln2))
	highest, lowest := constant(math.Float32bits(maxLLR)), constant(math.Float32bits(-maxLLR))
	span, ones, sum := constant(entropySpan*0x10001), constant(0x10001), zeroed()
	block := func(at x86.Register, weights op.Op) {
		x := []x86.VecVirtual{avo.YMM(), avo.YMM()}
		for i, v := range x {
			isNumber := avo.YMM()
			avo.VMULPS(op.Mem{Base: llrs, Index: at, Scale: 4, Disp: 32 * i}, scale, v)
			avo.VCMPPS(op.U8(7), v, v, isNumber)
			avo.VANDPS(isNumber, v, v)
			avo.VMINPS(highest, v, v)
			avo.VMAXPS(lowest, v, v)
			avo.VCVTTPS2DQ(v, v)
		}
		v := x[0]
		avo.VPACKSSDW(x[1], v, v)
		avo.VPERMQ(op.U8(0xd8), v, v)
		avo.VMOVDQU(v, op.Mem{Base: soft, Index: at, Scale: 2})
		avo.VPABSW(v, v)
		avo.VPSUBUSW(v, span, v)
		avo.VPSLLW(op.U8(4), v, v)
		for range 3 {
			avo.VPMULHRSW(v, v, v)
		}
		avo.VPMADDWD(weights, v, v)
		avo.VPADDD(v, sum, sum)
	}
	avo.XORQ(at, at)
	avo.Label("loop")
	block(at, ones)
	avo.ADDQ(op.U8(16), at)
	avo.CMPQ(at, last)
	avo.JB(op.LabelRef("loop"))
	block(last, op.Mem{Base: argument("tail")})
	returnFolded(sum, add32)
}

func emitParity() {
	startAVX2("parity", "func(signs *byte, terms *uint32, ends *uint32, lists int, keep *byte) uint32")
	signs, terms, ends, lists := argument("signs"), argument("terms"), argument("ends"), argument("lists")
	failed, index, end, offset := zeroed(), avo.GP64(), avo.GP64(), avo.GP64()
	avo.XORQ(index, index)
	avo.Label("list")
	sum := zeroed()
	avo.MOVL(op.Mem{Base: ends}, end.As32())
	avo.Label("term")
	avo.MOVL(op.Mem{Base: terms, Index: index, Scale: 4}, offset.As32())
	avo.VPXOR(op.Mem{Base: signs, Index: offset, Scale: 1}, sum, sum)
	avo.INCQ(index)
	avo.CMPQ(index, end)
	avo.JB(op.LabelRef("term"))
	avo.VPOR(sum, failed, failed)
	avo.ADDQ(op.U8(4), ends)
	avo.DECQ(lists)
	avo.JNZ(op.LabelRef("list"))
	avo.VPAND(op.Mem{Base: argument("keep")}, failed, failed)
	returnFolded(failed, avo.VPOR)
}

func emitExtract() {
	reversal := avo.GLOBL("reverseEights", attr.RODATA|attr.NOPTR)
	for i := range 4 {
		avo.DATA(8*i, op.U64(0x0001020304050607+uint64(i%2)*0x0808080808080808))
	}
	startAVX2("extract", "func(packed *byte, signs *byte, soft *int16, blocks int, shift int) uint32")
	packed, signs, soft, blocks := argument("packed"), argument("signs"), argument("soft"), argument("blocks")
	shift, reverse, ones, sum := avo.XMM(), avo.YMM(), constant(0x10001), zeroed()
	avo.VMOVQ(argument("shift"), shift)
	avo.VMOVDQU(reversal, reverse)
	avo.Label("loop")
	decided, reversed, bits := avo.YMM(), avo.YMM(), avo.GP32()
	avo.VMOVDQU(op.Mem{Base: signs}, decided)
	avo.VPSLLW(shift, decided, decided)
	avo.VPSHUFB(reverse, decided, reversed)
	avo.VPMOVMSKB(reversed, bits)
	avo.MOVL(bits, op.Mem{Base: packed})
	cost := []x86.VecVirtual{avo.YMM(), avo.YMM()}
	avo.VEXTRACTI128(op.U8(1), decided, cost[1].AsX())
	for i, half := range []x86.VecVirtual{decided, cost[1]} {
		llr := avo.YMM()
		avo.VPMOVSXBW(half.AsX(), cost[i])
		avo.VMOVDQU(op.Mem{Base: soft, Disp: 32 * i}, llr)
		avo.VPXOR(llr, cost[i], cost[i])
		avo.VPSRAW(op.U8(15), cost[i], cost[i])
		avo.VPABSW(llr, llr)
		avo.VPAND(llr, cost[i], cost[i])
	}
	avo.VPADDW(cost[1], cost[0], cost[0])
	avo.VPMADDWD(ones, cost[0], cost[0])
	avo.VPADDD(cost[0], sum, sum)
	avo.ADDQ(op.U8(4), packed)
	avo.ADDQ(op.U8(32), signs)
	avo.ADDQ(op.U8(64), soft)
	avo.DECQ(blocks)
	avo.JNZ(op.LabelRef("loop"))
	returnFolded(sum, add32)
}
