package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// normal emits the Box-Muller transform. The radii of all groups come first, parked in values:
// two short loops overlap their iterations better than one long one.
func (t target) normal() {
	TEXT("normal"+t.name, NOSPLIT, "func(values *float32, words *uint32, groups int)")
	Pragma("noescape")
	for _, pass := range []struct {
		label string
		step  func(values, words Mem)
	}{{"radius", t.radius}, {"angle", t.angle}} {
		values, words := pointer("values"), pointer("words")
		eachGroup(pass.label, func() {
			for at := 0; at < groupBytes/2; at += t.bytes {
				pass.step(values.Offset(at), words.Offset(at))
			}
			ADDQ(U32(groupBytes), values.Base)
			ADDQ(U32(groupBytes), words.Base)
		})
	}
	finish()
}

func (t target) radius(values, words Mem) {
	a, b := t.op(VMOVUPS, words), t.op(VMOVUPS, words.Offset(groupBytes/2))
	fraction := t.op(VORPS, word(1), t.op(VANDPS, word(0xffe), t.op(VPADDD, b, b)))
	fraction = t.op(VMULPS, float(0x1p-12), t.op(VCVTDQ2PS, fraction))
	u := t.op(VADDPS, fraction, t.op(VCVTDQ2PS, t.op(VANDPS, word(1<<31-1), a)))

	e := t.op(VPSRAD, U8(23), t.op(VPSUBD, word(0x3f3504f3), u))
	f := t.op(VPSUBD, t.op(VPSLLD, U8(23), e), u)
	ratio := t.op(VDIVPS, t.op(VADDPS, float(1), f), t.op(VSUBPS, float(1), f))
	lnF := t.oddSeries(ratio, 2, 2./3, 2./5, 2./7)
	octaves := t.op(VCVTDQ2PS, t.op(VPSUBD, e, t.op(VMOVUPS, word(31))))
	VMOVUPS(t.op(VSQRTPS, t.op(VSUBPS, lnF, t.op(VMULPS, float(math.Ln2), octaves))), values)
}

func (t target) angle(values, words Mem) {
	a, b := t.op(VMOVUPS, words), t.op(VMOVUPS, words.Offset(groupBytes/2))
	steps := t.op(VORPS, word(1), t.op(VPSRAD, U8(11), t.op(VPADDD, b, b)))
	theta := t.op(VMULPS, float(math.Pi/4*0x1p-20), t.op(VCVTDQ2PS, steps))
	sin := t.oddSeries(theta, 1, -1./6, 1./120, -1./5040)
	cos := t.op(VSQRTPS, t.op(VSUBPS, t.op(VMULPS, sin, sin), t.op(VMOVUPS, float(1))))

	x, y := t.op(VMULPS, values, t.op(VADDPS, sin, cos)), t.op(VMULPS, values, t.op(VSUBPS, sin, cos))
	VMOVUPS(t.op(VXORPS, t.op(VANDPS, word(1<<31), a), x), values)
	VMOVUPS(t.op(VXORPS, t.op(VANDPS, word(1<<31), b), y), values.Offset(groupBytes/2))
}

// oddSeries returns c1·x + c3·x³ + c5·x⁵ + c7·x⁷, unfused so that the Go twin can match it.
func (t target) oddSeries(x reg.VecVirtual, c1, c3, c5, c7 float32) reg.VecVirtual {
	square := t.op(VMULPS, x, x)
	var sum Op = float(c7)
	for _, c := range []float32{c5, c3, c1} {
		sum = t.op(VADDPS, float(c), t.op(VMULPS, sum, square))
	}
	return t.op(VMULPS, sum, x)
}
