package field

import (
	"slices"
	"strconv"
	"strings"
)

// A Polynomial is its coefficients, lowest power first. Zeros at the end do not matter, and results have none.
type Polynomial []byte

// Degree returns the highest power with a coefficient, or −1 for the zero polynomial.
func (p Polynomial) Degree() int {
	d := len(p) - 1
	for d >= 0 && p[d] == 0 {
		d--
	}
	return d
}

// Weight returns the number of coefficients that are not zero.
func (p Polynomial) Weight() int {
	w := 0
	for _, c := range p {
		if c != 0 {
			w++
		}
	}
	return w
}

func (p Polynomial) trimmed() Polynomial { return p[:p.Degree()+1] }

// Product returns a·b.
func (f *Field) Product(a, b Polynomial) Polynomial {
	a, b = a.trimmed(), b.trimmed()
	product := make(Polynomial, len(a)+len(b))
	for i, c := range a {
		f.MulAddSlice(product[i:], b, c)
	}
	return product.trimmed()
}

// DivMod returns the quotient and remainder of a/b. It panics if b is zero.
func (f *Field) DivMod(a, b Polynomial) (quotient, remainder Polynomial) {
	quotient = make(Polynomial, len(a))
	remainder = f.reduce(slices.Clone(a), b.trimmed(), quotient)
	return quotient.trimmed(), remainder
}

// GCD returns the monic greatest common divisor of a and b, or zero if both are zero.
func (f *Field) GCD(a, b Polynomial) Polynomial {
	a, b = slices.Clone(a.trimmed()), slices.Clone(b.trimmed())
	for len(b) > 0 {
		a, b = b, f.reduce(a, b, nil)
	}
	for i := range a {
		a[i] = f.Div(a[i], a[len(a)-1])
	}
	return a
}

// Evaluate returns p(x).
func (f *Field) Evaluate(p Polynomial, x byte) byte {
	var value byte
	for _, c := range slices.Backward(p) {
		value = f.Mul(value, x) ^ c
	}
	return value
}

// Format writes p in powers of β, as in "1 + βx^2 + β^5x^9".
func (f *Field) Format(p Polynomial) string {
	var terms []string
	for e, c := range p {
		switch {
		case c == 1 && e == 0:
			terms = append(terms, "1")
		case c != 0:
			terms = append(terms, formatPower("β", f.Log(c))+formatPower("x", e))
		}
	}
	if terms == nil {
		return "0"
	}
	return strings.Join(terms, " + ")
}

func formatPower(base string, e int) string {
	switch e {
	case 0:
		return ""
	case 1:
		return base
	}
	return base + "^" + strconv.Itoa(e)
}

// reduce turns a into a mod b in place, and fills quotient unless it is nil. b is trimmed.
func (f *Field) reduce(a, b, quotient Polynomial) Polynomial {
	if len(b) == 0 {
		panic("field: division by the zero polynomial")
	}
	scale := f.Inv(b[len(b)-1])
	for shift := len(a) - len(b); shift >= 0; shift-- {
		c := f.Mul(a[shift+len(b)-1], scale)
		f.MulAddSlice(a[shift:], b, c)
		if quotient != nil {
			quotient[shift] = c
		}
	}
	return a[:min(len(a), len(b))].trimmed()
}
