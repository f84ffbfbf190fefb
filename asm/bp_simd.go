//go:build !purego && (amd64 || arm64)

package asm

import "github.com/cyclocode/cyclocode/internal/kernel"

type updateFunc func(beliefs, messages *uint32, scratch *float32, row, lastRow, edges *uint32, turns *uint16, arithmetic *float32)

// A bpField is the assembly for one field on one instruction set.
type bpField struct {
	glance, update updateFunc
	expand         func(beliefs *uint32, size int, llrs, top *uint32)
	decide         func(signs *byte, stride int, beliefs *uint32, size int, scratch *float32)
}

// bpSIMD checks lengths, and then enters the assembly.
type bpSIMD struct {
	lanes     int
	fields    [8]bpField
	transpose func(rows *uint32, size int, words *int16, starts *uint32)
	move      func(dst, src *uint32, size int, route *int32)
}

// kernels leaves those that run along a word to the twins.
func (s *bpSIMD) kernels() kernel.BP {
	k := bpTwin(s.lanes).kernels()
	k.Update, k.Transpose, k.Expand, k.Decide, k.Move = s.update, s.transposeWords, s.expand, s.decide, s.moveLanes
	return k
}

func (s *bpSIMD) update(g *kernel.Graph, from, to int, beliefs, messages []uint32, scratch []float32, a *kernel.Arithmetic) {
	_ = scratch[g.ScratchVectors()*s.lanes-1]
	run, stored, perEdge := s.fields[g.M-1].glance, (*uint32)(nil), s.lanes<<(g.M-1)
	for step := g.RowsPerCall(); from < to; from += step {
		end := min(from+step, to)
		if messages != nil {
			run, stored = s.fields[g.M-1].update, &messages[g.FirstEdge(from)*perEdge : g.FirstEdge(end)*perEdge : len(messages)][0]
		}
		run(&beliefs[0], stored, &scratch[0], &g.Bounds[from*g.Classes()], &g.Bounds[end*g.Classes()],
			&g.Edges[0].Beliefs, &g.Turns[0], &a.One)
	}
}

func (s *bpSIMD) transposeWords(rows []uint32, words []int16, starts *[kernel.MaxLanes]uint32) {
	last := 2*len(rows)/s.lanes - 1
	for _, start := range starts[:s.lanes] {
		_ = words[int(start/2)+last]
	}
	s.transpose(&rows[0], 4*len(rows), &words[0], &starts[0])
}

func (s *bpSIMD) expand(m int, beliefs, soft []uint32, top *uint32) {
	_ = soft[len(beliefs)>>m*m-1]
	s.fields[m-1].expand(&beliefs[0], 4*len(beliefs), &soft[0], top)
}

func (s *bpSIMD) decide(m int, signs []byte, stride int, beliefs []uint32, scratch []float32) {
	_, _ = signs[(s.lanes-1)/8*stride+len(beliefs)>>(m-1)/s.lanes*m-1], scratch[s.lanes<<m-1]
	s.fields[m-1].decide(&signs[0], stride, &beliefs[0], 4*len(beliefs), &scratch[0])
}

func (s *bpSIMD) moveLanes(dst, src []uint32, route *[kernel.MaxLanes]int32) {
	_ = src[len(dst)-1]
	s.move(&dst[0], &src[0], 4*len(dst), &route[0])
}
