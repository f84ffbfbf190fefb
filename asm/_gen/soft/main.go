// Command soft generates the kernels that a stream's reader runs on received values.
// internal/kernel/soft.go says what each computes.
package main

//go:generate go run . -out ../../soft_gen_amd64.s -stubs ../../soft_gen_amd64.go -pkg asm

import (
	"log"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Every kernel works on one or more groups of this many values.
const group = 64

// A width is an instruction set, known by the float32 lanes in its vectors.
type width int

const (
	avx2   width = 8
	avx512 width = 16
)

func main() {
	ConstraintExpr("!purego")
	for _, w := range []width{avx2, avx512} {
		w.loaders()
		w.moments()
		w.scale()
		w.signs()
		w.correlate()
	}
	Generate()
}

func (w width) lanes() int { return int(w) }

func (w width) vector() reg.VecVirtual {
	if w == avx512 {
		return ZMM()
	}
	return YMM()
}

// apply emits an instruction whose result goes to a new vector.
func (w width) apply(instruction func(...Op), operands ...Op) reg.VecVirtual {
	v := w.vector()
	instruction(append(operands, v)...)
	return v
}

func (w width) zero() reg.VecVirtual {
	v := w.vector()
	VXORPS(v, v, v)
	return v
}

func (w width) begin(name, signature string) {
	TEXT(name+map[width]string{avx2: "AVX2", avx512: "AVX512"}[w], NOSPLIT, signature)
	Pragma("noescape")
}

func end() {
	VZEROUPPER()
	RET()
}

func address(parameter string) Mem { return Mem{Base: Load(Param(parameter), GP64())} }

func (w width) splatParameter(name string) reg.VecVirtual {
	parameter, err := Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return w.apply(VBROADCASTSS, parameter.Addr)
}

func (w width) splatBits(pattern uint32) reg.VecVirtual {
	scalar, low := GP32(), XMM()
	MOVL(U32(pattern), scalar)
	VMOVD(scalar, low)
	return w.apply(VBROADCASTSS, low)
}

func (w width) splat(value float32) reg.VecVirtual { return w.splatBits(math.Float32bits(value)) }

// A stride moves a pointer on after each pass of a loop.
type stride struct {
	pointer Mem
	bytes   int
}

// loop emits body, to be run the given number of times for each group.
func loop(passes int, body func(), strides ...stride) {
	count := Load(Param("groups"), GP64())
	if passes > 1 {
		IMUL3Q(U8(passes), count, count)
	}
	Label("pass")
	body()
	for _, s := range strides {
		ADDQ(U32(s.bytes), s.pointer.Base)
	}
	DECQ(count)
	JNZ(LabelRef("pass"))
}

var declared = map[string]Mem{}

// indices returns a read-only table of 32-bit words.
func indices(name string, length int, word func(i int) int) Mem {
	name = "soft" + name
	if table, ok := declared[name]; ok {
		return table
	}
	declared[name] = GLOBL(name, RODATA|NOPTR)
	for i := range length {
		DATA(4*i, U32(word(i)))
	}
	return declared[name]
}
