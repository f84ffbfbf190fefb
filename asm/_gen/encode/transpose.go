package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/bytevec"
)

// A chunk is sixteen bytes of every string. The 128-bit lane q of a vector serves the strings 16q to 16q+15.
type chunk struct {
	rows     Mem
	quarters []Mem // the next string of each 128-bit lane
	stride   reg.Register
}

func (c chunk) nextString() { ADDQ(c.stride, c.quarters[0].Base) }

func (t x86) slice() {
	t.eachChunk("slice", func(c chunk) {
		t.transpose(func(int) reg.VecVirtual {
			v := t.Table(c.quarters[0])
			for q := 1; q < len(c.quarters); q++ {
				if t.Wide() {
					VINSERTI32X4(U8(q), c.quarters[q], v, v)
				} else {
					VINSERTI128(U8(q), c.quarters[q], v, v)
				}
			}
			c.nextString()
			return v
		}, func(row int, v reg.VecVirtual) { t.Move(v, c.rows.Offset(row*t.Bytes)) })
	})
}

func (t x86) join() {
	t.eachChunk("join", func(c chunk) {
		t.transpose(func(row int) reg.VecVirtual { return t.Load(c.rows.Offset(row * t.Bytes)) }, func(_ int, v reg.VecVirtual) {
			for q, to := range c.quarters {
				switch {
				case q == 0:
					VMOVUPS(v.AsX(), to)
				case t.Wide():
					VEXTRACTI32X4(U8(q), v, to)
				default:
					VEXTRACTI128(U8(q), v, to)
				}
			}
			c.nextString()
		})
	})
}

// eachChunk emits a function that runs body on every chunk. The last chunk overlaps the one before,
// so that nothing past a string's end is touched.
func (t x86) eachChunk(name string, body func(chunk)) {
	bytevec.Func(name+t.Name, "rows, strings *byte, stride int")
	rows, strings, stride := bytevec.Param("rows"), bytevec.Param("strings"), bytevec.Param("stride")
	at, last, row, next, stride16, stride48, ahead := GP64(), GP64(), GP64(), GP64(), GP64(), GP64(), GP64()
	XORQ(at, at)
	LEAQ(Mem{Base: stride, Disp: -16}, last)
	IMUL3Q(U32(16), stride, stride16)
	if t.Wide() {
		IMUL3Q(U32(48), stride, stride48)
	}
	IMUL3Q(U32(t.Bytes), stride, ahead)
	ADDQ(strings, ahead)

	Label("chunk")
	CMPQ(at, last)
	CMOVQGT(last, at)
	IMUL3Q(U32(t.Bytes), at, row)
	// The CPU cannot foresee strided access, so fetch the matching part of the next batch.
	for line := 0; line < 16*t.Bytes; line += 64 {
		PREFETCHT1(Mem{Base: ahead, Index: row, Scale: 1, Disp: line})
	}
	ADDQ(rows, row)
	LEAQ(Mem{Base: strings, Index: at, Scale: 1}, next)
	quarters := []Mem{
		{Base: next}, {Base: next, Index: stride16, Scale: 1},
		{Base: next, Index: stride16, Scale: 2}, {Base: next, Index: stride48, Scale: 1},
	}
	body(chunk{Mem{Base: row}, quarters[:t.Bytes/16], stride})
	ADDQ(U8(16), at)
	CMPQ(at, stride)
	JLT(LabelRef("chunk"))
	bytevec.Return()
}

// unpacks holds, for each number of vectors being merged, the instructions that interleave their low and high halves.
var unpacks = map[int][2]bytevec.Instruction{
	2: {VPUNPCKLBW, VPUNPCKHBW}, 4: {VPUNPCKLWD, VPUNPCKHWD}, 8: {VPUNPCKLDQ, VPUNPCKHDQ}, 16: {VPUNPCKLQDQ, VPUNPCKHQDQ},
}

// transpose transposes sixteen by sixteen bytes in each 128-bit lane. It calls load and store in order.
func (t x86) transpose(load func(int) reg.VecVirtual, store func(int, reg.VecVirtual)) {
	first := t.interleave(load, 0, 8)
	spilled := map[int]Mem{}
	if !t.Wide() { // sixteen registers leave none to spare
		for i := 5; i < 8; i++ {
			spilled[i] = AllocLocal(t.Bytes)
			t.Move(first[i], spilled[i])
		}
	}
	for i, second := range t.interleave(load, 8, 8) {
		if slot, ok := spilled[i]; ok {
			first[i] = t.Load(slot)
		}
		for half, unpack := range unpacks[16] {
			store(2*i+half, t.Op(unpack, second, first[i]))
		}
	}
}

// interleave returns the columns of n vectors, in order, 16/n columns to a vector.
func (t x86) interleave(load func(int) reg.VecVirtual, from, n int) []reg.VecVirtual {
	if n == 1 {
		return []reg.VecVirtual{load(from)}
	}
	first, second := t.interleave(load, from, n/2), t.interleave(load, from+n/2, n/2)
	var merged []reg.VecVirtual
	for i := range first {
		for _, unpack := range unpacks[n] {
			merged = append(merged, t.Op(unpack, second[i], first[i]))
		}
	}
	return merged
}
