package receive

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/internal/bitstring"
	"github.com/cyclocode/cyclocode/stream/internal/frame"
)

// A rescue works on a frame that has failed its check. It always gives the next stage of work to the word that is
// likeliest to be wrong, and lets the check choose among the codewords that turn up.
type rescue struct {
	payload     []byte // whole messages
	size        int    // of the payload proper
	messageBits int
	words       []rescuedWord
	checks      int // left
}

type rescuedWord struct {
	candidates []decode.Candidate // the best first, which is the one in the payload
	stages     int                // run so far
}

const (
	// maxChecks bounds the payloads tried for one frame, and so the chance that a wrong one passes: 2^12 in 2^64.
	maxChecks = 1 << 12
	// stageMargin is the margin that a word gains, in effect, by getting through a stage unbeaten.
	stageMargin = 8
	// safeMargin is where work on a word stops being worth it.
	safeMargin = 64
)

// trust ranks words. One with no codeword comes first, so that a hopeless frame is given up early.
func (w *rescuedWord) trust() float32 {
	if len(w.candidates) == 0 {
		return -math.MaxFloat32
	}
	return w.candidates[0].Margin + stageMargin*float32(w.stages)
}

func (d *Decoder) rescue(ctx context.Context, f *Frame, llrs []float32, results []decode.Result) (err error) {
	r := rescue{payload: f.Payload, size: f.Header.Size, messageBits: f.Code.MessageBits(), checks: maxChecks}
	if d.Effort == decode.Fast || d.Effort == decode.Majority || !r.start(results) {
		return nil
	}
	if d.tools.search == nil {
		if d.tools.search, err = decode.New(f.Code, decode.Options{Effort: d.Effort, ISA: d.ISA}); err != nil {
			return err
		}
	}
	// The work on a frame is bounded by that on a few of the hardest words.
	for stages, exhausted := d.tools.search.Stages(), 0; stages > 0 && exhausted < 2 && r.checks > 0; {
		i := r.leastTrusted(stages)
		if i < 0 {
			break
		}
		w := &r.words[i]
		found, err := d.tools.search.Search(ctx, llrs[i*f.Code.Bits():][:f.Code.Bits()], w.stages)
		if err != nil {
			return err
		}
		if w.stages++; r.merge(i, found) {
			break
		}
		if w.stages == stages {
			if exhausted++; len(w.candidates) == 0 {
				break
			}
		}
	}
	return nil
}

// start takes the first pass's results, and says whether enough words have converged for there to be hope.
func (r *rescue) start(results []decode.Result) bool {
	failed := 0
	for _, result := range results {
		if !result.Converged {
			failed++
		}
	}
	if failed > 2+len(results)/3 {
		return false
	}
	r.words = make([]rescuedWord, len(results))
	for i, result := range results {
		if result.Converged {
			message := make([]byte, bitstring.Bytes(r.messageBits))
			bitstring.Copy(message, 0, r.payload, i*r.messageBits, r.messageBits)
			r.words[i].candidates = []decode.Candidate{{Message: message, Margin: result.Margin}}
		}
	}
	return true
}

// leastTrusted returns the word to work on next, or −1.
func (r *rescue) leastTrusted(stages int) int {
	least, trust := -1, float32(safeMargin)
	for i := range r.words {
		if w := &r.words[i]; w.stages < stages && w.trust() < trust {
			least, trust = i, w.trust()
		}
	}
	return least
}

// merge adds codewords to a word's, and says whether the payload now passes its check.
func (r *rescue) merge(word int, found []decode.Candidate) bool {
	w := &r.words[word]
	found = slices.DeleteFunc(found, func(c decode.Candidate) bool {
		return slices.ContainsFunc(w.candidates, func(known decode.Candidate) bool { return bytes.Equal(known.Message, c.Message) })
	})
	if len(found) == 0 {
		return false
	}
	newBest := len(w.candidates) == 0 || found[0].Margin > w.candidates[0].Margin
	w.candidates = append(w.candidates, found...)
	slices.SortStableFunc(w.candidates, func(a, b decode.Candidate) int { return cmp.Compare(b.Margin, a.Margin) })
	w.candidates = w.candidates[:min(len(w.candidates), 8)]
	r.put(word, w.candidates[0])
	if slices.ContainsFunc(r.words, func(w rescuedWord) bool { return len(w.candidates) == 0 }) {
		return false
	}
	if !newBest {
		return r.tryEach(word, found)
	}
	if r.passes() {
		return true
	}
	for i := range r.words {
		if r.tryEach(i, r.words[i].candidates[1:]) {
			return true
		}
	}
	return false
}

// tryEach puts codewords in place of a word's best, one at a time, until the payload passes its check.
func (r *rescue) tryEach(word int, others []decode.Candidate) bool {
	for _, c := range others {
		if r.put(word, c); r.passes() {
			return true
		}
	}
	r.put(word, r.words[word].candidates[0])
	return false
}

func (r *rescue) put(word int, c decode.Candidate) {
	bitstring.Copy(r.payload, word*r.messageBits, c.Message, 0, r.messageBits)
}

func (r *rescue) passes() bool {
	r.checks--
	return r.checks >= 0 && frame.Syndrome(r.payload[:r.size]) == 0
}
