package kernel

// Belief propagation keeps one word in each 32-bit lane of a vector, so that any code's graph is only addresses.
//
// A level is a base-2 logarithm in 16 bits. It is also the top half of a float32, whose bits are a piecewise-linear
// logarithm of its value: so exp and log are shifts. A symbol's beliefs are q levels, in q/2 vectors, with
// the even value in the low half of a lane. Only differences between them matter.
const (
	// Octave is the number of steps of a level in a factor of two.
	Octave = 128
	// MaxLLR is the largest magnitude of a soft value, an LLR in the steps of a level.
	MaxLLR = 30 * Octave
	// MaxLanes is the number of lanes in the widest vector.
	MaxLanes = 16
	// EntropySpan is the magnitude at which a soft value's term in the sum of Quantize reaches zero.
	EntropySpan = 1984
	// EntropyBit is the term of a soft value of zero, which stands for one bit.
	EntropyBit = 25418
	// SignBlock is the number of bytes of signs that Parity and Extract take at a time.
	SignBlock = 32
)

// An Edge joins a check to a symbol.
type Edge struct {
	Beliefs uint32 // the byte offset of the symbol's beliefs
	Turns   uint32 // the byte offset in Graph.Turns of the coefficient's q entries
}

// A Graph is a parity-check matrix, laid out for vectors of one size.
type Graph struct {
	M     int
	Lanes int
	// Edges has a spare entry at each end, since the kernels read ahead.
	Edges []Edge
	// Bounds holds the byte offset in Edges at which each class starts, and then the end. No row is empty.
	Bounds []uint32
	// Entry TurnIndex(a) of a coefficient's Turns is the byte offset, in the check's spectrum, of entry a of the symbol's.
	Turns     []uint16
	MaxWeight int
	// Woven says that each row's messages go out, edge by edge, while the next row's beliefs come in. That hides
	// latency, at the price of a few stale beliefs. It needs a small field, and rows that all have one shape.
	Woven bool
}

// Classes returns the number of runs of edges in a row: over GF(4) one for each coefficient, in order.
func (g *Graph) Classes() int {
	if g.M == 2 {
		return 3
	}
	return 1
}

// Rows returns the number of checks.
func (g *Graph) Rows() int { return (len(g.Bounds) - 1) / g.Classes() }

// FirstEdge returns the index of a row's first edge, or, for Rows, the index past the last.
func (g *Graph) FirstEdge(row int) int { return int(g.Bounds[row*g.Classes()]) / 8 }

// TurnIndex puts the entries of a spectrum in the order in which the transform's widest pass takes them.
func (g *Graph) TurnIndex(a int) int {
	block := min(3, g.M)
	if g.M == 4 {
		block = 2
	}
	return a&(1<<(g.M-block)-1)<<block | a>>(g.M-block)
}

// RowsPerCall keeps a call of the assembly, which is not preempted, well under a millisecond. Weaving ends there too.
func (g *Graph) RowsPerCall() int { return max(1, 1<<16>>g.M/max(g.MaxWeight, 1)) }

// ScratchVectors returns the working memory that any kernel needs for the graph.
func (g *Graph) ScratchVectors() int { return (2*g.MaxWeight + 2) << g.M }

// Arithmetic holds the constants of a check-node update. Those of 16 bits stand in both halves of their field.
type Arithmetic struct {
	One         float32
	Uniform     float32 // entry 0 of a message's spectrum: a little over 1, so that rounding leaves no value negative
	Attenuation uint32  // multiplies a message's levels, over 2^15
	Neutral     uint32  // the attenuated level of 1, less Lowest
	Lowest      uint32  // is taken from a message before it is stored; zero for Glance
	// RowEdges and RowStorage are the bytes in a woven row's edges and in its messages, or else zero.
	RowEdges, RowStorage uint32
	_                    uint32
	// Ahead is an address from which an update without stored messages prefetches, and which it moves on.
	// The next words then arrive from memory while these are worked on. It need not be valid.
	Ahead uint64
	Keep  [MaxLanes]uint32 // all ones in a lane that has stored messages, zero in one that is new
}

// BP holds the kernels of belief propagation. They give the same bits on every instruction set,
// unless all of a symbol's beliefs have fallen to the foot of their range.
type BP struct {
	Lanes int

	// Update runs the check-node update on some rows, one after another. It takes each edge's stored message
	// out of the beliefs, and puts a new one in. messages has q/2 vectors for each edge of the graph.
	// With nil messages it stores none and takes none out, which on a first sweep gives the same result.
	Update func(g *Graph, from, to int, beliefs, messages []uint32, scratch []float32, a *Arithmetic)

	// Transpose fills rows, a multiple of four vectors, with pairs of values. Each lane reads from its start in words,
	// a byte offset.
	Transpose func(rows []uint32, words []int16, starts *[MaxLanes]uint32)

	// Expand fills beliefs, of an even number of symbols, from transposed soft values. The likeliest value gets
	// the level in both halves of top.
	Expand func(m int, beliefs, soft []uint32, top *uint32)

	// Decide writes a byte for each bit of each symbol, in sending order. Its bit i%8 is set if, in lane i,
	// the best value with a 1 there beats the best with a 0. Lanes 8 and up are stride bytes further on.
	Decide func(m int, signs []byte, stride int, beliefs []uint32, scratch []float32)

	// Move sets lane i of each vector of dst to lane route[i] of src, unless that is −1.
	// The number of vectors is a multiple of four.
	Move func(dst, src []uint32, route *[MaxLanes]int32)

	// Quantize turns LLRs into soft values, NaN into zero. It returns about the sum of log2(1 + e^−|LLR|),
	// in units of EntropyBit.
	Quantize func(soft []int16, llrs []float32) int64

	// Parity sums, for each list of terms, the blocks of signs at those offsets. List i ends at ends[i], and none
	// is empty. It returns the bitwise or of the sums' bytes, of those that keep selects.
	Parity func(signs []byte, terms, ends []uint32, keep *[SignBlock]byte) byte

	// Extract packs one lane, 0 to 7, of whole blocks of signs. It returns the sum of the magnitudes of the
	// soft values that those bits contradict.
	Extract func(packed, signs []byte, lane int, soft []int16) int
}
