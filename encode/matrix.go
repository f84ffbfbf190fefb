package encode

import (
	"iter"
	"slices"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
	"github.com/cyclocode/cyclocode/internal/kernel"
)

// parityTables returns, for each block that has a table, the bit matrix that takes it to its share of the parity.
func parityTables(c *code.Code, l layout, kernels *kernel.Encode) [][]byte {
	m, width := c.M(), kernel.TileBytes*l.tiles
	rows := 8 * l.blockBytes * l.tables(c) // one for each bit, up to the last of the message
	first := max(0, c.K()-rows/m)

	matrix, scaled := make([]byte, rows*width), make([]byte, c.N()-c.K())
	for symbol, parity := range unitParities(c, first) {
		for bit := range m {
			c.Field().MulSlice(scaled, parity, 1<<(m-1-bit))
			bitstring.Pack(matrix[(rows-(c.K()-symbol)*m+bit)*width:], 0, scaled, m)
		}
	}

	var tables [][]byte
	var images [8][kernel.TileBytes]byte
	tileSize := len(kernels.AppendTile(nil, &images))
	for block := range slices.Chunk(matrix, 8*l.blockBytes*width) {
		table := make([]byte, 0, l.tiles*l.blockBytes*tileSize)
		for column := 0; column < width; column += kernel.TileBytes {
			for input := range slices.Chunk(block, 8*width) {
				for j := range images {
					copy(images[j][:], input[(7-j)*width+column:])
				}
				table = kernels.AppendTile(table, &images)
			}
		}
		tables = append(tables, table)
	}
	return tables
}

// unitParities yields, for each message symbol from first on, the parity when it is one and the rest are zero.
func unitParities(c *code.Code, first int) iter.Seq2[int, []byte] {
	if c.Cyclic() {
		return remainders(c, first)
	}
	return func(yield func(int, []byte) bool) {
		positions, word := c.MessagePositions(), make([]byte, c.N())
		var parity []byte
		for symbol := first; symbol < c.K(); symbol++ {
			clear(word)
			word[positions[symbol]] = 1
			c.Complete(word)
			parity = parity[:0]
			after := 0
			for _, p := range positions {
				parity, after = append(parity, word[after:p]...), p+1
			}
			if parity = append(parity, word[after:]...); !yield(symbol, parity) {
				return
			}
		}
	}
}

// remainders yields x^(n−1−symbol) mod g(x), highest power first: the states of the shift register after a lone one.
func remainders(c *code.Code, first int) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		taps := c.Generator()[:c.N()-c.K()]
		slices.Reverse(taps)
		// The register slides along this slice as it shifts.
		tape := make([]byte, c.N())
		tape[0] = 1
		for i := range c.K() - first {
			register := tape[i+1:][:len(taps)]
			c.Field().MulAddSlice(register, taps, tape[i])
			if !yield(c.K()-1-i, register) {
				return
			}
		}
	}
}
