package asm

import (
	"math"
	"math/bits"

	"github.com/cyclocode/cyclocode/internal/kernel"
)

// bpTwin is the plain Go form of the kernels for vectors of that many lanes. On its own, it runs with one.
type bpTwin int

func (lanes bpTwin) kernels() kernel.BP {
	return kernel.BP{
		Lanes: int(lanes), Update: lanes.update, Transpose: lanes.transpose, Expand: lanes.expand, Decide: lanes.decide,
		Move: lanes.move, Quantize: quantizeGeneric, Parity: parityGeneric, Extract: extractGeneric,
	}
}

func (lanes bpTwin) update(g *kernel.Graph, from, to int, beliefs, messages []uint32, scratch []float32, a *kernel.Arithmetic) {
	for lane := range int(lanes) {
		u := laneUpdate{
			Graph: g, Arithmetic: a, q: 1 << g.M, lanes: int(lanes), beliefs: beliefs[lane:], neutral: uint16(a.Neutral),
		}
		if messages != nil {
			u.messages, u.keep = messages[lane:], a.Keep[lane]
			u.neutral &^= uint16(u.keep)
		}
		u.gathered, u.scattered, u.slots = scratch[:u.q], scratch[u.q:2*u.q], scratch[2*u.q:]
		step := 1
		if g.Woven {
			step = g.RowsPerCall()
		}
		for row := from; row < to; row += step {
			u.weave(row, min(row+step, to))
		}
	}
}

// A laneUpdate is the check-node update of one word. The conversions to float32 keep products from being fused.
type laneUpdate struct {
	*kernel.Graph
	*kernel.Arithmetic
	q, lanes          int
	beliefs, messages []uint32
	keep              uint32
	neutral           uint16

	gathered, scattered []float32 // the running products of the two walks, in the check's order
	slots               []float32 // for each edge, its spectrum and the product that the first walk met it with
}

// weave walks along each row twice, in opposite directions, so that every edge meets the product of the spectra
// on either side of it. A row's second walk goes in step with the next row's first.
func (u *laneUpdate) weave(from, to int) {
	weight := u.FirstEdge(from+1) - u.FirstEdge(from)
	for row := from; row <= to; row++ {
		for a := range u.q {
			u.gathered[a], u.scattered[a] = 1, 1
		}
		u.gathered[0] = u.Uniform
		edges := u.FirstEdge(from) + (row-from)*weight
		for i := range weight {
			if (row-from)%2 == 1 {
				i = weight - 1 - i
			}
			slot := u.slots[2*u.q*i:][:2*u.q]
			if row > from {
				u.scatter(edges-weight+i, slot[:u.q], slot[u.q:])
			}
			if row < to {
				u.gather(edges+i, slot[:u.q], slot[u.q:])
			}
		}
	}
}

// firstCarried is 1 up to GF(8), where entry 0 of a spectrum is taken as exactly 1.
func (u *laneUpdate) firstCarried() int { return min(8/u.q, 1) }

// turned returns entry a of a symbol's spectrum within a product.
func (u *laneUpdate) turned(product []float32, turns []uint16, a int) *float32 {
	return &product[turns[u.TurnIndex(a)]>>(2+bits.TrailingZeros(uint(u.lanes)))]
}

func (u *laneUpdate) gather(edge int, spectrum, before []float32) {
	u.unpack(spectrum, edge)
	transformUp(spectrum)
	normalise(spectrum)
	turns := u.Turns[u.Edges[edge].Turns/2:]
	for a := u.firstCarried(); a < u.q; a++ {
		p := u.turned(u.gathered, turns, a)
		before[a], *p = *p, *p*spectrum[a]
	}
}

// scatter makes the message in the place of the first walk's product.
func (u *laneUpdate) scatter(edge int, spectrum, message []float32) {
	turns := u.Turns[u.Edges[edge].Turns/2:]
	for a := u.firstCarried(); a < u.q; a++ {
		p := u.turned(u.scattered, turns, a)
		message[a], *p = float32(*p*message[a]), *p*spectrum[a]
	}
	if u.firstCarried() == 1 {
		message[0] = u.Uniform
	}
	transformDown(message)
	u.deliver(message, edge)
}

func normalise(spectrum []float32) {
	if len(spectrum) == 2 {
		spectrum[1] /= spectrum[0]
		return
	}
	scale := 1 / spectrum[0]
	for a := range spectrum {
		spectrum[a] = float32(spectrum[a] * scale)
	}
}

func butterflies(x []float32, half int) {
	for block := 0; block < len(x); block += 2 * half {
		low, high := x[block:][:half], x[block+half:][:half]
		for i, a := range low {
			low[i], high[i] = a+high[i], a-high[i]
		}
	}
}

// transformUp is the Walsh-Hadamard transform. transformDown is too, with the stages in reverse.
func transformUp(x []float32) {
	for half := 1; half < len(x); half *= 2 {
		butterflies(x, half)
	}
}

func transformDown(x []float32) {
	for half := len(x) / 2; half > 0; half /= 2 {
		butterflies(x, half)
	}
}

// unpack reads an edge's beliefs, less its stored message. The odd value keeps the even one in its low bits.
func (u *laneUpdate) unpack(x []float32, edge int) {
	beliefs := u.beliefs[u.Edges[edge].Beliefs/4:]
	for i := range u.q / 2 {
		pair := beliefs[i*u.lanes]
		if u.messages != nil {
			old := u.messages[(edge*u.q/2+i)*u.lanes] & u.keep
			pair = joinHalves(subFloor(uint16(pair), uint16(old)), subFloor(uint16(pair>>16), uint16(old>>16)))
			beliefs[i*u.lanes] = pair
		}
		x[2*i], x[2*i+1] = math.Float32frombits(pair<<16), math.Float32frombits(pair)
	}
}

func (u *laneUpdate) deliver(x []float32, edge int) {
	beliefs := u.beliefs[u.Edges[edge].Beliefs/4:]
	for i := range u.q / 2 {
		even, odd := u.attenuated(x[2*i]), u.attenuated(x[2*i+1])
		if u.messages != nil {
			even, odd = subFloor(even, uint16(u.Lowest)), subFloor(odd, uint16(u.Lowest))
			u.messages[(edge*u.q/2+i)*u.lanes] = joinHalves(even, odd)
		}
		pair := &beliefs[i*u.lanes]
		*pair = joinHalves(subFloor(uint16(*pair)+even, u.neutral), subFloor(uint16(*pair>>16)+odd, u.neutral))
	}
}

func (u *laneUpdate) attenuated(x float32) uint16 {
	return uint16(mulRound(int16(math.Float32bits(x)>>16), int16(u.Attenuation)))
}

func mulRound(a, b int16) int16          { return int16((int32(a)*int32(b) + 1<<14) >> 15) }
func subFloor(a, b uint16) uint16        { return uint16(max(int32(a)-int32(b), 0)) }
func joinHalves(low, high uint16) uint32 { return uint32(low) | uint32(high)<<16 }
