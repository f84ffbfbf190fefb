package stream

import (
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/stream/internal/frame"
	"github.com/cyclocode/cyclocode/stream/internal/receive"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// An Outcome is what became of a frame.
type Outcome string

// The outcomes. A frame that has failed may be rebuilt later, and is then reported again.
const (
	Decoded Outcome = "decoded"
	Failed  Outcome = "failed"
	Rebuilt Outcome = "rebuilt" // from repair frames; only Number, Offset and Bytes are known
)

// A Frame is the report of one frame.
type Frame struct {
	Outcome Outcome
	Repair  bool // it is a repair frame

	Position int64       // of its marker, in values from the start of the input
	Format   soft.Format // F32 for values that came in a container
	Inverted bool        // a positive value meant 1
	Code     *code.Code  // nil if the header names none that can be used
	EsN0     float64     // estimated, in dB, for each bit sent

	// These are known once a frame has passed its check, and the last three only of a data frame.
	Corrected int   // bits whose sign was wrong
	Number    int64 // among the data frames of its stream, from 0
	Offset    int64 // of its content in that stream
	Bytes     int   // of content
}

func reportOf(f *receive.Frame) Frame {
	r := Frame{
		Outcome: Failed, Repair: f.Header.Repair, Position: f.Position, Format: f.Format, Inverted: f.Inverted,
		Code: f.Code, EsN0: float64(f.EsN0),
	}
	if label, ok := frame.ParseLabel(f.Payload); ok {
		r.Outcome, r.Corrected = Decoded, f.Corrected
		r.describe(label, f.Payload)
	}
	return r
}

func (f *Frame) describe(label frame.Label, payload []byte) {
	if label.Kind != frame.Repair {
		f.Number, f.Offset, f.Bytes = label.Number(), label.Offset, len(contentOf(label, payload))
	}
}

// contentOf returns the body of a data frame without any digest.
func contentOf(label frame.Label, payload []byte) []byte {
	body := frame.Body(payload)
	if label.Kind == frame.Last {
		return body[:len(body)-frame.DigestBytes]
	}
	return body
}
