package stream

import (
	"bytes"
	"slices"

	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/internal/repair"
)

// A group gathers the frames that one set of repair frames covers.
type group struct {
	first     int64          // the number of its first data frame
	shards    []repair.Shard // up to the last that has arrived; empty for a frame that is missing
	delivered int            // shards that have gone to the output, or been given up
	budget    int            // the most repair frames that it can have

	bodies [][]byte // of its repair frames, by index
	usable int      // those that are not empty
	check  int64
	coder  repair.Coder
}

func (g *group) reset(first int64) {
	g.first, g.shards, g.delivered, g.budget = first, g.shards[:0], 0, frame.MaxGroup
	g.bodies, g.usable = g.bodies[:0], 0
}

// extend lengthens s to n with empty entries, which keep their memory.
func extend[S ~[]byte](s []S, n int) []S {
	for len(s) < n {
		s = slices.Grow(s, 1)[:len(s)+1]
		s[len(s)-1] = s[len(s)-1][:0]
	}
	return s
}

// holds says whether this very data frame has arrived before.
func (g *group) holds(label frame.Label, payload []byte) bool {
	return label.First == g.first && label.Index < len(g.shards) && bytes.Equal(g.shards[label.Index].Payload(), payload)
}

func (g *group) addData(label frame.Label, payload []byte) {
	g.shards, g.budget = extend(g.shards, label.Index+1), label.Count
	copy(g.shards[label.Index].Resize(len(payload)), payload)
}

func (g *group) missing() (count int) {
	for _, s := range g.shards {
		if len(s) == 0 {
			count++
		}
	}
	return count
}

// waiting says whether the next shard is missing, and could still be rebuilt.
func (g *group) waiting() bool { return len(g.shards[g.delivered]) == 0 && g.missing() <= g.budget }

// spare returns the number of repair frames after this one that need not be decoded. After a small group, the next
// repair frame could be another group's, whose few data frames were dropped.
func (g *group) spare(label frame.Label) int {
	const large = 128
	if len(g.shards) < large || g.missing() > 0 {
		return 0
	}
	return g.budget - label.Index - 1
}

// addRepair takes a repair frame, and returns the indices of any data frames that it has let the group rebuild.
func (g *group) addRepair(label frame.Label, payload []byte) (rebuilt []int) {
	if label.Count < len(g.shards) {
		return nil
	}
	g.shards = extend(g.shards, label.Count)
	missing := g.missing()
	if missing == 0 {
		return nil
	}
	if g.usable > 0 && label.Offset != g.check {
		g.bodies, g.usable = g.bodies[:0], 0
	}
	if g.bodies = extend(g.bodies, label.Index+1); len(g.bodies[label.Index]) > 0 {
		return nil
	}
	g.bodies[label.Index] = append(g.bodies[label.Index], frame.Body(payload)...)
	// Only one attempt is made, so that forged frames cannot ask for an inversion each.
	if g.check, g.usable = label.Offset, g.usable+1; g.usable != missing {
		return nil
	}
	for i, s := range g.shards {
		if len(s) == 0 {
			rebuilt = append(rebuilt, i)
		}
	}
	if g.coder.Rebuild(g.shards, g.bodies, g.check) != nil {
		return nil
	}
	return rebuilt
}
