package bitstring

import "encoding/binary"

// A Writer lays runs of bits end to end. It stores 64 bits at a time, so it is faster than [Store] and [Copy].
type Writer struct {
	rest    []byte // starts with the byte that the pending bits belong in
	pending uint64 // bits not yet stored, the first one highest, and zeros after them
	count   uint   // of pending bits, under 64
}

// NewWriter returns a Writer that starts at bit at of dst, and keeps the bits before it.
func NewWriter(dst []byte, at int) Writer {
	w := Writer{rest: dst[at>>3:], count: uint(at & 7)}
	if w.count > 0 {
		w.pending = uint64(w.rest[0]&^(0xff>>w.count)) << 56
	}
	return w
}

// Put writes the n highest bits of v, n ≤ 64. The other bits of v must be zeros.
func (w *Writer) Put(v uint64, n int) {
	w.pending |= v >> (w.count & 63)
	w.count += uint(n)
	if w.count >= 64 {
		binary.BigEndian.PutUint64(w.rest, w.pending)
		w.rest = w.rest[8:]
		w.count -= 64
		w.pending = v << (uint(n) - w.count)
	}
}

// Copy writes the n bits that start at bit from of src. Bits past the end of src are zeros.
func (w *Writer) Copy(src []byte, from, n int) {
	for ; n > 64; from, n = from+64, n-64 {
		w.Put(Load(src, from), 64)
	}
	w.Put(Load(src, from)&^(^uint64(0)>>n), n)
}

// Flush stores the pending bits, and keeps the bits after them.
func (w *Writer) Flush() { Store(w.rest, 0, w.pending, int(w.count)) }
