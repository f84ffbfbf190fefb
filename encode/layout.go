package encode

import (
	"slices"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
	"github.com/cyclocode/cyclocode/internal/kernel"
)

// maxTiles bounds the table of the parity matrix, at 128 bytes a tile or fewer.
const maxTiles = 1 << 16

// A region is a run of rows in the working memory.
type region struct{ start, rows int }

// A layout places a code's words in byte-sliced memory.
//
// A lane holds a group of consecutive words that starts and ends on a byte, so the word at one place in the
// group has the same bit offset in every lane. The kernels take the group a pair of words at a time.
type layout struct {
	group   int    // words in a lane: a power of two
	in, out region // a group's messages and codewords, packed
	// One pair's messages and parities, each from the start of a byte. The two words have alternate rows.
	message, parity region
	rows            int
}

func newLayout(c *code.Code) layout {
	k, n := c.MessageBits(), c.N()*c.M()
	l := layout{group: 2}
	for l.group*k%8 != 0 || l.group*n%8 != 0 || l.group*k < 8*kernel.MinStride {
		l.group *= 2
	}
	const margin = 2 // a move may read one step beyond either end of its bits
	l.rows = margin
	place := func(rows int) region {
		l.rows += rows + margin
		return region{l.rows - rows - margin, rows}
	}
	l.in = place(l.group * k / 8)
	l.message = place(2 * bitstring.Bytes(k))
	l.parity = place(2 * kernel.TileBytes * tiles(c))
	l.out = place(l.group * n / 8)
	return l
}

// tiles returns the number of tiles that cover the parity of a word.
func tiles(c *code.Code) int {
	return (bitstring.Bytes((c.N()-c.K())*c.M()) + kernel.TileBytes - 1) / kernel.TileBytes
}

// fits reports whether a code's table and working memory are within bounds.
func fits(c *code.Code) bool {
	return tiles(c) > 0 && tiles(c) <= maxTiles/bitstring.Bytes(c.MessageBits()) && newLayout(c).rows <= kernel.MaxRows
}

// A pair holds the moves that fetch two messages from their group, and those that put their codewords in it.
type pair struct{ fetch, put []kernel.Move }

func (l layout) pairs(c *code.Code) []pair {
	k, m, parts := c.MessageBits(), c.M(), runs(c)
	pairs := make([]pair, l.group/2)
	in, out := cursor{row: l.in.start, step: 1}, cursor{row: l.out.start, step: 1}
	for word := range l.group {
		p := &pairs[word/2]
		message, parity := cursor{row: l.message.start + word%2, step: 2}, cursor{row: l.parity.start + word%2, step: 2}
		aligned := message
		p.fetch = append(p.fetch, move(&aligned, &in, k))
		for _, r := range parts {
			from := &parity
			if r.message {
				from = &message
			}
			p.put = append(p.put, move(&out, from, r.symbols*m))
		}
	}
	return pairs
}

// A cursor is a bit of the string whose bytes are step rows apart, from row on.
type cursor struct{ row, step, bit int }

// move returns the move that copies some bits, and advances both cursors.
// The move spoils the rest of the last byte that it writes, so moves to one string must go in order.
func move(to, from *cursor, bits int) kernel.Move {
	keep := to.bit & 7
	first := from.bit - keep // lines up with the start of a byte of to; may be negative
	m := kernel.Move{
		To: uint32(to.row + to.bit>>3*to.step), ToStep: uint32(to.step),
		From: uint32(from.row + first>>3*from.step), FromStep: uint32(from.step),
		Rows: uint32(bitstring.Bytes(keep + bits)), Shift: uint32(first & 7), Keep: uint32(keep),
	}
	to.bit += bits
	from.bit += bits
	return m
}

// A run is some consecutive symbols of a codeword, all of the message or all of the parity.
type run struct {
	message bool
	symbols int
}

func runs(c *code.Code) []run {
	var all []run
	positions := c.MessagePositions()
	for position := range c.N() {
		_, message := slices.BinarySearch(positions, position)
		if position == 0 || all[len(all)-1].message != message {
			all = append(all, run{message: message})
		}
		all[len(all)-1].symbols++
	}
	return all
}
