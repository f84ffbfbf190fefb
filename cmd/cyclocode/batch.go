package main

import (
	"errors"
	"io"
	"slices"

	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// resize returns a slice of length n, in the memory of s if that is large enough.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// perWorker holds one value for each worker, made when the worker first needs it.
type perWorker[T any] struct {
	values []*T
	create func() (*T, error)
}

func newPerWorker[T any](workers int, create func() (*T, error)) perWorker[T] {
	return perWorker[T]{make([]*T, workers), create}
}

func (p perWorker[T]) get(worker int) (_ *T, err error) {
	if p.values[worker] == nil {
		p.values[worker], err = p.create()
	}
	return p.values[worker], err
}

// A bitReader cuts bytes into batches of whole units, which need not be whole bytes.
type bitReader struct {
	source     io.Reader
	unit       int // bits
	buffer     []byte
	start, end int // the bits of buffer that are still to be delivered; end is on a byte boundary
	err        error
}

// newBitReader returns a bitReader whose batches hold about the given number of units, at least 8.
func newBitReader(r io.Reader, unit, units int) *bitReader {
	return &bitReader{source: r, unit: unit, buffer: make([]byte, bitstring.Bytes(unit*units)+1)}
}

// next moves the units that have arrived to dst, and returns their size in bits. The last unit of
// the input may be short, and is then filled up with zeros that are not counted.
func (b *bitReader) next(dst *[]byte) (bits int, err error) {
	kept := copy(b.buffer, b.buffer[b.start/8:b.end/8])
	b.start, b.end = b.start%8, 8*kept
	for b.end-b.start < b.unit && b.err == nil {
		var n int
		n, b.err = b.source.Read(b.buffer[b.end/8:])
		b.end += 8 * n
	}
	bits = b.end - b.start
	if bits >= b.unit {
		bits -= bits % b.unit
	} else if bits == 0 || !errors.Is(b.err, io.EOF) {
		return 0, b.err
	}
	*dst = resize(*dst, bitstring.Bytes(max(bits, b.unit)))
	bitstring.Copy(*dst, 0, b.buffer[:b.end/8], b.start, 8*len(*dst))
	b.start += bits
	return bits, nil
}

// A bitWriter joins bit strings with no gaps, and writes every byte as soon as it is full.
type bitWriter struct {
	out     io.Writer
	joined  []byte
	last    byte
	pending int // bits of last
}

func (b *bitWriter) write(src []byte, bits int) error {
	total := b.pending + bits
	if b.pending > 0 {
		b.joined = resize(b.joined, bitstring.Bytes(total))
		b.joined[0] = b.last
		bitstring.Copy(b.joined, b.pending, src, 0, bits)
		src = b.joined
	}
	if b.pending = total % 8; b.pending > 0 {
		b.last = src[total/8] &^ (0xff >> b.pending)
	}
	_, err := b.out.Write(src[:total/8])
	return err
}

// close fills the last byte with zeros.
func (b *bitWriter) close() error { return b.write([]byte{0}, -b.pending&7) }
