package main

import (
	"fmt"

	"github.com/cyclocode/cyclocode/asm/_gen/internal/vector"
)

// inRegisters is the most vectors of one symbol that are worked on without a loop.
const inRegisters = 4

// emitTranspose gathers four rows at a time: 128 bits of each word, turned by two rounds of zips.
func emitTranspose(machine vector.Machine) {
	e, args := begin(machine, "transposeLanes", "rows *uint32", "size int", "words *int16", "starts *uint32")
	rows, words, starts := args[0], args[2], args[3]
	start := e.Reg()
	e.repeat(rows, vector.Below, e.pointer(rows.Plus(args[1])), func() {
		var x [4]vec
		for i := range x {
			x[i] = e.take()
			e.LoadQuads(x[i], func(quad int) mem {
				e.LoadUint32(start, starts.At(4*(4*quad+i)))
				return words.Plus(start)
			})
		}
		for i, zip := range []vector.Op{vector.ZipLow32, vector.ZipHigh32} {
			a, b := e.result(zip, x[0], x[1]), e.result(zip, x[2], x[3])
			even := e.result(vector.ZipLow64, a, b)
			e.Do(vector.ZipHigh64, a, a, b)
			e.Store(rows.At(2*i*e.size), even)
			e.Store(rows.At((2*i+1)*e.size), a)
			e.release(a, b, even)
		}
		e.advance(rows, 4*e.size)
		e.advance(words, 16)
	})
	e.Return()
}

// emitExpand makes beliefs from bits' LLRs, doubling the values known with each bit. It takes two symbols
// at a time, since the LLRs come in pairs.
func emitExpand(machine vector.Machine, m int) {
	e, args := begin(machine, fmt.Sprint("expand", 1<<m), "beliefs *uint32", "size int", "llrs *uint32", "top *uint32")
	beliefs, llrs := args[0], args[2]
	top, zero := e.splatted(args[3].At(0)), e.take()
	e.Do(vector.Xor, zero, top, top)
	symbolSize := e.size << (m - 1)

	symbol := func(belief mem, firstBit int) {
		// costs returns what each value of bit j takes from a belief. The highest bit is sent first.
		costs := func(j int) (ofZero, ofOne vec) {
			bit := firstBit + m - 1 - j
			llr := e.loaded(llrs.At(bit / 2 * e.size))
			[]func(vec, vec){e.SpreadLow, e.SpreadHigh}[bit%2](llr, llr)
			ofOne = e.result(vector.Max16, llr, zero)
			e.Do(vector.Sub16, llr, ofOne, llr)
			return llr, ofOne
		}
		ofZero, first := costs(0)
		e.PackHigh(first, ofZero)
		e.Do(vector.SubFloor16, first, top, first)
		e.release(ofZero)
		known := []vec{first}
		j := 1
		for ; j < m && len(known) < inRegisters; j++ {
			ofZero, ofOne := costs(j)
			for _, v := range known {
				known = append(known, e.result(vector.SubFloor16, v, ofOne))
				e.Do(vector.SubFloor16, v, v, ofZero)
			}
			e.release(ofZero, ofOne)
		}
		for i, v := range known {
			e.Store(belief.At(i*e.size), v)
		}
		e.release(known...)
		for ; j < m; j++ {
			ofZero, ofOne := costs(j)
			count := 1 << (j - 1)
			e.each(belief, count, e.size, func(place mem) {
				v := e.loaded(place)
				w := e.result(vector.SubFloor16, v, ofOne)
				e.Do(vector.SubFloor16, v, v, ofZero)
				e.Store(place, v)
				e.Store(place.At(count*e.size), w)
				e.release(v, w)
			})
			e.release(ofZero, ofOne)
		}
	}
	e.repeat(beliefs, vector.Below, e.pointer(beliefs.Plus(args[1])), func() {
		symbol(beliefs.At(0), 0)
		symbol(beliefs.At(symbolSize), m)
		e.advance(beliefs, 2*symbolSize)
		e.advance(llrs, m*e.size)
	})
	e.Return()
}

// emitDecide takes each bit from the highest down: it compares the best belief of each half
// of the values, and then folds the halves together.
func emitDecide(machine vector.Machine, m int) {
	e, args := begin(machine, fmt.Sprint("decide", 1<<m),
		"signs *byte", "stride int", "beliefs *uint32", "size int", "scratch *float32")
	signs, stride, beliefs, scratch := args[0], args[1], args[2], args[4]

	// compare writes whether the best half of ones beats the best half of zeros.
	compare := func(bit int, zeros, ones vec) {
		a, b := e.take(), e.take()
		e.RaiseLow(a, zeros)
		e.RaiseLow(b, ones)
		e.Do(vector.Max16, a, a, zeros)
		e.Do(vector.Max16, b, b, ones)
		e.Do(vector.Sub16, a, a, b)
		e.StoreSigns(signs.At(bit), stride, a)
		e.release(a, b)
	}
	e.repeat(beliefs, vector.Below, e.pointer(beliefs.Plus(args[3])), func() {
		values, count, bit := beliefs, 1<<(m-1), 0
		for ; count > inRegisters; values, count, bit = scratch, count/2, bit+1 {
			upper := count / 2 * e.size
			zeros, ones := e.loaded(values.At(0)), e.loaded(values.At(upper))
			folded := e.pointer(scratch.At(0))
			e.each(values.At(0), count/4, 2*e.size, func(place mem) {
				for i := range 2 {
					a, b := e.loaded(place.At(i*e.size)), e.loaded(place.At(upper+i*e.size))
					e.Do(vector.Max16, zeros, zeros, a)
					e.Do(vector.Max16, ones, ones, b)
					e.Do(vector.Max16, a, a, b)
					e.Store(folded.At(i*e.size), a)
					e.release(a, b)
				}
				e.advance(folded, 2*e.size)
			})
			compare(bit, zeros, ones)
			e.release(zeros, ones)
		}
		var x []vec
		for i := range count {
			x = append(x, e.loaded(values.At(i*e.size)))
		}
		if count == 4 {
			zeros, ones := e.result(vector.Max16, x[0], x[1]), e.result(vector.Max16, x[2], x[3])
			compare(m-3, zeros, ones)
			e.Do(vector.Max16, x[0], x[0], x[2])
			e.Do(vector.Max16, x[1], x[1], x[3])
		}
		if count >= 2 {
			compare(m-2, x[0], x[1])
			e.Do(vector.Max16, x[0], x[0], x[1])
		}
		lowest := e.take()
		e.RaiseLow(lowest, x[0])
		e.Do(vector.Sub16, lowest, lowest, x[0])
		e.StoreSigns(signs.At(m-1), stride, lowest)
		e.advance(signs, m)
		e.advance(beliefs, e.size<<(m-1))
	})
	e.Return()
}

func emitMove(machine vector.Machine) {
	e, args := begin(machine, "moveLanes", "dst *uint32", "src *uint32", "size int", "route *int32")
	dst, src, route := args[0], args[1], e.take()
	e.LoadRoute(route, args[3].At(0))
	e.repeat(dst, vector.Below, e.pointer(dst.Plus(args[2])), func() {
		for i := range 4 {
			kept, fetched := e.loaded(dst.At(i*e.size)), e.loaded(src.At(i*e.size))
			e.Route(kept, fetched, route)
			e.Store(dst.At(i*e.size), kept)
		}
		e.advance(dst, 4*e.size)
		e.advance(src, 4*e.size)
	})
	e.Return()
}
