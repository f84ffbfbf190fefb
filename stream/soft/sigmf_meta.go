package soft

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"

	"github.com/cyclocode/cyclocode/internal/textfile"
)

// maxMetadata leaves room for many thousands of annotations.
const maxMetadata = 8 << 20

// A recording is what SigMF metadata says about the layout of its data file.
type recording struct {
	element         element
	dataset         string // the data file's name, if it is not the usual one
	header, trailer int64  // bytes that are no samples
}

func readMetadata(r io.Reader) (recording, error) {
	text, err := io.ReadAll(io.LimitReader(textfile.NewReader(r), maxMetadata+1))
	if err != nil {
		return recording{}, err
	}
	if len(text) > maxMetadata {
		return recording{}, fmt.Errorf("SigMF: the metadata must be at most %d MiB", maxMetadata>>20)
	}
	var meta struct {
		Global struct {
			Datatype     string   `json:"core:datatype"`
			Channels     *float64 `json:"core:num_channels"`
			Dataset      string   `json:"core:dataset"`
			Trailer      int64    `json:"core:trailing_bytes"`
			MetadataOnly bool     `json:"core:metadata_only"`
		} `json:"global"`
		Captures []struct {
			Header int64 `json:"core:header_bytes"`
		} `json:"captures"`
	}
	if err := json.Unmarshal(text, &meta); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return recording{}, fmt.Errorf("SigMF: the metadata's field %q cannot be a JSON %s", wrong.Field, wrong.Value)
		}
		return recording{}, fmt.Errorf("SigMF: the metadata must be JSON: %w", err)
	}
	rec := recording{dataset: meta.Global.Dataset, trailer: meta.Global.Trailer}
	for i, capture := range meta.Captures {
		if i == 0 {
			rec.header = capture.Header
		} else if capture.Header != 0 {
			return recording{}, fmt.Errorf("SigMF: only the first capture may have core:header_bytes, not capture %d", i+1)
		}
	}
	switch channels := meta.Global.Channels; {
	case channels != nil && *channels != 1:
		return recording{}, fmt.Errorf("SigMF: a recording must have one channel, not %g", *channels)
	case meta.Global.MetadataOnly:
		return recording{}, errors.New("SigMF: the recording is marked core:metadata_only, so it has no samples")
	case rec.header < 0 || rec.trailer < 0:
		return recording{}, fmt.Errorf("SigMF: a count of bytes cannot be %d", min(rec.header, rec.trailer))
	}
	rec.element, err = parseDatatype(meta.Global.Datatype)
	return rec, err
}

func parseDatatype(name string) (element, error) {
	parts := regexp.MustCompile(`^([rc])(f32|f64|[iu](?:8|16|32))(_le|_be)?$`).FindStringSubmatch(name)
	if parts == nil {
		return element{}, fmt.Errorf("SigMF: the global core:datatype must be like rf32_le, ci16_be or cu8, not %.40q", name)
	}
	bits, _ := strconv.Atoi(parts[2][1:])
	if bits > 8 && parts[3] == "" {
		return element{}, fmt.Errorf("SigMF: the datatype %s must end in _le or _be, for its byte order", name)
	}
	kind := map[byte]elementKind{'f': floating, 'i': signed, 'u': offsetBinary}[parts[2][0]]
	return element{kind: kind, size: bits / 8, bigEndian: parts[3] == "_be", complex: parts[1] == "c"}, nil
}

// samples returns the samples in a data file of the given size.
func (rec recording) samples(data io.Reader, size int64) (io.Reader, error) {
	if rec.header > size || rec.trailer > size-rec.header {
		return nil, fmt.Errorf("SigMF: %d header and %d trailing bytes do not fit in a data file of %d", rec.header, rec.trailer, size)
	}
	if _, err := io.CopyN(io.Discard, data, rec.header); err != nil {
		return nil, fmt.Errorf("SigMF: the data file's header: %w", err)
	}
	return io.LimitReader(data, size-rec.header-rec.trailer), nil
}

// Metadata returns the content of a .sigmf-meta file for a .sigmf-data file in the format [F32].
func (o WriterOptions) Metadata() []byte {
	datatype := "rf32_le"
	if o.IQ {
		datatype = "cf32_le"
	}
	return fmt.Appendf(nil, `{
  "global": {"core:datatype": %q, "core:version": "1.2.0", "core:recorder": "cyclocode"},
  "captures": [{"core:sample_start": 0}],
  "annotations": []
}
`, datatype)
}
