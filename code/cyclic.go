package code

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/cyclocode/cyclocode/field"
)

// NewCyclic returns the code of length n whose words satisfy u(x)·c(x) = 0 mod xⁿ+1.
// n must be odd. u need not be an idempotent.
func NewCyclic(f *field.Field, n int, u field.Polynomial) (*Code, error) {
	if err := checkLength(n); err != nil {
		return nil, err
	}
	u = slices.Clone(u[:u.Degree()+1])
	switch {
	case len(u) == 0:
		return nil, errors.New("u(x) must not be zero")
	case len(u) > n:
		return nil, fmt.Errorf("the degree of u(x) must be below n = %d, not %d", n, u.Degree())
	case int(slices.Max(u)) >= f.Size():
		return nil, fmt.Errorf("the coefficients of u(x) must lie in %v, and %d does not", f, slices.Max(u))
	case u.Weight() > MaxWeight:
		return nil, fmt.Errorf("u(x) may have %d terms, not %d", MaxWeight, u.Weight())
	}
	if err := checkGraphSize(int64(n*u.Weight()), f.Size()); err != nil {
		return nil, err
	}
	modulus := make(field.Polynomial, n+1)
	modulus[0], modulus[n] = 1, 1
	h := f.GCD(modulus, u)
	if h.Degree() == 0 {
		return nil, fmt.Errorf("k = 0: u(x) must share a factor with x^%d+1, or the code holds no message", n)
	}
	c := &Code{field: f, n: n, u: u, message: make([]int, h.Degree())}
	c.g, _ = f.DivMod(modulus, h)
	for i := range c.message {
		c.message[i] = i
	}
	c.checks = sync.OnceValue(c.circulant)
	c.complete = c.shiftRegister
	c.name = catalogueName(c.Spec())
	return c, nil
}

func checkLength(n int) error {
	if n < 3 || n > MaxCyclicLength {
		return fmt.Errorf("n must be from 3 to %d, not %d", MaxCyclicLength, n)
	}
	if n%2 == 0 {
		return fmt.Errorf("n must be odd, not %d", n)
	}
	return nil
}

// circulant lists the checks. Sending order reverses the word, which turns the convolution with u into a correlation.
func (c *Code) circulant() [][]Term {
	exponents := support(c.u)
	terms := make([]Term, 0, c.n*len(exponents))
	for r := range c.n {
		for _, e := range exponents {
			terms = append(terms, Term{(r + e) % c.n, c.u[e]})
		}
	}
	return slices.Collect(slices.Chunk(terms, len(exponents)))
}

// shiftRegister divides the message by g(x), a symbol at a time. The parity symbols are the register.
func (c *Code) shiftRegister(word []byte) {
	message, register := word[:c.K()], word[c.K():]
	last := len(register) - 1
	clear(register)
	for _, symbol := range message {
		feedback := symbol ^ register[0]
		for i := range last {
			register[i] = register[i+1] ^ c.field.Mul(feedback, c.g[last-i])
		}
		register[last] = c.field.Mul(feedback, c.g[0])
	}
}

// support returns the exponents of the terms of p.
func support(p field.Polynomial) []int {
	var exponents []int
	for e, coefficient := range p {
		if coefficient != 0 {
			exponents = append(exponents, e)
		}
	}
	return exponents
}
