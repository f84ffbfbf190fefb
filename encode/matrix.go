package encode

import (
	"iter"
	"slices"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
	"github.com/cyclocode/cyclocode/internal/kernel"
)

// parityTables returns the bit matrix that takes a message to its parity, in the form that the kernels want:
// a table for each kernel.MaxInputs bytes of the message.
func parityTables(c *code.Code, kernels *kernel.Encode) [][]byte {
	m, inputs, width := c.M(), bitstring.Bytes(c.MessageBits()), kernel.TileBytes*tiles(c)

	// A row for each message bit. The rows that fill the last byte stay zero, so those bits may hold anything.
	matrix, scaled := make([]byte, 8*inputs*width), make([]byte, c.N()-c.K())
	for symbol, parity := range unitParities(c) {
		for bit := range m {
			c.Field().MulSlice(scaled, parity, 1<<(m-1-bit))
			bitstring.Pack(matrix[(symbol*m+bit)*width:], 0, scaled, m)
		}
	}

	var tables [][]byte
	var images [8][kernel.TileBytes]byte
	tileSize := len(kernels.AppendTile(nil, &images))
	for block := range slices.Chunk(matrix, 8*kernel.MaxInputs*width) {
		table := make([]byte, 0, len(block)/len(images)/kernel.TileBytes*tileSize)
		for column := 0; column < width; column += kernel.TileBytes {
			for rows := range slices.Chunk(block, 8*width) {
				for j := range images {
					copy(images[j][:], rows[(7-j)*width+column:])
				}
				table = kernels.AppendTile(table, &images)
			}
		}
		tables = append(tables, table)
	}
	return tables
}

// unitParities yields, for each symbol of the message, the parity symbols when it is one and the rest are zero.
func unitParities(c *code.Code) iter.Seq2[int, []byte] {
	if c.Cyclic() {
		return remainders(c)
	}
	return func(yield func(int, []byte) bool) {
		positions, word := c.MessagePositions(), make([]byte, c.N())
		var parity []byte
		for symbol, position := range positions {
			clear(word)
			word[position] = 1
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
func remainders(c *code.Code) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		taps := c.Generator()[:c.N()-c.K()]
		slices.Reverse(taps)
		// The register slides along this slice as it shifts.
		tape := make([]byte, c.N())
		tape[0] = 1
		for i := range c.K() {
			register := tape[i+1:][:len(taps)]
			c.Field().MulAddSlice(register, taps, tape[i])
			if !yield(c.K()-1-i, register) {
				return
			}
		}
	}
}
