package stream

import (
	"io"
	"slices"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/internal/repair"
)

// A part is one group of frames on its way out. Parts can be encoded in parallel.
type part struct {
	shards  []repair.Shard // the group so far
	labels  []frame.Label  // of the last shards, which have yet to be sealed and sent
	ended   bool
	repairs int

	encoder  *frame.Encoder
	coder    repair.Coder
	payloads [][]byte
	coded    []byte
	err      error
}

// add returns the memory for one more payload.
func (p *part) add(size int) []byte {
	p.shards = slices.Grow(p.shards, 1)[:len(p.shards)+1]
	return p.shards[len(p.shards)-1].Resize(size)
}

func (p *part) encode(l *frame.Layout, isa asm.ISA) {
	p.payloads, p.coded = p.payloads[:0], p.coded[:0]
	for i, shard := range p.shards[len(p.shards)-len(p.labels):] {
		frame.Seal(shard.Payload(), p.labels[i])
		p.payloads = append(p.payloads, shard.Payload())
	}
	if p.ended && p.repairs > 0 {
		var repairs [][]byte
		repairs, p.err = p.coder.Make(p.shards, p.repairs)
		p.payloads = append(p.payloads, repairs...)
	}
	if p.err == nil && len(p.payloads) > 0 && p.encoder == nil {
		p.encoder, p.err = frame.NewEncoder(l.Code, isa)
	}
	if p.err == nil && len(p.payloads) > 0 {
		p.coded, p.err = p.encoder.AppendFrames(p.coded, l, p.payloads)
	}
	if p.labels = p.labels[:0]; p.ended {
		p.shards, p.ended = p.shards[:0], false
	}
}

func (p *part) writeTo(w io.Writer) error {
	if p.err != nil || len(p.coded) == 0 {
		return p.err
	}
	n, err := w.Write(p.coded)
	if err == nil && n < len(p.coded) {
		return io.ErrShortWrite
	}
	return err
}
