// Package receive finds the frames of a stream in received values, and decodes them.
//
// A Scanner reads the input and cuts it into batches of frames. Decoders work on those batches, in parallel.
package receive

import (
	"io"
	"slices"

	"github.com/cyclocode/cyclocode/internal/bitstring"
	"github.com/cyclocode/cyclocode/internal/kernel"
	"github.com/cyclocode/cyclocode/stream/soft"
)

// A place is where a value starts, in bits from the start of the input, and the format to read it in.
type place struct {
	bit    int64
	format soft.Format
}

// plus returns the place some values further on.
func (p place) plus(values int) place {
	p.bit += int64(values) * int64(p.format.Width())
	return p
}

// A window is the part of the input that may still be needed.
type window struct {
	kernels *kernel.Soft
	source  io.Reader
	bytes   []byte
	start   int64 // of bytes, in bits
	err     error // that ended the input
	packed  []byte
	last    int // the size of the last read
}

// Reads start small, so that a short stream needs little memory, and grow while they come back full.
const (
	firstRead   = 1 << 14
	largestRead = 1 << 21
)

func (w *window) end() int64 { return w.start + 8*int64(len(w.bytes)) }

// holds says whether count values from p are in the window.
func (w *window) holds(p place, count int) bool {
	return p.bit >= w.start && p.plus(count).bit <= w.end()
}

// values returns the number of values from p to the end of the window.
func (w *window) values(p place) int { return int(max(w.end()-p.bit, 0) / int64(p.format.Width())) }

// read waits for more input. It may drop what lies before the bit keep.
func (w *window) read(keep int64) {
	size := min(max(4*w.last, firstRead), largestRead)
	if cap(w.bytes)-len(w.bytes) < size {
		drop := int(min(max(keep-w.start, 0)/8, int64(len(w.bytes))))
		w.bytes, w.start = w.bytes[:copy(w.bytes, w.bytes[drop:])], w.start+8*int64(drop)
		if cap(w.bytes)-len(w.bytes) < size {
			w.bytes = slices.Grow(w.bytes, size+size/2)
		}
	}
	const patience = 100
	for range patience {
		w.last, w.err = w.source.Read(w.bytes[len(w.bytes):][:size])
		if w.bytes = w.bytes[:len(w.bytes)+w.last]; w.last > 0 || w.err != nil {
			return
		}
	}
	w.err = io.ErrNoProgress
}

// load fills dst with the values from p, less offset. Those past the end of the window are zeros.
func (w *window) load(dst []float32, p place, offset float32) {
	count := min(len(dst), w.values(p))
	if clear(dst[count:]); count == 0 {
		return
	}
	dst, src := dst[:count], w.bytes[(p.bit-w.start)/8:]
	switch p.format {
	case soft.F32:
		w.kernels.Float32(dst, src, offset)
	case soft.F64:
		w.kernels.Float64(dst, src, offset)
	case soft.I16:
		w.kernels.Int16(dst, src, offset)
	case soft.I8:
		w.kernels.Int8(dst, src, offset)
	case soft.U8:
		w.kernels.Uint8(dst, src, offset)
	case soft.Bits:
		w.packed = w.appendBits(w.packed[:0], p, count)
		soft.Convert(dst, w.packed, soft.Bits)
	default:
		soft.Convert(dst, src, p.format)
	}
}

// appendBits appends the bytes that hold count packed bits from p.
func (w *window) appendBits(dst []byte, p place, count int) []byte {
	start := len(dst)
	dst = resize(dst, start+bitstring.Bytes(count))
	bitstring.Copy(dst[start:], 0, w.bytes, int(p.bit-w.start), 8*bitstring.Bytes(count))
	return dst
}

// resize returns s with length n, and with the contents that it had.
func resize[T any](s []T, n int) []T { return slices.Grow(s, max(n-len(s), 0))[:n] }
