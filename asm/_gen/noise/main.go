// Command noise generates the kernels of the simulated channel. Their Go twins in asm/noise.go explain the arithmetic.
package main

//go:generate go run . -out ../../noise_gen_amd64.s -stubs ../../noise_gen_amd64.go -pkg asm

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const groupBytes = 128

// A target is an instruction set.
type target struct {
	name  string
	bytes int // in a vector
}

func main() {
	ConstraintExpr("!purego")
	for _, t := range []target{{"AVX2", 32}, {"AVX512", 64}} {
		t.uniform()
		t.normal()
		t.antipodal()
	}
	Generate()
}

func (t target) wide() bool { return t.bytes == 64 }

func (t target) vector() reg.VecVirtual {
	if t.wide() {
		return ZMM()
	}
	return YMM()
}

// op emits an instruction into a new register. Operands are in the order of the Go assembler, so b - a is op(VSUBPS, a, b).
func (t target) op(instruction func(...Op), operands ...Op) reg.VecVirtual {
	result := t.vector()
	instruction(append(operands, result)...)
	return result
}

var tables = map[string]Mem{}

// table returns read-only 32-bit words, declaring them on first use.
func table(name string, length int, word func(i int) uint32) Mem {
	if _, ok := tables[name]; !ok {
		tables[name] = GLOBL(name, RODATA|NOPTR)
		for i := 0; i < length; i += 2 {
			DATA(4*i, U64(uint64(word(i+1))<<32|uint64(word(i))))
		}
	}
	return tables[name]
}

// word returns a vector in memory with the same value in every lane.
func word(value uint32) Mem {
	return table(fmt.Sprintf("noise%08x", value), 16, func(int) uint32 { return value })
}

func float(value float32) Mem { return word(math.Float32bits(value)) }

// eachGroup emits a loop over the parameter "groups", which is at least 1.
func eachGroup(label string, body func()) {
	groups := Load(Param("groups"), GP64())
	Label(label)
	body()
	DECQ(groups)
	JNZ(LabelRef(label))
}

func finish() {
	VZEROUPPER()
	RET()
}

func pointer(name string) Mem { return Mem{Base: Load(Param(name), GP64())} }

func (t target) broadcast(instruction func(...Op), name string) reg.VecVirtual {
	parameter, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return t.op(instruction, parameter.Addr)
}

func (t target) antipodal() {
	// Shifts that bring each of 32 packed bits, loaded as a little-endian word, to the sign.
	shifts := table("noiseShifts", 32, func(i int) uint32 { return uint32(24 - i/8*8 + i%8) })

	TEXT("antipodal"+t.name, NOSPLIT, "func(values *float32, bits *byte, groups int, mean, deviation float32)")
	Pragma("noescape")
	values, bits := pointer("values"), pointer("bits")
	mean, deviation := t.broadcast(VBROADCASTSS, "mean"), t.broadcast(VBROADCASTSS, "deviation")
	eachGroup("group", func() {
		packed := t.op(VPBROADCASTD, bits)
		for at := 0; at < groupBytes; at += t.bytes {
			sign := t.op(VANDPS, word(1<<31), t.op(VPSLLVD, shifts.Offset(at), packed))
			noise := t.op(VMULPS, values.Offset(at), deviation)
			VMOVUPS(t.op(VADDPS, t.op(VXORPS, sign, mean), noise), values.Offset(at))
		}
		ADDQ(U32(groupBytes), values.Base)
		ADDQ(U8(4), bits.Base)
	})
	finish()
}
