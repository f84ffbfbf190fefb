package encode

import (
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// An innerTable holds the inner codeword of every symbol.
type innerTable struct {
	m, length int
	codewords [256][(code.MaxInnerLength + 63) / 64]uint64 // first bit highest
	symbols   []byte                                       // of one word
}

func newInnerTable(c *code.Code) *innerTable {
	t := &innerTable{m: c.M(), length: c.Inner().Length(), symbols: make([]byte, c.N())}
	for symbol := range c.Field().Size() {
		for i, bit := range c.Inner().Codeword(byte(symbol)) {
			t.codewords[symbol][i/64] |= uint64(bit) << (63 - i%64)
		}
	}
	return t
}

// encode replaces each symbol of count outer codewords.
func (t *innerTable) encode(dst, outer []byte, count int) {
	w := bitstring.NewWriter(dst, 0)
	for i := range count {
		bitstring.Unpack(t.symbols, outer, i*len(t.symbols)*t.m, t.m)
		for _, symbol := range t.symbols {
			for at := 0; at < t.length; at += 64 {
				w.Put(t.codewords[symbol][at/64], min(64, t.length-at))
			}
		}
	}
	w.Flush()
}
