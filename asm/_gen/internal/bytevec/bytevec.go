// Package bytevec emits, through avo, the operations on vectors of bytes that differ between AVX2 and AVX-512.
package bytevec

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A Target is an instruction set.
type Target struct {
	Name  string
	Bytes int // in a vector
}

// Targets lists the instruction sets of amd64.
var Targets = []Target{{"AVX2", 32}, {"AVX512", 64}}

// An Instruction is one of avo's, with the destination last.
type Instruction = func(...operand.Op)

// Wide reports whether the target is AVX-512.
func (t Target) Wide() bool { return t.Bytes == 64 }

// Op emits an instruction into a new register.
func (t Target) Op(instruction Instruction, operands ...operand.Op) reg.VecVirtual {
	result := build.YMM()
	if t.Wide() {
		result = build.ZMM()
	}
	instruction(append(operands, result)...)
	return result
}

func (t Target) pick(narrow, wide Instruction) Instruction {
	if t.Wide() {
		return wide
	}
	return narrow
}

// Load returns the vector at from.
func (t Target) Load(from operand.Op) reg.VecVirtual { return t.Op(t.Move, from) }

// Move copies a vector to or from memory.
func (t Target) Move(o ...operand.Op) {
	t.pick(func(o ...operand.Op) { build.VMOVDQU(o[0], o[1]) }, build.VMOVDQU64)(o...)
}

// Table returns the 16 bytes at from in every 128-bit lane, as VPSHUFB wants them.
func (t Target) Table(from operand.Mem) reg.VecVirtual {
	return t.Op(t.pick(func(o ...operand.Op) { build.VBROADCASTI128(o[0], o[1]) }, build.VBROADCASTI32X4), from)
}

// And emits a bitwise and.
func (t Target) And(o ...operand.Op) { t.pick(three(build.VPAND), build.VPANDQ)(o...) }

// Xor emits a bitwise exclusive or.
func (t Target) Xor(o ...operand.Op) { t.pick(three(build.VPXOR), build.VPXORQ)(o...) }

func three(instruction func(a, b, c operand.Op)) Instruction {
	return func(o ...operand.Op) { instruction(o[0], o[1], o[2]) }
}

// Add2 emits sum ^= a ^ b. Only b may be in memory.
func (t Target) Add2(a, b, sum operand.Op) {
	if t.Wide() {
		build.VPTERNLOGQ(operand.U8(0x96), b, a, sum)
		return
	}
	t.Xor(a, sum, sum)
	t.Xor(b, sum, sum)
}

// Splat returns a vector with value in every 32-bit lane.
func (t Target) Splat(value uint32) reg.VecVirtual {
	scalar, x := build.GP32(), build.XMM()
	build.MOVL(operand.U32(value), scalar)
	build.VMOVD(scalar, x)
	return t.Op(build.VPBROADCASTD, x)
}

// NibbleMask returns a vector of 0x0f.
func (t Target) NibbleMask() reg.VecVirtual { return t.Splat(0x0f0f0f0f) }

// Nibbles returns the low and the high nibble of each byte.
func (t Target) Nibbles(x, mask operand.Op) (low, high reg.VecVirtual) {
	return t.Op(t.And, mask, x), t.Op(t.And, mask, t.Op(build.VPSRLW, operand.U8(4), x))
}

// Affine returns each byte of x times a bit matrix. It needs GFNI.
func (t Target) Affine(matrix, x operand.Op) reg.VecVirtual {
	return t.Op(build.VGF2P8AFFINEQB, operand.U8(0), matrix, x)
}

// Func starts a function whose pointers do not escape.
func Func(name, parameters string) {
	build.TEXT(name, build.NOSPLIT, "func("+parameters+")")
	build.Pragma("noescape")
}

// Param loads a parameter.
func Param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// Pointer loads a parameter, and returns the memory that it points to.
func Pointer(name string) operand.Mem { return operand.Mem{Base: Param(name)} }

// Advance moves pointers on by some bytes.
func Advance(bytes int, pointers ...operand.Mem) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(bytes), p.Base)
	}
}

// Repeat emits a loop that runs body until counter, which must be positive, has been counted down to zero.
func Repeat(label string, counter reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(counter)
	build.JNZ(operand.LabelRef(label))
}

// Return ends a function.
func Return() {
	build.VZEROUPPER()
	build.RET()
}
