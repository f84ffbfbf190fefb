package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (w width) moments() {
	w.begin("moments", "func(values *float32, groups int) (sum, magnitude, energy float32)")
	values := address("values")
	var sums, magnitudes, energies [4]reg.VecVirtual
	for i := range sums {
		sums[i], magnitudes[i], energies[i] = w.zero(), w.zero(), w.zero()
	}
	unsigned := w.splatBits(1<<31 - 1)
	loop(1, func() {
		for i := range group / w.lanes() {
			v := w.apply(VMOVUPS, values.Offset(4*i*w.lanes()))
			VADDPS(v, sums[i%4], sums[i%4])
			VADDPS(w.apply(VANDPS, unsigned, v), magnitudes[i%4], magnitudes[i%4])
			VFMADD231PS(v, v, energies[i%4])
		}
	}, stride{values, 4 * group})
	sum, magnitude, energy := w.total(sums), w.total(magnitudes), w.total(energies)
	// Store emits SSE instructions, which are slow while the upper halves are in use.
	VZEROUPPER()
	Store(sum, Return("sum"))
	Store(magnitude, Return("magnitude"))
	Store(energy, Return("energy"))
	RET()
}

// total adds every lane of four vectors.
func (w width) total(parts [4]reg.VecVirtual) reg.Register {
	v := w.apply(VADDPS, w.apply(VADDPS, parts[0], parts[1]), w.apply(VADDPS, parts[2], parts[3]))
	high := YMM()
	if w == avx512 {
		VEXTRACTF32X8(U8(1), v, high)
		VADDPS(high, v.AsY(), v.AsY())
	}
	VEXTRACTF128(U8(1), v.AsY(), high.AsX())
	VADDPS(high.AsX(), v.AsX(), v.AsX())
	VHADDPS(v.AsX(), v.AsX(), v.AsX())
	VHADDPS(v.AsX(), v.AsX(), v.AsX())
	return v.AsX()
}

func (w width) scale() {
	// A left shift by this much makes packed bit i of a little-endian word its sign.
	toSign := indices("ToSign", 32, func(i int) int { return 31 - (i ^ 7) })

	w.begin("scaleSoft", "func(values *float32, flips *byte, groups int, gain float32)")
	values, flips := address("values"), address("flips")
	gain, signBit := w.splatParameter("gain"), w.splatBits(1<<31)
	loop(group/32, func() {
		word := w.apply(VPBROADCASTD, flips)
		for at := 0; at < 4*32; at += 4 * w.lanes() {
			flip := w.apply(VANDPS, signBit, w.apply(VPSLLVD, toSign.Offset(at), word))
			VMOVUPS(w.apply(VXORPS, flip, w.apply(VMULPS, values.Offset(at), gain)), values.Offset(at))
		}
	}, stride{values, 4 * 32}, stride{flips, 4})
	end()
}

func (w width) signs() {
	// A mask has its first lane in the low bit, and a packed byte has it in the high bit.
	reversal := indices("Reversal", 16, func(i int) int { return i ^ 7 })

	w.begin("signs", "func(bits *byte, values *float32, groups int)")
	bits, values, order := address("bits"), address("values"), w.apply(VMOVUPS, reversal)
	loop(1, func() {
		for at := 0; at < group; at += w.lanes() {
			v := w.apply(VPERMPS, values.Offset(4*at), order)
			if w == avx512 {
				mask := K()
				VPMOVD2M(v, mask)
				KMOVW(mask, bits.Offset(at/8))
			} else {
				storeMask(v, bits.Offset(at/8))
			}
		}
	}, stride{values, 4 * group}, stride{bits, group / 8})
	end()
}

// storeMask writes the sign bits of eight lanes as a byte.
func storeMask(v reg.VecVirtual, dst Mem) {
	mask := GP32()
	VMOVMSKPS(v, mask)
	MOVB(mask.As8(), dst)
}
