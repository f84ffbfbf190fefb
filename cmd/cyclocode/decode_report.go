package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"math"

	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/stream"
)

// A jsonReport is the file of --report. A nil one writes nothing. Its errors wait for finish.
type jsonReport struct {
	out    *output
	buffer *bufio.Writer
	lines  *json.Encoder
}

func openReport(path string, inUse []string) (*jsonReport, error) {
	if path == "" {
		return nil, nil
	}
	out, err := openOutput(path, inUse...)
	if err != nil {
		return nil, err
	}
	buffer := bufio.NewWriter(out)
	return &jsonReport{out, buffer, json.NewEncoder(buffer)}, nil
}

func (r *jsonReport) finish(err error) error {
	if r == nil {
		return err
	}
	_ = r.buffer.Flush()
	return r.out.finish(err)
}

// before returns a writer to w that first brings the report up to date, for whoever follows it live.
func (r *jsonReport) before(w io.Writer) io.Writer {
	if r == nil {
		return w
	}
	return writerFunc(func(p []byte) (int, error) {
		_ = r.buffer.Flush()
		return w.Write(p)
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }

type frameLine struct {
	Outcome stream.Outcome `json:"outcome"`
	Kind    string         `json:"kind"`
	*receivedFields
	Corrected *int `json:"corrected_bits,omitempty"`
	*contentFields
}

type receivedFields struct {
	Position int64   `json:"position"`
	Format   string  `json:"format"`
	Positive int     `json:"positive"`
	Code     string  `json:"code,omitempty"`
	Inner    string  `json:"inner,omitempty"`
	EsN0     float64 `json:"esn0"`
}

type contentFields struct {
	Number int64 `json:"number"`
	Offset int64 `json:"offset"`
	Bytes  int   `json:"bytes"`
}

func (r *jsonReport) frame(f stream.Frame) {
	if r == nil {
		return
	}
	line := frameLine{Outcome: f.Outcome, Kind: "data"}
	if f.Repair {
		line.Kind = "repair"
	} else if f.Outcome != stream.Failed {
		line.contentFields = &contentFields{f.Number, f.Offset, f.Bytes}
	}
	if f.Outcome == stream.Decoded {
		line.Corrected = &f.Corrected
	}
	if f.Outcome != stream.Rebuilt {
		line.receivedFields = &receivedFields{Position: f.Position, Format: string(f.Format), EsN0: hundredths(f.EsN0)}
	}
	if f.Inverted {
		line.Positive = 1
	}
	if f.Code != nil {
		if line.Code = cmp.Or(f.Code.Name(), f.Code.Spec()); f.Code.Inner() != nil {
			line.Inner = f.Code.Inner().String()
		}
	}
	_ = r.lines.Encode(line)
}

func (r *jsonReport) loss(l stream.Loss) {
	if r == nil {
		return
	}
	kinds := map[stream.LossKind]string{
		stream.Gap: "gap", stream.Truncated: "truncated", stream.Undecoded: "undecoded", stream.Mismatch: "mismatch",
	}
	_ = r.lines.Encode(struct {
		Outcome string `json:"outcome"`
		Kind    string `json:"kind"`
		Stream  int    `json:"stream"`
		Offset  int64  `json:"offset"`
		Bytes   int64  `json:"bytes"`
		Filled  bool   `json:"filled"`
	}{"lost", kinds[l.Kind], l.Stream, l.Offset, l.Length, l.Filled})
}

func (r *jsonReport) word(number int64, result decode.Result) {
	if r == nil {
		return
	}
	outcome := stream.Failed
	if result.Converged {
		outcome = stream.Decoded
	}
	_ = r.lines.Encode(struct {
		Outcome  stream.Outcome `json:"outcome"`
		Word     int64          `json:"word"`
		Doubtful bool           `json:"doubtful"`
		Margin   float64        `json:"margin"`
		Sweeps   float64        `json:"sweeps"`
	}{outcome, number, result.Doubtful, hundredths(float64(result.Margin)), hundredths(float64(result.Sweeps))})
}
