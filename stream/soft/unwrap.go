package soft

import (
	"bytes"
	"errors"
	"io"
)

// Unwrap takes off a container. If f names one, or f is [Auto] and r turns out to be one, it
// returns the values as a stream in the format F32. Otherwise it returns all of r, and f.
// It reads only as far as it must to tell, so it suits live input.
//
// Complex samples are taken for BPSK, and give one value each: their part along the axis of the
// signal, which is followed as it turns. A recording that starts with QPSK gives I and Q.
func Unwrap(r io.Reader, f Format) (io.Reader, Format, error) { return unwrap(r, f, false) }

// UnwrapIQ is like [Unwrap], but every complex sample gives two values, I and then Q.
func UnwrapIQ(r io.Reader, f Format) (io.Reader, Format, error) { return unwrap(r, f, true) }

func unwrap(r io.Reader, f Format, iq bool) (io.Reader, Format, error) {
	var err error
	if f == Auto {
		f, r, err = sniff(r)
	} else {
		err = f.check()
	}
	if err != nil {
		return nil, Auto, err
	}
	var (
		e    element
		data io.Reader
	)
	switch f {
	case Text:
		return newF32Stream(newTextReader(r)), F32, nil
	case NPY:
		e, data, err = openNPY(r)
	case SigMF:
		e, data, err = openArchive(r)
	default:
		return r, f, nil
	}
	switch {
	case err != nil:
		return nil, Auto, err
	case e.complex && !iq:
		return newF32Stream(newAxisReader(e.reader(data))), F32, nil
	case e.headerless() == F32:
		return data, F32, nil
	}
	return newF32Stream(e.reader(data)), F32, nil
}

// A head remembers the start of an input, so that it can be read again.
type head struct {
	source io.Reader
	bytes  []byte
	err    error
}

// has reports whether the input is at least n bytes long, reading if it must.
func (h *head) has(n int) bool {
	for len(h.bytes) < n && h.err == nil {
		var chunk [4096]byte
		var got int
		got, h.err = h.source.Read(chunk[:])
		h.bytes = append(h.bytes, chunk[:got]...)
	}
	return len(h.bytes) >= n
}

// holds reports whether the input has magic at the given offset. It stops at the first byte that differs.
func (h *head) holds(offset int, magic string) bool {
	for i := range len(magic) {
		if !h.has(offset+i+1) || h.bytes[offset+i] != magic[i] {
			return false
		}
	}
	return true
}

// rewound returns the whole input. It is the source itself if that can seek.
func (h *head) rewound() io.Reader {
	if seeker, ok := h.source.(io.ReadSeeker); ok && (h.err == nil || errors.Is(h.err, io.EOF)) {
		// Some devices accept a seek and stay where they are.
		if now, err := seeker.Seek(0, io.SeekCurrent); err == nil && now >= int64(len(h.bytes)) {
			if _, err := seeker.Seek(now-int64(len(h.bytes)), io.SeekStart); err == nil {
				return seeker
			}
		}
	}
	if h.err != nil {
		return io.MultiReader(bytes.NewReader(h.bytes), failingReader{h.err})
	}
	return io.MultiReader(bytes.NewReader(h.bytes), h.source)
}

// A headReader reads a head from its start, and extends it.
type headReader struct {
	*head
	at int
}

func (r *headReader) Read(p []byte) (int, error) {
	if !r.has(r.at + 1) {
		return 0, r.err
	}
	n := copy(p, r.bytes[r.at:])
	r.at += n
	return n, nil
}

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }
