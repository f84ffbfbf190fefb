package receive

import (
	"context"
	"math/bits"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/internal/bitstring"
	"github.com/cyclocode/cyclocode/internal/kernel"
	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// A Decoder decodes batches of frames. It serves one goroutine.
type Decoder struct {
	Kernels *kernel.Soft
	Options Options
	Effort  decode.Effort
	ISA     asm.ISA

	tools tools // of the latest code
	words decode.Batch
	signs []byte
}

// tools work on one code. Each is made when it is first needed.
type tools struct {
	code          *code.Code
	first, search *decode.Decoder
	encoder       *frame.Encoder
}

// Decode gives a payload to each frame of b that it can, but for those that are deferred.
func (d *Decoder) Decode(ctx context.Context, b *Batch) error { return d.decode(ctx, b, b.Frames) }

// Resume decodes the run of deferred frames that starts at an index.
func (d *Decoder) Resume(ctx context.Context, b *Batch, first int) error {
	end := first
	for ; end < len(b.Frames) && b.Frames[end].Deferred; end++ {
		b.Frames[end].Deferred = false
	}
	return d.decode(ctx, b, b.Frames[first:end])
}

func (d *Decoder) decode(ctx context.Context, b *Batch, frames []Frame) error {
	// Neighbouring frames of one code go to the decoder together.
	var run []Frame
	for i := range frames {
		f := &frames[i]
		noisy := f.Code != nil && !f.Deferred && !d.takeClean(b, f)
		if len(run) > 0 && (!noisy || f.Code != run[0].Code) {
			if err := d.decodeRun(ctx, b, run); err != nil {
				return err
			}
			run = nil
		}
		if noisy {
			d.toLLRs(b, f)
			run = frames[i-len(run) : i+1]
		}
	}
	return d.decodeRun(ctx, b, run)
}

func of[T any](all []T, s span) []T { return all[s.start:s.end] }

// takeClean reads the payload straight from the signs, if the preamble has no errors and the result passes its check.
func (d *Decoder) takeClean(b *Batch, f *Frame) bool {
	pilots, values, c := of(b.pilots, f.pilots), of(b.values, f.values), f.Code
	if sum, magnitude, _ := d.Kernels.Moments(pilots); sum != magnitude || c.Inner() != nil || d.Options.Count {
		return false
	}
	if d.signs = append(d.signs[:0], of(b.packed, f.packed)...); len(d.signs) == 0 {
		d.signs = resize(d.signs, bitstring.Bytes(len(values)))
		d.Kernels.Signs(d.signs, values)
	}
	frame.Randomise(d.signs)
	words := len(values) / c.Bits()
	f.Payload = resize(f.Payload, bitstring.Bytes(words*c.MessageBits()))
	w := bitstring.NewWriter(f.Payload, 0)
	for i := range words {
		w.Copy(d.signs, i*c.Bits(), c.MessageBits())
	}
	w.Flush()
	if f.Payload = f.Payload[:f.Header.Size]; f.Inverted {
		for i := range f.Payload {
			f.Payload[i] ^= 0xff
		}
	}
	return f.check()
}

// check empties the payload unless it passes its check.
func (f *Frame) check() bool {
	if frame.Syndrome(f.Payload) != 0 {
		f.Payload = f.Payload[:0]
	}
	return len(f.Payload) > 0
}

// toLLRs scales a frame's values, and takes the randomiser off.
func (d *Decoder) toLLRs(b *Batch, f *Frame) {
	values, pilots, gain := of(b.values, f.values), of(b.pilots, f.pilots), d.Options.Scale
	soft.Convert(values, of(b.packed, f.packed), soft.Bits)
	if gain == 0 {
		gain = calibrate(d.Kernels, f, values, pilots)
	} else {
		f.EsN0 = decibels(pilotSNR(measure(d.Kernels, pilots)))
	}
	if f.Inverted {
		gain = -gain
	}
	d.Kernels.Scale(values, frame.Randomiser(), gain)
}

func (d *Decoder) prepare(c *code.Code) (err error) {
	if d.tools.code == c {
		return nil
	}
	// The frame's check says which words need more than a first pass.
	effort := decode.Fast
	if d.Effort == decode.Majority {
		effort = d.Effort
	}
	first, err := decode.New(c, decode.Options{Effort: effort, ISA: d.ISA})
	if err == nil {
		d.tools = tools{code: c, first: first}
	}
	return err
}

// decodeRun decodes frames of one code, whose LLRs follow each other.
func (d *Decoder) decodeRun(ctx context.Context, b *Batch, frames []Frame) error {
	if len(frames) == 0 {
		return nil
	}
	c, start, w := frames[0].Code, frames[0].values.start, &d.words
	if err := d.prepare(c); err != nil {
		return err
	}
	w.LLRs = b.values[start:frames[len(frames)-1].values.end]
	w.Results = resize(w.Results, len(w.LLRs)/c.Bits())
	w.Messages = resize(w.Messages, bitstring.Bytes(len(w.Results)*c.MessageBits()))
	if err := d.tools.first.Decode(ctx, w); err != nil {
		return err
	}
	for i := range frames {
		f := &frames[i]
		first, end := (f.values.start-start)/c.Bits(), (f.values.end-start)/c.Bits()
		f.Payload = resize(f.Payload, bitstring.Bytes((end-first)*c.MessageBits()))
		bitstring.Copy(f.Payload, 0, w.Messages, first*c.MessageBits(), (end-first)*c.MessageBits())
		if frame.Syndrome(f.Payload[:f.Header.Size]) != 0 {
			if err := d.rescue(ctx, f, of(b.values, f.values), w.Results[first:end]); err != nil {
				return err
			}
		}
		if f.Payload = f.Payload[:f.Header.Size]; f.check() && d.Options.Count {
			if err := d.countCorrections(f, of(b.values, f.values)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Decoder) countCorrections(f *Frame, llrs []float32) (err error) {
	if d.tools.encoder == nil {
		if d.tools.encoder, err = frame.NewEncoder(f.Code, d.ISA); err != nil {
			return err
		}
	}
	sent, err := d.tools.encoder.Codewords([][]byte{f.Payload})
	d.signs = resize(d.signs, len(sent))
	d.Kernels.Signs(d.signs, llrs)
	for i, b := range sent {
		f.Corrected += bits.OnesCount8(b ^ d.signs[i])
	}
	return err
}
