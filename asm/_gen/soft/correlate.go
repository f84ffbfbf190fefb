package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are kernel.Marker and kernel.MarkerSlack; the tests against the Go twin keep them equal.
const (
	marker      uint64 = 0x373c4e5fe11628b2
	markerSlack        = 1 + 1.0/(1<<14)
)

// A window sums, for a vector of neighbouring starts, the values under the marker's zeros and under its ones.
type window struct {
	byBit  [2]reg.VecVirtual
	energy reg.VecVirtual
}

// correlate works on four vectors of starts at once: their windows overlap, so they share most loads
// and most of their energy.
func (w width) correlate() {
	w.begin("correlate", "func(hits *uint64, values *float32, groups int, threshold float32)")
	hits, values := address("hits"), address("values")
	var windows [4]window
	starts := len(windows) * w.lanes()
	last := starts - w.lanes()

	loop(group/starts, func() {
		for i := range windows {
			windows[i] = window{[2]reg.VecVirtual{w.zero(), w.zero()}, w.zero()}
		}
		shared := [2]reg.VecVirtual{w.zero(), w.zero()}
		for phase := range w.lanes() {
			for at := phase; at < last+64; at += w.lanes() {
				v := w.apply(VMOVUPS, values.Offset(4*at))
				inAll := at >= last && at < 64
				if inAll {
					VFMADD231PS(v, v, shared[at/w.lanes()%2])
				}
				for i, sums := range windows {
					tap := at - i*w.lanes()
					if tap < 0 || tap >= 64 {
						continue
					}
					sum := sums.byBit[marker>>(63-tap)&1]
					VADDPS(v, sum, sum)
					if !inAll {
						VFMADD231PS(v, v, sums.energy)
					}
				}
			}
		}
		VADDPS(shared[1], shared[0], shared[0])
		for i, sums := range windows {
			VADDPS(shared[0], sums.energy, sums.energy)
			w.judge(sums, hits.Offset(i*w.lanes()/8))
		}
	}, stride{values, 4 * starts}, stride{hits, starts / 8})
	end()
}

// judge stores a bit for each start: whether dot² > threshold·(64·energy − sum²).
func (w width) judge(sums window, dst Mem) {
	zeros, ones, bound := sums.byBit[0], sums.byBit[1], sums.energy
	VMULPS(w.splat(64*markerSlack), bound, bound)
	sum := w.apply(VADDPS, ones, zeros)
	VFNMADD231PS(sum, sum, bound)
	VMULPS(w.splatParameter("threshold"), bound, bound)
	dot := w.apply(VSUBPS, ones, zeros)
	VMULPS(dot, dot, dot)
	if w == avx512 {
		mask := K()
		VCMPPS(greater, bound, dot, mask)
		KMOVW(mask, dst)
		return
	}
	storeMask(w.apply(VCMPPS, greater, bound, dot), dst)
}
