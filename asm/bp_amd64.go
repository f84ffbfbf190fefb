//go:build !purego

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

var bpAVX2 = bpSIMD{
	lanes: 8, transpose: transposeLanesAVX2, move: moveLanesAVX2,
	fields: [8]bpField{
		{glance2AVX2, update2AVX2, expand2AVX2, decide2AVX2},
		{glance4AVX2, update4AVX2, expand4AVX2, decide4AVX2},
		{glance8AVX2, update8AVX2, expand8AVX2, decide8AVX2},
		{glance16AVX2, update16AVX2, expand16AVX2, decide16AVX2},
		{glance32AVX2, update32AVX2, expand32AVX2, decide32AVX2},
		{glance64AVX2, update64AVX2, expand64AVX2, decide64AVX2},
		{glance128AVX2, update128AVX2, expand128AVX2, decide128AVX2},
		{glance256AVX2, update256AVX2, expand256AVX2, decide256AVX2},
	},
}

var bpAVX512 = bpSIMD{
	lanes: 16, transpose: transposeLanesAVX512, move: moveLanesAVX512,
	fields: [8]bpField{
		{glance2AVX512, update2AVX512, expand2AVX512, decide2AVX512},
		{glance4AVX512, update4AVX512, expand4AVX512, decide4AVX512},
		{glance8AVX512, update8AVX512, expand8AVX512, decide8AVX512},
		{glance16AVX512, update16AVX512, expand16AVX512, decide16AVX512},
		{glance32AVX512, update32AVX512, expand32AVX512, decide32AVX512},
		{glance64AVX512, update64AVX512, expand64AVX512, decide64AVX512},
		{glance128AVX512, update128AVX512, expand128AVX512, decide128AVX512},
		{glance256AVX512, update256AVX512, expand256AVX512, decide256AVX512},
	},
}

func bpKernels(isa ISA) kernel.BP {
	var k kernel.BP
	switch isa {
	case AVX2:
		k = bpAVX2.kernels()
	case AVX512:
		k = bpAVX512.kernels()
	default:
		return bpTwin(1).kernels()
	}
	k.Quantize, k.Parity, k.Extract = quantizeSIMD, paritySIMD, extractSIMD
	return k
}

// quantizeTail[i:] is ones in its last i of sixteen entries.
var quantizeTail = [32]int16{16: 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}

func quantizeSIMD(soft []int16, llrs []float32) (entropy int64) {
	// The sum of this many terms fits in 32 bits.
	const most = 1 << 16
	for len(llrs) > 16 {
		n := min(len(llrs), most)
		_ = soft[n-1]
		entropy += int64(quantizeAVX2(&soft[0], &llrs[0], n-16, &quantizeTail[(n-1)%16+1]))
		soft, llrs = soft[n:], llrs[n:]
	}
	return entropy + quantizeGeneric(soft, llrs)
}

// paritySIMD trusts the offsets in terms, as the update trusts its graph.
func paritySIMD(signs []byte, terms, ends []uint32, keep *[kernel.SignBlock]byte) byte {
	_ = terms[ends[len(ends)-1]-1]
	return foldBytes(parityAVX2(&signs[0], &terms[0], &ends[0], len(ends), &keep[0]))
}

func extractSIMD(packed, signs []byte, lane int, soft []int16) int {
	_, _ = packed[len(soft)/8-1], signs[len(soft)-1]
	return int(extractAVX2(&packed[0], &signs[0], &soft[0], len(soft)/kernel.SignBlock, 7-lane))
}
