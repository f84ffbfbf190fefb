// Package vector lets a kernel be written once for AVX2, AVX-512 and NEON.
//
// A vector is a row of 32-bit lanes. A lane holds one float32, or two 16-bit halves.
// Every operation gives the same bits on every machine.
package vector

// A Vec is a vector register, below Vecs. Kernels allot them by hand.
type Vec int

// Vecs is the number of vector registers that every machine has.
const Vecs = 16

// A Reg is a general register, from Machine.Reg or Machine.Func. Zero is none.
type Reg int

// A Mem is the address Base + Index + Disp.
type Mem struct {
	Base, Index Reg
	Disp        int
}

// At returns the address disp bytes past the one that r holds.
func (r Reg) At(disp int) Mem { return Mem{Base: r, Disp: disp} }

// Plus returns the address r + index.
func (r Reg) Plus(index Reg) Mem { return Mem{Base: r, Index: index} }

// At returns the address disp bytes past m.
func (m Mem) At(disp int) Mem {
	m.Disp += disp
	return m
}

// An Operand is a Vec or a Mem.
type Operand interface{ operand() }

func (Vec) operand() {}
func (Mem) operand() {}

// An Op combines two vectors, a and b.
type Op int

// Ops with a number work on integers of that many bits. The Zips interleave a and b within each 128 bits.
const (
	AddFloat Op = iota
	SubFloat
	MulFloat
	DivFloat
	Add16
	Sub16
	SubFloor16 // unsigned, and stops at zero
	Max16      // signed
	MulRound16 // (a·b + 2^14) >> 15, for a, b ≥ 0
	And
	AndNot // ¬a ∧ b
	Xor
	ZipLow32
	ZipHigh32
	ZipLow64
	ZipHigh64
)

// A Cond compares two general registers as unsigned numbers.
type Cond int

// The comparisons.
const (
	Below Cond = iota
	NotBelow
	Above
	NotAbove
)

// A Machine emits the functions of one instruction set.
type Machine interface {
	// Lanes returns the number of 32-bit lanes in a vector.
	Lanes() int
	// Func starts a function, whose name gets the instruction set appended, and loads its
	// arguments. Each is declared as in Go, and is a pointer or an int.
	Func(name string, args ...string) []Reg
	Return()
	// FlushDenormals, on machines where tiny floats are slow, makes them zeros until Return.
	FlushDenormals()

	Reg() Reg
	Address(dst Reg, m Mem)
	LoadUint32(dst Reg, m Mem)
	LoadUint64(dst Reg, m Mem)
	StoreUint64(m Mem, src Reg)
	// Prefetch starts to bring a line into the second-level cache. The address need not be valid.
	Prefetch(m Mem)
	// Extract16 takes one quarter of src, counted from the low end.
	Extract16(dst, src Reg, quarter int)
	Label(name string)
	Branch(a Reg, c Cond, b Reg, label string)

	Load(dst Vec, m Mem)
	Store(m Mem, v Vec)
	// Splat copies 32 bits to every lane.
	Splat(dst Vec, m Mem)
	// LoadQuads fills each 128 bits of dst from the address that quad returns for it.
	LoadQuads(dst Vec, quad func(i int) Mem)
	Do(op Op, dst, a Vec, b Operand)
	// RaiseLow moves the low half of each lane to the high half, over zeros.
	RaiseLow(dst, v Vec)
	// SpreadLow and SpreadHigh copy one half of each lane to both halves.
	SpreadLow(dst, v Vec)
	SpreadHigh(dst, v Vec)
	// PackHigh puts the high halves of low under the high halves of high, in high. It spoils low.
	PackHigh(high, low Vec)
	// StoreSigns writes the lanes' top bits, eight lanes to a byte, the bytes stride apart. It spoils v.
	StoreSigns(m Mem, stride Reg, v Vec)
	// LoadRoute reads an int32 for each lane: the lane to fetch, or −1 to keep what it has.
	LoadRoute(route Vec, m Mem)
	// Route fetches lanes of src into dst. It spoils src.
	Route(dst, src, route Vec)
}
