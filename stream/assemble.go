package stream

import (
	"bytes"
	"hash"

	"github.com/minio/sha256-simd"

	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/internal/receive"
)

// An assembler takes frames in the order of the input, and puts their content in order.
type assembler struct {
	options *ReaderOptions
	out     output
	losses  LossError
	stopped bool
	input   int64 // bytes before the latest frame
	filled  int64 // zeros put out

	streams int     // begun so far
	current current // the latest of them
	group   group
	spare   int // repair frames that may directly follow, and that the group does not need
	strays  strays
	problem error // of the first frame whose header could not be used
}

// current is the state of one stream.
type current struct {
	id     uint32
	offset int64 // of the next byte to put out
	ended  bool
	whole  bool // nothing is lost so far
	digest hash.Hash
}

// strays are failed frames that belong to no stream yet.
type strays struct{ tag, frames, data int }

func (a *assembler) add(f *receive.Frame) {
	if a.options.Report != nil {
		a.options.Report(reportOf(f))
	}
	if a.input = f.Byte; a.problem == nil {
		a.problem = f.Problem
	}
	label, ok := frame.ParseLabel(f.Payload)
	switch a.spare = 0; {
	case !ok:
		a.addFailed(f.Header)
	case label.Kind == frame.Repair:
		a.enter(label, label.First+int64(label.Count))
		for _, i := range a.group.addRepair(label, f.Payload) {
			a.reportRebuilt(a.group.shards[i].Payload())
		}
		a.spare = a.group.spare(label)
		a.deliver(false)
	case a.streams > 0 && !a.current.ended && label.Number() > 0 && a.group.holds(label, f.Payload):
		// A frame that came twice.
	default:
		a.enter(label, label.Number())
		a.group.addData(label, f.Payload)
		a.deliver(false)
	}
}

func (a *assembler) reportRebuilt(payload []byte) {
	if label, ok := frame.ParseLabel(payload); ok && a.options.Report != nil {
		r := Frame{Outcome: Rebuilt}
		r.describe(label, payload)
		a.options.Report(r)
	}
}

// addFailed makes sure that a failed frame is missed: by the stream that it belongs to, or else on its own.
func (a *assembler) addFailed(h frame.Header) {
	if a.streams > 0 && h.Tag == frame.Tag(a.current.id) && (h.Repair || !a.endArrived()) {
		return
	}
	if a.strays.tag != h.Tag {
		a.giveUpStrays()
	}
	a.strays.tag = h.Tag
	if a.strays.frames++; !h.Repair {
		a.strays.data++
	}
}

// endArrived says whether the current stream's last frame is here, though it may still wait for a gap to be rebuilt.
func (a *assembler) endArrived() bool {
	if last := len(a.group.shards) - 1; last >= 0 {
		label, ok := frame.ParseLabel(a.group.shards[last].Payload())
		return a.current.ended || ok && label.Kind == frame.Last
	}
	return a.current.ended
}

func (a *assembler) giveUpStrays() {
	if a.strays.frames > 0 {
		a.endStream()
		a.streams++
		a.current.id, a.current.ended = uint32(a.strays.tag), true
		a.group.reset(-1)
		a.lose(Loss{Kind: Undecoded})
	}
	a.strays = strays{}
}

// enter makes the stream and the group those of a frame, which had some data frames before it.
func (a *assembler) enter(label frame.Label, before int64) {
	g := &a.group
	same := a.streams > 0 && label.Stream == a.current.id && a.strays.data == 0
	if label.Kind == frame.Repair {
		same = same && (label.First == g.first || label.First > g.first && !a.endArrived())
	} else {
		// Numbers only rise, so one that does not is the same content sent again.
		same = same && !a.endArrived() && label.First >= g.first && label.Number() >= g.first+int64(len(g.shards))
	}
	if !same {
		if a.strays.tag != frame.Tag(label.Stream) || int64(a.strays.data) > before {
			a.giveUpStrays()
		}
		a.endStream()
		a.streams++
		a.current = current{id: label.Stream, whole: true, digest: sha256.New()}
		g.reset(label.First)
	} else if label.First != g.first {
		a.deliver(true)
		g.reset(label.First)
	}
	a.strays = strays{}
}

// deliver puts out the group's frames up to the first that may yet be rebuilt, or, if final, all of them.
func (a *assembler) deliver(final bool) {
	for g := &a.group; g.delivered < len(g.shards) && (final || !g.waiting()); g.delivered++ {
		payload := g.shards[g.delivered].Payload()
		if label, ok := frame.ParseLabel(payload); ok && label.Kind != frame.Repair && !a.current.ended {
			a.put(label, payload)
		}
	}
}

func (a *assembler) put(label frame.Label, payload []byte) {
	c := &a.current
	if label.Offset < c.offset {
		a.lose(Loss{Kind: Mismatch})
		return
	}
	if gap := label.Offset - c.offset; gap > 0 {
		a.skip(gap)
	}
	content := contentOf(label, payload)
	if c.offset = label.Offset + int64(len(content)); !a.stopped {
		a.out.write(content)
	}
	if c.whole {
		_, _ = c.digest.Write(content)
	}
	if c.ended = label.Kind == frame.Last; c.ended && c.whole && !bytes.Equal(c.digest.Sum(nil), frame.Body(payload)[len(content):]) {
		a.lose(Loss{Kind: Mismatch})
	}
}

// skip deals with a gap. Zeros are bounded by the input, so that a forged offset cannot fill a disk.
func (a *assembler) skip(gap int64) {
	fill := a.options.OnLoss == Fill && a.filled+gap-a.input <= a.options.MaxFill
	if fill {
		a.filled += gap
		a.out.writeZeros(gap)
	}
	a.lose(Loss{Kind: Gap, Offset: a.current.offset, Length: gap, Filled: fill})
}

func (a *assembler) lose(l Loss) {
	if a.stopped {
		return
	}
	l.Stream, a.current.whole, a.stopped = a.streams-1, false, a.options.OnLoss == Stop
	if a.losses.add(l); a.options.Lost != nil {
		a.options.Lost(l)
	}
}

func (a *assembler) endStream() {
	if a.deliver(true); a.streams > 0 && !a.current.ended {
		a.current.ended = true
		a.lose(Loss{Kind: Truncated, Offset: a.current.offset})
	}
}

// finish returns the error for the input as a whole, or nil.
func (a *assembler) finish() error {
	if a.streams == 0 && a.problem != nil {
		return a.problem
	}
	a.giveUpStrays()
	switch a.endStream(); {
	case a.streams == 0:
		return ErrNoStream
	case a.losses.Count > 0:
		return &a.losses
	}
	return nil
}
