package frame

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"
	"slices"
	"strings"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/field"
)

// Limits on a code in a stream. They bound what a forged description can cost.
const (
	// MaxDescription is the largest number of symbols in a description.
	MaxDescription = 1<<codeBits - 1
	// MaxGraphSize is the largest product of a code's length, the weight of u(x), and the size of its field.
	MaxGraphSize = 1 << 20
)

// namedInners lists the inner codes by their number in a description. The next number is a generator matrix.
var namedInners = []string{"", "parity", "hamming", "simplex"}

// GraphSize measures the memory, and the time for a word, that a decoder for a cyclic code needs.
func GraphSize(c *code.Code) int { return c.N() * c.CheckPolynomial().Weight() * c.Field().Size() }

func checkLimits(c *code.Code) error {
	if size := GraphSize(c); size > MaxGraphSize {
		return fmt.Errorf("in a stream, n × the weight of u(x) × the field's size may be %d, not %d", MaxGraphSize, size)
	}
	return nil
}

// describe returns the symbols that describe a cyclic code and its inner code.
func describe(c *code.Code) []byte {
	f, m, u := c.Field(), c.M(), c.CheckPolynomial()
	terms, idempotent := leaders(f, c.N(), u)
	if !idempotent {
		terms = nil
		for e := range u {
			if u[e] != 0 {
				terms = append(terms, e)
			}
		}
	}
	var d digits
	d.put(m-1, 3)
	d.put(f.Poly(), m)
	d.put(c.N(), 13)
	d.put(int(flag(idempotent)), 1)
	for i, e := range terms {
		d.put(e, bits.Len(uint(c.N())))
		d.put(int(u[e]), m)
		d.put(int(flag(i < len(terms)-1)), 1)
	}
	d.putInner(c.Inner(), m)

	d.put(0, (SymbolBits-len(d)%SymbolBits)%SymbolBits)
	var symbols []byte
	for len(d) > 0 {
		symbols = append(symbols, byte(d.take(SymbolBits)))
	}
	return append(symbols, descriptionCheck(symbols))
}

// leaders returns the least exponent of each cyclotomic coset in u, if u is an idempotent.
func leaders(f *field.Field, n int, u field.Polynomial) (exponents []int, idempotent bool) {
	rebuilt := make(field.Polynomial, n)
	for e, coefficient := range u {
		if coefficient != 0 && rebuilt[e] == 0 {
			exponents = append(exponents, e)
			setCoset(f, rebuilt, e, coefficient)
		}
	}
	return exponents, slices.Equal(rebuilt[:rebuilt.Degree()+1], u)
}

// setCoset sets a term, its square, the square of that, and so on until the exponent comes round.
func setCoset(f *field.Field, u field.Polynomial, e int, coefficient byte) {
	for ; u[e] == 0; e, coefficient = 2*e%len(u), f.Mul(coefficient, coefficient) {
		u[e] = coefficient
	}
}

func descriptionCheck(symbols []byte) byte { return byte(crc32.ChecksumIEEE(symbols)) & 0x7f }

var errDescription = errors.New("the description of the code is damaged")

// A Description is a code that has been read but not yet built.
type Description struct {
	field *field.Field
	u     field.Polynomial // of length n
	inner string
}

// ParseDescription reads the symbols of a description. It takes little time, whatever they are.
func ParseDescription(symbols []byte) (*Description, error) {
	last := len(symbols) - 1
	if last < 0 || symbols[last] != descriptionCheck(symbols[:last]) {
		return nil, errDescription
	}
	var d digits
	for _, symbol := range symbols[:last] {
		d.put(int(symbol), SymbolBits)
	}
	m := d.take(3) + 1
	f, err := field.New(m, 1<<m|d.take(m))
	if err != nil {
		return nil, err
	}
	n, idempotent := d.take(13), d.take(1) == 1
	u := make(field.Polynomial, n)
	for more := true; more; more = d.take(1) == 1 {
		e, coefficient := d.take(bits.Len(uint(n))), byte(d.take(m))
		switch {
		case e >= n || coefficient == 0 || u[e] != 0:
			return nil, errDescription
		case idempotent:
			setCoset(f, u, e, coefficient)
		default:
			u[e] = coefficient
		}
	}
	inner, err := d.takeInner(m)
	if err != nil {
		return nil, err
	}
	return &Description{field: f, u: u, inner: inner}, nil
}

// Length returns n. Building a code takes time in proportion to its square.
func (d *Description) Length() int { return len(d.u) }

// Build returns the code.
func (d *Description) Build() (*code.Code, error) {
	c, err := code.NewCyclic(d.field, len(d.u), d.u)
	if err != nil {
		return nil, err
	}
	if err := checkLimits(c); err != nil {
		return nil, err
	}
	if index := catalogueIndex(c); index >= 0 {
		// The same code, but with its name.
		if c, err = CatalogueCode(index); err != nil {
			return nil, err
		}
	}
	if d.inner == "" {
		return c, nil
	}
	inner, err := code.ParseInner(d.inner, c.M())
	if err != nil {
		return nil, err
	}
	return c.WithInner(inner)
}

func catalogueIndex(c *code.Code) int {
	spec := c.Spec()
	return slices.IndexFunc(code.Catalogue(), func(e code.Entry) bool { return e.Spec == spec })
}

// CatalogueCode returns the code that a header names by its index.
func CatalogueCode(index int) (*code.Code, error) {
	catalogue := code.Catalogue()
	if index >= len(catalogue) {
		return nil, fmt.Errorf("the catalogue has codes 0 to %d, not code %d", len(catalogue)-1, index)
	}
	return code.Parse(catalogue[index].Name)
}

// digits is a queue of bits, as the characters 0 and 1. Zeros follow its end.
type digits []byte

func (d *digits) put(value, width int) {
	for i := width - 1; i >= 0; i-- {
		*d = append(*d, '0'+byte(value>>i&1))
	}
}

func (d *digits) take(width int) (value int) {
	for range width {
		value <<= 1
		if len(*d) > 0 {
			value, *d = value|int((*d)[0]&1), (*d)[1:]
		}
	}
	return value
}

func (d *digits) putInner(inner *code.Inner, m int) {
	if inner == nil {
		d.put(0, 3)
		return
	}
	if number := slices.Index(namedInners, inner.String()); number > 0 {
		d.put(number, 3)
		return
	}
	d.put(len(namedInners), 3)
	d.put(inner.Length(), 8)
	for row := range m {
		for _, bit := range inner.Codeword(1 << (m - 1 - row)) {
			d.put(int(bit), 1)
		}
	}
}

// takeInner returns text for code.ParseInner, or "" if there is no inner code.
func (d *digits) takeInner(m int) (string, error) {
	number := d.take(3)
	if number < len(namedInners) {
		return namedInners[number], nil
	}
	length, rows := d.take(8), make([]string, m)
	if number > len(namedInners) || length == 0 || len(*d) < m*length {
		return "", errDescription
	}
	for i := range rows {
		rows[i] = string((*d)[i*length:][:length])
	}
	return strings.Join(rows, ","), nil
}
