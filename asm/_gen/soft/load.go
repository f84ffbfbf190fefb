package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are kernel.SoftMax and kernel.SoftMin; the tests against the Go twins keep them equal.
const (
	softMax = 1e16
	softMin = 1e-18
)

// Predicates of VCMPPS, all false for NaN.
const (
	greaterOrEqual = U8(0x1d)
	greater        = U8(0x1e)
)

func (w width) loaders() {
	w.loader("Float32", 4, func(src Mem) reg.VecVirtual { return w.apply(VMOVUPS, src) })
	w.loader("Float64", 8, w.narrow)
	w.loader("Int16", 2, func(src Mem) reg.VecVirtual { return w.apply(VCVTDQ2PS, w.apply(VPMOVSXWD, src)) })
	w.loader("Int8", 1, func(src Mem) reg.VecVirtual { return w.apply(VCVTDQ2PS, w.apply(VPMOVSXBD, src)) })
	middle := indices("Middle", 16, func(int) int { return 128 })
	w.loader("Uint8", 1, func(src Mem) reg.VecVirtual {
		return w.apply(VCVTDQ2PS, w.apply(VPSUBD, middle, w.apply(VPMOVZXBD, src)))
	})
}

// narrow reads a vector's worth of float64 values.
func (w width) narrow(src Mem) reg.VecVirtual {
	v := w.vector()
	if w == avx512 {
		high := YMM()
		VCVTPD2PS(src, v.AsY())
		VCVTPD2PS(src.Offset(64), high)
		VINSERTF32X8(U8(1), high, v, v)
		return v
	}
	low, high := YMM(), XMM()
	VCVTPD2PSY(src, low.AsX())
	VCVTPD2PSY(src.Offset(32), high)
	VINSERTF128(U8(1), high, low, v)
	return v
}

func (w width) loader(name string, size int, read func(src Mem) reg.VecVirtual) {
	w.begin("load"+name, "func(dst *float32, src *byte, groups int, offset float32)")
	dst, src, offset := address("dst"), address("src"), w.splatParameter("offset")
	magnitudeBits, least := w.splatBits(1<<31-1), w.splat(softMin)
	ceiling, floor := w.splat(softMax), w.splat(-softMax)
	const unroll = 2
	loop(group/w.lanes()/unroll, func() {
		for at := 0; at < unroll*w.lanes(); at += w.lanes() {
			v := w.apply(VSUBPS, offset, read(src.Offset(at*size)))
			magnitude := w.apply(VANDPS, magnitudeBits, v)
			VMINPS(ceiling, v, v)
			if w == avx512 {
				keep := K()
				VCMPPS(greaterOrEqual, least, magnitude, keep)
				VMAXPS_Z(floor, v, keep, v)
			} else {
				VMAXPS(floor, v, v)
				VANDPS(w.apply(VCMPPS, greaterOrEqual, least, magnitude), v, v)
			}
			VMOVUPS(v, dst.Offset(4*at))
		}
	}, stride{dst, unroll * w.lanes() * 4}, stride{src, unroll * w.lanes() * size})
	end()
}
