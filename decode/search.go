package decode

import (
	"context"
	"fmt"

	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// A Candidate is a codeword that a word may have been.
type Candidate struct {
	Message []byte  // packed; zero bits fill the last byte
	Margin  float32 // as in [Result]
}

// Stages returns the number of stages of work that the decoder's effort has for a doubtful word.
// It is zero for Fast and Majority.
func (d *Decoder) Stages() int { return len(d.tuning.stages) }

// Search is for a caller that can tell a wrong message, by a CRC say, and so needs no test of doubt.
// It runs one stage, from 0 to Stages()−1, on the LLRs of one word, and returns the likeliest codewords
// that the stage finds: up to eight, best first. Later stages cost more and find others. A hopeless word gets none.
func (d *Decoder) Search(ctx context.Context, llrs []float32, stage int) ([]Candidate, error) {
	if stage < 0 || stage >= d.Stages() {
		return nil, fmt.Errorf("this decoder has %d stages, and so no stage %d", d.Stages(), stage)
	}
	b := Batch{LLRs: llrs, Results: make([]Result, 1)}
	if err := b.check(d.code); err != nil {
		return nil, err
	}
	d.batch = &b
	defer func() { d.batch = nil }()
	r := &d.refiner
	s := r.suspect(0)
	if s.begin(r.trialPlan().Top(), 0, 8); d.hopeless(s, stage) {
		return nil, nil
	}
	r.open = append(r.open[:0], s)
	if err := r.work(ctx, stage); err != nil {
		return nil, err
	}
	candidates := make([]Candidate, len(s.best))
	for i, c := range s.best {
		candidates[i] = Candidate{make([]byte, bitstring.Bytes(d.code.MessageBits())), d.margin(&s.evidence, c.cost)}
		d.copyMessage(candidates[i].Message, 0, c.word)
	}
	return candidates, nil
}
