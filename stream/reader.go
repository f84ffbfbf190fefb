package stream

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/stream/internal/receive"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// A Sign says which bit a positive value stands for.
type Sign int

// The signs. Hard bits count as positive when they are 0.
const (
	EitherSign   Sign = iota // found for each frame
	PositiveZero             // as in an LLR, ln P(0)/P(1)
	PositiveOne
)

// DefaultMaxFill is what a [ReaderOptions.MaxFill] of zero stands for.
const DefaultMaxFill = 64 << 20

// ReaderOptions adjust a [Reader]. With the zero value, it works everything out from the stream.
type ReaderOptions struct {
	Format   soft.Format
	Positive Sign
	// Scale is the LLR that a value of 1 stands for. With zero, it is measured, and followed as it changes.
	Scale float64

	Effort decode.Effort
	OnLoss LossPolicy
	// MaxFill is the most by which the zeros of Fill may exceed the size of the input so far, in bytes.
	// A gap past that is skipped.
	MaxFill int64

	// Threads is the number of goroutines that decode. Zero is one for each core. The output does not depend on it.
	Threads int
	// ISA picks the kernels.
	ISA asm.ISA

	// Report, if not nil, is told of each frame, which slows the Reader a little. Lost is told of each loss.
	// Both are called during Read, in order.
	Report func(Frame)
	Lost   func(Loss)
}

// A Reader decodes every stream in its input, one after another, in constant memory.
// It delivers each frame's content as soon as that has arrived and passed its check.
//
// Its last error is io.EOF only if every stream was whole and matched its digest. Otherwise it is
// a [*LossError], [ErrNoStream], or an error about the input.
type Reader struct {
	options   ReaderOptions
	frames    frameSource
	assembler assembler
	cancel    context.CancelFunc
	ctx       context.Context
	err       error
}

// NewReader returns a Reader of the values in r. It reads nothing until the first Read.
func NewReader(r io.Reader, o ReaderOptions) (*Reader, error) {
	set, err := asm.Kernels(o.ISA)
	if err = cmp.Or(err, o.check()); err != nil {
		return nil, err
	}
	o.MaxFill = cmp.Or(o.MaxFill, DefaultMaxFill)
	s := &Reader{options: o}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	s.assembler.options = &s.options
	s.frames = frameSource{input: r, kernels: &set.Soft, options: o}
	return s, nil
}

func (o *ReaderOptions) check() error {
	if o.Format != soft.Auto {
		if _, err := soft.ParseFormat(string(o.Format)); err != nil {
			return err
		}
	}
	switch {
	case o.Positive < EitherSign || o.Positive > PositiveOne:
		return fmt.Errorf("there is no sign %d", o.Positive)
	case o.OnLoss < Fill || o.OnLoss > Stop:
		return fmt.Errorf("there is no loss policy %d", o.OnLoss)
	case o.Scale != 0 && !(o.Scale >= 1e-30 && o.Scale <= 1e30):
		return fmt.Errorf("the scale must be 0, or from 1e-30 to 1e30, not %v", o.Scale)
	case o.MaxFill < 0:
		return fmt.Errorf("the limit on zeros must not be negative, and is %d", o.MaxFill)
	}
	_, err := decode.ParseEffort(o.Effort.String())
	return err
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	content, err := r.next(len(p))
	return copy(p, content), err
}

// WriteTo implements io.WriterTo.
func (r *Reader) WriteTo(w io.Writer) (total int64, err error) {
	for {
		content, err := r.next(math.MaxInt)
		if err == io.EOF { //nolint:errorlint // io.EOF is never wrapped
			return total, nil
		} else if err != nil {
			return total, err
		}
		n, err := w.Write(content)
		if total += int64(n); err != nil {
			return total, err
		}
	}
}

// Close frees the goroutines of a Reader that has not been read to its end. It may be called during a Read,
// which then fails as soon as it can. It does not close the input, on which one read may be left waiting.
func (r *Reader) Close() error {
	r.cancel()
	return nil
}

// next returns some content, or else an error.
func (r *Reader) next(limit int) ([]byte, error) {
	for a := &r.assembler; ; {
		if content := a.out.take(limit); len(content) > 0 {
			return content, nil
		}
		if r.err != nil {
			return nil, r.err
		}
		batch, err := r.frames.next(r.ctx)
		if err == nil {
			err = r.assemble(batch)
		}
		if err != nil || a.stopped {
			r.err = r.end(err)
			r.cancel()
		}
	}
}

func (r *Reader) assemble(b *receive.Batch) error {
	for a, i := &r.assembler, 0; i < len(b.Frames) && !a.stopped; i++ {
		if b.Frames[i].Deferred {
			if a.spare > 0 {
				a.spare--
				continue
			}
			if err := r.frames.late.Resume(r.ctx, b, i); err != nil {
				return err
			}
		}
		a.add(&b.Frames[i])
	}
	return nil
}

// end returns the last error, given the one that ended the input. What the input held is delivered first.
func (r *Reader) end(err error) error {
	if r.ctx.Err() != nil {
		return errClosed
	}
	verdict := r.assembler.finish()
	switch {
	case err == nil, errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF) && r.assembler.streams > 0:
		return cmp.Or(verdict, io.EOF)
	case errors.As(verdict, new(*LossError)):
		return fmt.Errorf("%w; %w", err, verdict)
	}
	return err
}

// Identify returns the code of the stream that head, a Writer's output, starts with. The error is [ErrNoStream]
// if it starts with none, and io.ErrUnexpectedEOF if more of it could tell.
func Identify(head []byte) (*code.Code, error) {
	set, err := asm.Kernels("")
	if err != nil {
		return nil, err
	}
	c, err := receive.Identify(head, &set.Soft)
	if c == nil && err == nil {
		return nil, ErrNoStream
	}
	return c, err
}
