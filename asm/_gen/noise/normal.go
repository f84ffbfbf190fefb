package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// normal emits the Box-Muller transform. It is one long chain of dependent steps, so it is cut into
// passes over all the groups, whose iterations overlap. What a pass finds waits in the two halves of values.
func (t target) normal() {
	TEXT("normal"+t.name, NOSPLIT, "func(values *float32, words *uint32, groups int)")
	Pragma("noescape")
	for _, pass := range []struct {
		label string
		step  func(values, words Mem)
	}{{"reduce", t.reduce}, {"radius", t.radius}, {"sine", t.sine}, {"rotate", t.rotate}} {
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

func (t target) reduce(values, words Mem) {
	a, b := t.op(VMOVUPS, words), t.op(VMOVUPS, second(words))
	fraction := t.op(VORPS, word(1), t.op(VANDPS, word(0xffe), t.op(VPADDD, b, b)))
	fraction = t.op(VMULPS, float(0x1p-12), t.op(VCVTDQ2PS, fraction))
	u := t.op(VADDPS, fraction, t.op(VCVTDQ2PS, t.op(VANDPS, word(1<<31-1), a)))

	e := t.op(VPSRAD, U8(23), t.op(VPSUBD, word(0x3f3504f3), u))
	f := t.op(VPSUBD, t.op(VPSLLD, U8(23), e), u)
	VMOVUPS(t.op(VDIVPS, t.op(VADDPS, float(1), f), t.op(VSUBPS, float(1), f)), values)
	VMOVUPS(t.op(VPSUBD, e, t.op(VMOVUPS, word(31))), second(values))
}

func (t target) radius(values, _ Mem) {
	lnF := t.oddSeries(t.op(VMOVUPS, values), 2, 2./3, 2./5, 2./7)
	octaves := t.op(VMULPS, float(math.Ln2), t.op(VCVTDQ2PS, second(values)))
	VMOVUPS(t.op(VSQRTPS, t.op(VSUBPS, lnF, octaves)), values)
}

func (t target) sine(values, words Mem) {
	b := t.op(VMOVUPS, second(words))
	steps := t.op(VORPS, word(1), t.op(VPSRAD, U8(11), t.op(VPADDD, b, b)))
	theta := t.op(VMULPS, float(math.Pi/4*0x1p-20), t.op(VCVTDQ2PS, steps))
	VMOVUPS(t.oddSeries(theta, 1, -1./6, 1./120, -1./5040), second(values))
}

func (t target) rotate(values, words Mem) {
	sin, sign := t.op(VMOVUPS, second(values)), t.op(VMOVUPS, word(1<<31))
	cos := t.op(VSQRTPS, t.op(VSUBPS, t.op(VMULPS, sin, sin), t.op(VMOVUPS, float(1))))
	x, y := t.op(VMULPS, values, t.op(VADDPS, sin, cos)), t.op(VMULPS, values, t.op(VSUBPS, sin, cos))
	VMOVUPS(t.op(VXORPS, t.op(VANDPS, words, sign), x), values)
	VMOVUPS(t.op(VXORPS, t.op(VANDPS, second(words), sign), y), second(values))
}

// second returns the same place in the second half of a group.
func second(first Mem) Mem { return first.Offset(groupBytes / 2) }

// oddSeries returns c1·x + c3·x³ + c5·x⁵ + c7·x⁷, unfused so that the Go twin can match it.
func (t target) oddSeries(x reg.VecVirtual, c1, c3, c5, c7 float32) reg.VecVirtual {
	square := t.op(VMULPS, x, x)
	var sum Op = float(c7)
	for _, c := range []float32{c5, c3, c1} {
		sum = t.op(VADDPS, float(c), t.op(VMULPS, sum, square))
	}
	return t.op(VMULPS, sum, x)
}
