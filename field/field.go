// Package field is arithmetic in GF(2^m), for m from 1 to 8, and in the polynomials over it.
//
// An element is a byte whose bit j is the coefficient of β^j, where β is a root of the field's primitive
// polynomial. Addition is exclusive or. A polynomial over GF(2) is an integer in the same way: 0x13 is x⁴+x+1.
package field

import (
	"fmt"
	"math/bits"
)

// MaxM is the largest number of bits in an element.
const MaxM = 8

// A Field is GF(2^m) under one primitive polynomial. It is immutable and safe to share.
// Its methods take elements below Size.
type Field struct {
	m, poly int
	// Zero has a logarithm so large that every sum with it lands in the zeros at the end of exp.
	log [256]uint16
	exp [1024]byte
}

const logOfZero = 511

// New returns GF(2^m) under poly, which must be primitive and of degree m.
// A poly of 0 stands for the numerically smallest such polynomial.
func New(m, poly int) (*Field, error) {
	if err := checkM(m); err != nil {
		return nil, err
	}
	if poly == 0 {
		poly = [...]int{1: 0x3, 0x7, 0xb, 0x13, 0x25, 0x43, 0x83, 0x11d}[m]
	}
	if poly < 0 || bits.Len(uint(poly)) != m+1 {
		return nil, fmt.Errorf("the polynomial of GF(%d) must have degree %d, and %#x does not", 1<<m, m, poly)
	}
	f := &Field{m: m, poly: poly}
	order := 1<<m - 1
	power := 1
	for i := range order {
		f.exp[i], f.exp[i+order] = byte(power), byte(power)
		f.log[power] = uint16(i)
		if power <<= 1; power > order {
			power ^= poly
		}
		if (power == 1) != (i == order-1) {
			return nil, fmt.Errorf("the polynomial of GF(%d) must be primitive, and %#x is not", 1<<m, poly)
		}
	}
	f.log[0] = logOfZero
	return f, nil
}

func checkM(m int) error {
	if m < 1 || m > MaxM {
		return fmt.Errorf("m must be from 1 to %d, not %d", MaxM, m)
	}
	return nil
}

// M returns the number of bits in an element.
func (f *Field) M() int { return f.m }

// Size returns the number of elements, 2^m.
func (f *Field) Size() int { return 1 << f.m }

// Poly returns the primitive polynomial.
func (f *Field) Poly() int { return f.poly }

// String returns a name such as "GF(64)".
func (f *Field) String() string { return fmt.Sprintf("GF(%d)", f.Size()) }

// Mul returns a·b.
func (f *Field) Mul(a, b byte) byte { return f.exp[(f.log[a]+f.log[b])&1023] }

// Div returns a/b. Like integer division, it panics if b is zero.
func (f *Field) Div(a, b byte) byte { return f.Mul(a, f.Inv(b)) }

// Inv returns 1/a. It panics if a is zero.
func (f *Field) Inv(a byte) byte { return f.exp[f.Size()-1-f.Log(a)] }

// Exp returns β^i, for any i.
func (f *Field) Exp(i int) byte {
	order := f.Size() - 1
	return f.exp[i%order+order]
}

// Log returns the i from 0 to Size−2 for which β^i = a. It panics if a is zero.
func (f *Field) Log(a byte) int {
	if a == 0 {
		panic("field: zero has no logarithm and no inverse")
	}
	return int(f.log[a])
}
