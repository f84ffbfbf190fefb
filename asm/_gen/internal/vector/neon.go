package vector

import (
	"fmt"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/arm64"
)

// Registers that neon keeps for itself, within one operation.
const (
	spare, otherSpare       arm64.R = 25, 26
	spareVec, otherSpareVec arm64.V = 30, 31
)

// neon emits a function once it is whole, when its general registers can be allotted.
type neon struct {
	file  *arm64.File
	steps []func()
	lives lifetimes
	real  map[Reg]arm64.R
}

// NEON returns the machine with four lanes. It writes to file.
func NEON(file *arm64.File) Machine { return &neon{file: file} }

func (n *neon) Lanes() int      { return 4 }
func (n *neon) FlushDenormals() {}
func (n *neon) Reg() Reg        { return n.lives.add() }

// step queues instructions that use some general registers.
func (n *neon) step(emit func(), uses ...Reg) {
	n.lives.use(len(n.steps), uses...)
	n.steps = append(n.steps, emit)
}

func (n *neon) Func(name string, args ...string) []Reg {
	n.steps, n.lives = nil, lifetimes{labels: map[string]int{}}
	loaded := make([]Reg, len(args))
	for i := range loaded {
		loaded[i] = n.Reg()
	}
	n.step(func() { n.file.Func(name+"NEON", args...) }, loaded...)
	return loaded
}

func (n *neon) Return() {
	n.real = n.lives.allot()
	for _, emit := range n.steps {
		emit()
	}
	n.file.Op("RET")
}

// access queues instructions that use an address. Any index is added beforehand.
func (n *neon) access(m Mem, emit func(base arm64.R), uses ...Reg) {
	n.step(func() {
		base := n.real[m.Base]
		if m.Index != 0 {
			n.file.Op("ADD", n.real[m.Index], base, spare)
			base = spare
		}
		emit(base)
	}, append(uses, m.Base, m.Index)...)
}

func (n *neon) Address(dst Reg, m Mem) {
	n.access(m, func(base arm64.R) { n.file.Op("ADD", m.Disp, base, n.real[dst]) }, dst)
}

func (n *neon) LoadUint32(dst Reg, m Mem) {
	n.access(m, func(base arm64.R) { n.file.Op("MOVWU", base.At(m.Disp), n.real[dst]) }, dst)
}

func (n *neon) LoadUint64(dst Reg, m Mem) {
	n.access(m, func(base arm64.R) { n.file.Op("MOVD", base.At(m.Disp), n.real[dst]) }, dst)
}

func (n *neon) StoreUint64(m Mem, src Reg) {
	n.access(m, func(base arm64.R) { n.file.Op("MOVD", n.real[src], base.At(m.Disp)) }, src)
}

func (n *neon) Prefetch(m Mem) {
	n.access(m, func(base arm64.R) { n.file.Op("PRFM", base.At(m.Disp), "PLDL2KEEP") })
}

func (n *neon) Extract16(dst, src Reg, quarter int) {
	n.step(func() { n.file.Op("UBFX", 16*quarter, n.real[src], 16, n.real[dst]) }, dst, src)
}

func (n *neon) Label(name string) {
	n.lives.labels[name] = len(n.steps)
	n.step(func() { n.file.Label(name) })
}

func (n *neon) Branch(a Reg, c Cond, b Reg, label string) {
	n.step(func() {
		n.file.Op("CMP", n.real[b], n.real[a])
		n.file.Op(map[Cond]string{Below: "BLO", NotBelow: "BHS", Above: "BHI", NotAbove: "BLS"}[c], label)
	}, a, b)
	n.lives.jump(len(n.steps)-1, label)
}

func quadword(v Vec) string { return fmt.Sprint("F", int(v)) }

func (n *neon) Load(dst Vec, m Mem) {
	n.access(m, func(base arm64.R) { n.file.Op("FMOVQ", base.At(m.Disp), quadword(dst)) })
}

func (n *neon) Store(m Mem, v Vec) {
	n.access(m, func(base arm64.R) { n.file.Op("FMOVQ", quadword(v), base.At(m.Disp)) })
}

func (n *neon) Splat(dst Vec, m Mem) {
	n.access(m, func(base arm64.R) {
		if m.Disp != 0 {
			n.file.Op("ADD", m.Disp, base, spare)
			base = spare
		}
		n.file.Op("VLD1R", base.At(0), "["+arm64.V(dst).As("S4")+"]")
	})
}

func (n *neon) LoadQuads(dst Vec, quad func(i int) Mem) { n.Load(dst, quad(0)) }

// An encoding with no bits is one that the assembler knows.
var neonOps = map[Op]arm64.Encoding{
	AddFloat:   {Mnemonic: "VFADD", Arrangement: "S4", Bits: 0x4e20d400},
	SubFloat:   {Mnemonic: "VFSUB", Arrangement: "S4", Bits: 0x4ea0d400},
	MulFloat:   {Mnemonic: "VFMUL", Arrangement: "S4", Bits: 0x6e20dc00},
	DivFloat:   {Mnemonic: "VFDIV", Arrangement: "S4", Bits: 0x6e20fc00},
	Add16:      {Mnemonic: "VADD", Arrangement: "H8"},
	Sub16:      {Mnemonic: "VSUB", Arrangement: "H8"},
	SubFloor16: {Mnemonic: "VUQSUB", Arrangement: "H8", Bits: 0x6e602c00},
	Max16:      {Mnemonic: "VSMAX", Arrangement: "H8", Bits: 0x4e606400},
	MulRound16: {Mnemonic: "VSQRDMULH", Arrangement: "H8", Bits: 0x6e60b400},
	And:        {Mnemonic: "VAND", Arrangement: "B16"},
	AndNot:     {Mnemonic: "VBIC", Arrangement: "B16", Bits: 0x4e601c00},
	Xor:        {Mnemonic: "VEOR", Arrangement: "B16"},
	ZipLow32:   {Mnemonic: "VZIP1", Arrangement: "S4"},
	ZipHigh32:  {Mnemonic: "VZIP2", Arrangement: "S4"},
	ZipLow64:   {Mnemonic: "VZIP1", Arrangement: "D2"},
	ZipHigh64:  {Mnemonic: "VZIP2", Arrangement: "D2"},
}

func (n *neon) Do(op Op, dst, a Vec, b Operand) {
	second, inRegister := b.(Vec)
	if !inRegister {
		second = Vec(spareVec)
		n.Load(second, b.(Mem))
	}
	if op == AndNot {
		a, second = second, a
	}
	n.combine(neonOps[op], dst, a, second)
}

func (n *neon) combine(e arm64.Encoding, dst, a, b Vec) {
	n.step(func() {
		if e.Bits != 0 {
			n.file.Word(e, arm64.V(b), arm64.V(a), arm64.V(dst))
			return
		}
		n.file.Op(e.Mnemonic, arm64.V(b).As(e.Arrangement), arm64.V(a).As(e.Arrangement), arm64.V(dst).As(e.Arrangement))
	})
}

var (
	lowHalves  = arm64.Encoding{Mnemonic: "VTRN1", Arrangement: "H8"}
	highHalves = arm64.Encoding{Mnemonic: "VTRN2", Arrangement: "H8"}
)

func (n *neon) SpreadLow(dst, v Vec)   { n.combine(lowHalves, dst, v, v) }
func (n *neon) SpreadHigh(dst, v Vec)  { n.combine(highHalves, dst, v, v) }
func (n *neon) PackHigh(high, low Vec) { n.combine(highHalves, high, low, high) }

func (n *neon) RaiseLow(dst, v Vec) {
	n.step(func() { n.file.Op("VSHL", 16, arm64.V(v).As("S4"), arm64.V(dst).As("S4")) })
}

func (n *neon) StoreSigns(m Mem, _ Reg, v Vec) {
	signs := arm64.V(v)
	n.step(func() {
		n.file.Op("VUSHR", 31, signs.As("S4"), signs.As("S4"))
		n.file.Op("VUSRA", 31, signs.As("D2"), signs.As("D2"))
		n.file.Op("VMOV", signs.As("D[0]"), otherSpare)
		n.file.Op("VMOV", signs.As("D[1]"), spare)
		n.file.Op("ORR", spare.String()+"<<2", otherSpare)
	})
	n.access(m, func(base arm64.R) { n.file.Op("MOVB", otherSpare, base.At(m.Disp)) })
}

// LoadRoute makes each lane's number into the numbers of its bytes. Those of −1 are out of range, as VTBX wants.
func (n *neon) LoadRoute(route Vec, m Mem) {
	n.Load(route, m)
	n.step(func() {
		r := arm64.V(route)
		n.splatConstant(spareVec, 0x04040404)
		n.splatConstant(otherSpareVec, 0x03020100)
		n.file.Word(arm64.Encoding{Mnemonic: "VMUL", Arrangement: "S4", Bits: 0x4ea09c00}, spareVec, r, r)
		n.file.Op("VADD", otherSpareVec.As("S4"), r.As("S4"), r.As("S4"))
	})
}

func (n *neon) splatConstant(dst arm64.V, lane int) {
	n.file.Op("MOVW", lane, spare)
	n.file.Op("VDUP", spare, dst.As("S4"))
}

func (n *neon) Route(dst, src, route Vec) {
	n.step(func() { n.file.Op("VTBX", arm64.V(route), arm64.V(src).List(1), arm64.V(dst)) })
}
