package vector

import (
	"strings"

	"github.com/mmcloughlin/avo/attr"
	avo "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// x86 emits AVX2 or AVX-512 through avo's global context.
type x86 struct {
	wide       bool
	regs       []reg.GPVirtual
	low, high  operand.Mem // byte shuffles that spread one half of each lane
	savedMXCSR *operand.Mem
}

// AVX2 returns the machine with eight lanes.
func AVX2() Machine { return newX86(false) }

// AVX512 returns the machine with sixteen lanes. It uses the F, BW and DQ extensions.
func AVX512() Machine { return newX86(true) }

func newX86(wide bool) *x86 {
	x := &x86{wide: wide}
	x.low = x.spreadTable("spreadLow", 0)
	x.high = x.spreadTable("spreadHigh", 2)
	return x
}

func (x *x86) spreadTable(name string, firstByte int) operand.Mem {
	table := avo.GLOBL(name+x.suffix(), attr.RODATA|attr.NOPTR)
	for lane := range x.Lanes() {
		first := uint32(lane%4*4 + firstByte)
		avo.DATA(4*lane, operand.U32(first*0x01010101+0x01000100))
	}
	return table
}

func (x *x86) suffix() string {
	if x.wide {
		return "AVX512"
	}
	return "AVX2"
}

func (x *x86) Lanes() int {
	if x.wide {
		return 16
	}
	return 8
}

var ymm = [Vecs]reg.VecPhysical{
	reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7,
	reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13, reg.Y14, reg.Y15,
}

func (x *x86) op(o Operand) operand.Op {
	if m, ok := o.(Mem); ok {
		return x.mem(m)
	}
	if x.wide {
		return ymm[o.(Vec)].AsZ()
	}
	return ymm[o.(Vec)]
}

func (x *x86) gp(r Reg) reg.GPVirtual { return x.regs[r-1] }

func (x *x86) mem(m Mem) operand.Mem {
	address := operand.Mem{Base: x.gp(m.Base), Disp: m.Disp}
	if m.Index != 0 {
		return address.Idx(x.gp(m.Index), 1)
	}
	return address
}

func (x *x86) Func(name string, args ...string) []Reg {
	avo.TEXT(name+x.suffix(), attr.NOSPLIT, "func("+strings.Join(args, ", ")+")")
	avo.Pragma("noescape")
	x.regs, x.savedMXCSR = nil, nil
	loaded := make([]Reg, len(args))
	for i := range args {
		loaded[i] = x.Reg()
		avo.Load(avo.ParamIndex(i), x.gp(loaded[i]))
	}
	if x.wide {
		lowHalves := avo.GP32()
		avo.MOVL(operand.U32(0x33333333), lowHalves)
		avo.KMOVD(lowHalves, reg.K1)
		avo.KUNPCKDQ(reg.K1, reg.K1, reg.K1)
		avo.VMOVUPS(x.high, reg.Z31)
	}
	return loaded
}

func (x *x86) FlushDenormals() {
	const flushToZero, denormalsAreZero = 1 << 15, 1 << 6
	saved := avo.AllocLocal(8)
	x.savedMXCSR = &saved
	mode := avo.GP32()
	avo.VSTMXCSR(saved)
	avo.MOVL(saved, mode)
	avo.ORL(operand.U32(flushToZero|denormalsAreZero), mode)
	avo.MOVL(mode, saved.Offset(4))
	avo.VLDMXCSR(saved.Offset(4))
}

func (x *x86) Return() {
	if x.savedMXCSR != nil {
		avo.VLDMXCSR(*x.savedMXCSR)
	}
	avo.VZEROUPPER()
	avo.RET()
}

func (x *x86) Reg() Reg {
	x.regs = append(x.regs, avo.GP64())
	return Reg(len(x.regs))
}

func (x *x86) Address(dst Reg, m Mem)     { avo.LEAQ(x.mem(m), x.gp(dst)) }
func (x *x86) LoadUint32(dst Reg, m Mem)  { avo.MOVL(x.mem(m), x.gp(dst).As32()) }
func (x *x86) LoadUint64(dst Reg, m Mem)  { avo.MOVQ(x.mem(m), x.gp(dst)) }
func (x *x86) StoreUint64(m Mem, src Reg) { avo.MOVQ(x.gp(src), x.mem(m)) }
func (x *x86) Prefetch(m Mem)             { avo.PREFETCHT1(x.mem(m)) }
func (x *x86) Label(name string)          { avo.Label(name) }

func (x *x86) Extract16(dst, src Reg, quarter int) {
	if quarter > 0 {
		avo.RORXQ(operand.U8(16*quarter), x.gp(src), x.gp(dst))
		src = dst
	}
	avo.MOVWQZX(x.gp(src).As16(), x.gp(dst))
}

func (x *x86) Branch(a Reg, c Cond, b Reg, label string) {
	avo.CMPQ(x.gp(a), x.gp(b))
	jumps := map[Cond]func(operand.Op){Below: avo.JB, NotBelow: avo.JAE, Above: avo.JA, NotAbove: avo.JBE}
	jumps[c](operand.LabelRef(label))
}

func (x *x86) Load(dst Vec, m Mem)  { avo.VMOVUPS(x.mem(m), x.op(dst)) }
func (x *x86) Store(m Mem, v Vec)   { avo.VMOVUPS(x.op(v), x.mem(m)) }
func (x *x86) Splat(dst Vec, m Mem) { avo.VBROADCASTSS(x.mem(m), x.op(dst)) }

func (x *x86) LoadQuads(dst Vec, quad func(i int) Mem) {
	avo.VMOVUPS(x.mem(quad(0)), ymm[dst].AsX())
	for i := 1; i < x.Lanes()/4; i++ {
		if x.wide {
			avo.VINSERTI32X4(operand.U8(i), x.mem(quad(i)), x.op(dst), x.op(dst))
		} else {
			avo.VINSERTI128(operand.U8(i), x.mem(quad(i)), x.op(dst), x.op(dst))
		}
	}
}

var x86Ops = map[Op]func(...operand.Op){
	AddFloat: avo.VADDPS, SubFloat: avo.VSUBPS, MulFloat: avo.VMULPS, DivFloat: avo.VDIVPS,
	Add16: avo.VPADDW, Sub16: avo.VPSUBW, SubFloor16: avo.VPSUBUSW, Max16: avo.VPMAXSW, MulRound16: avo.VPMULHRSW,
	And: avo.VANDPS, AndNot: avo.VANDNPS, Xor: avo.VXORPS,
	ZipLow32: avo.VPUNPCKLDQ, ZipHigh32: avo.VPUNPCKHDQ, ZipLow64: avo.VPUNPCKLQDQ, ZipHigh64: avo.VPUNPCKHQDQ,
}

func (x *x86) Do(op Op, dst, a Vec, b Operand) { x86Ops[op](x.op(b), x.op(a), x.op(dst)) }
func (x *x86) RaiseLow(dst, v Vec)             { avo.VPSLLD(operand.U8(16), x.op(v), x.op(dst)) }
func (x *x86) SpreadLow(dst, v Vec)            { avo.VPSHUFB(x.low, x.op(v), x.op(dst)) }
func (x *x86) SpreadHigh(dst, v Vec)           { avo.VPSHUFB(x.high, x.op(v), x.op(dst)) }

func (x *x86) PackHigh(high, low Vec) {
	if x.wide {
		avo.VPSHUFB(reg.Z31, x.op(low), reg.K1, x.op(high))
		return
	}
	avo.VPSRLD(operand.U8(16), x.op(low), x.op(low))
	avo.VPBLENDW(operand.U8(0x55), x.op(low), x.op(high), x.op(high))
}

func (x *x86) StoreSigns(m Mem, stride Reg, v Vec) {
	signs := avo.GP32()
	if !x.wide {
		avo.VMOVMSKPS(x.op(v), signs)
		avo.MOVB(signs.As8(), x.mem(m))
		return
	}
	avo.VPMOVD2M(x.op(v), reg.K2)
	avo.KMOVW(reg.K2, signs)
	avo.MOVB(signs.As8(), x.mem(m))
	avo.SHRL(operand.U8(8), signs)
	avo.MOVB(signs.As8(), x.mem(m.Base.Plus(stride).At(m.Disp)))
}

func (x *x86) LoadRoute(route Vec, m Mem) {
	x.Load(route, m)
	if x.wide {
		avo.VPMOVD2M(x.op(route), reg.K2)
		avo.KNOTW(reg.K2, reg.K2)
	}
}

func (x *x86) Route(dst, src, route Vec) {
	if x.wide {
		avo.VPERMD(x.op(src), x.op(route), reg.K2, x.op(dst))
		return
	}
	avo.VPERMD(x.op(src), x.op(route), x.op(src))
	avo.VBLENDVPS(x.op(route), x.op(dst), x.op(src), x.op(dst))
}
