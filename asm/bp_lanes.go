package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

// The twins of the kernels that take words into lanes and out of them.

func (lanes bpTwin) transpose(rows []uint32, words []int16, starts *[kernel.MaxLanes]uint32) {
	for lane, start := range starts[:lanes] {
		word := words[start/2:]
		for row := range len(rows) / int(lanes) {
			rows[row*int(lanes)+lane] = joinHalves(uint16(word[2*row]), uint16(word[2*row+1]))
		}
	}
}

func (lanes bpTwin) expand(m int, beliefs, soft []uint32, top *uint32) {
	var levels [256]uint16
	width, pairs := int(lanes), 1<<(m-1)
	for symbol := range len(beliefs) / (width * pairs) {
		for lane := range width {
			levels[0] = uint16(*top)
			for j := range m {
				bit := symbol*m + m - 1 - j
				llr := int16(soft[bit/2*width+lane] >> (bit % 2 * 16))
				for a, level := range levels[:1<<j] {
					levels[a], levels[a+1<<j] = subFloor(level, uint16(max(-llr, 0))), subFloor(level, uint16(max(llr, 0)))
				}
			}
			for i := range pairs {
				beliefs[(symbol*pairs+i)*width+lane] = joinHalves(levels[2*i], levels[2*i+1])
			}
		}
	}
}

func (lanes bpTwin) decide(m int, signs []byte, stride int, beliefs []uint32, _ []float32) {
	var levels [256]int16
	width, pairs := int(lanes), 1<<(m-1)
	for symbol := range len(beliefs) / (width * pairs) {
		for lane := range width {
			for i := range pairs {
				pair := beliefs[(symbol*pairs+i)*width+lane]
				levels[2*i], levels[2*i+1] = int16(pair), int16(pair>>16)
			}
			bits := signs[lane/8*stride+symbol*m:][:m]
			if lane%8 == 0 {
				clear(bits)
			}
			for j := range bits {
				half := pairs >> j
				zeros, ones := levels[0], levels[half]
				for a, level := range levels[:half] {
					zeros, ones, levels[a] = max(zeros, level), max(ones, levels[half+a]), max(level, levels[half+a])
				}
				bits[j] |= byte(uint16(zeros-ones)>>15) << (lane % 8)
			}
		}
	}
}

func (lanes bpTwin) move(dst, src []uint32, route *[kernel.MaxLanes]int32) {
	for lane, from := range route[:lanes] {
		for at := 0; from >= 0 && at < len(dst); at += int(lanes) {
			dst[at+lane] = src[at+int(from)]
		}
	}
}
