package field_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/cyclocode/cyclocode/field"
)

// everyField returns GF(2^m) under each polynomial that New accepts.
func everyField(m int) (fields []*field.Field) {
	for poly := 1; poly < 1024; poly++ {
		if f, err := field.New(m, poly); err == nil {
			fields = append(fields, f)
		}
	}
	return fields
}

func shiftAndAdd(a, b, m, poly int) byte {
	product := 0
	for ; b > 0; b >>= 1 {
		product ^= a * (b & 1)
		if a <<= 1; a>>m != 0 {
			a ^= poly
		}
	}
	return byte(product)
}

func TestEveryProductInEveryField(t *testing.T) {
	for m, primitives := range map[int]int{1: 1, 2: 1, 3: 2, 4: 2, 5: 6, 6: 6, 7: 18, 8: 16} { // φ(2^m−1)/m
		fields := everyField(m)
		if usual, err := field.New(m, 0); len(fields) != primitives || err != nil || usual.Poly() != fields[0].Poly() {
			t.Fatalf("m=%d: %d polynomials are accepted, want %d, with the smallest as the default", m, len(fields), primitives)
		}
		for _, f := range fields {
			for i := range f.Size() {
				a := byte(i)
				for j := range f.Size() {
					b, want := byte(j), shiftAndAdd(i, j, m, f.Poly())
					if f.Mul(a, b) != want || b != 0 && f.Div(want, b) != a {
						t.Fatalf("poly %#x: %d·%d is %d, want %d, or division does not undo it", f.Poly(), a, b, f.Mul(a, b), want)
					}
				}
				if a != 0 && (f.Exp(f.Log(a)) != a || f.Exp(-f.Log(a)) != f.Inv(a) || f.Exp(f.Log(a)+f.Size()) != shiftAndAdd(i, 2, m, f.Poly())) {
					t.Fatalf("poly %#x: Exp, Log and Inv disagree at %d", f.Poly(), a)
				}
			}
		}
	}
}

func TestBadFields(t *testing.T) {
	for _, test := range [][2]int{{0, 0}, {9, 0}, {-1, 3}, {8, 0x11b}, {4, 0x1f}, {3, -11}, {3, 0x13}} {
		if _, err := field.New(test[0], test[1]); err == nil {
			t.Errorf("m=%d poly=%#x is accepted", test[0], test[1])
		}
	}
}

func TestPolynomials(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		f, _ := field.New(1+rng.IntN(8), 0)
		monic := func() field.Polynomial {
			p := make(field.Polynomial, rng.IntN(20))
			for i := range p {
				p[i] = byte(rng.IntN(f.Size()))
			}
			return append(p, 1)
		}
		a, b, x := monic(), monic(), byte(rng.IntN(f.Size()))
		product := f.Product(a, b)
		if f.Evaluate(product, x) != f.Mul(f.Evaluate(a, x), f.Evaluate(b, x)) {
			t.Fatalf("%v: %v·%v = %v", f, a, b, product)
		}
		quotient, remainder := f.DivMod(a, append(b, 0))
		if remainder.Degree() >= b.Degree() || f.Evaluate(a, x) != f.Mul(f.Evaluate(quotient, x), f.Evaluate(b, x))^f.Evaluate(remainder, x) {
			t.Fatalf("%v: %v/%v = %v, remainder %v", f, a, b, quotient, remainder)
		}
		coprime := f.Product(a, monic()) // a multiple of a, plus a constant
		coprime[0] ^= f.Exp(rng.IntN(255))
		if got := f.GCD(product, f.Product(coprime, b)); !bytes.Equal(got, b) {
			t.Fatalf("%v: gcd is %v, want %v", f, got, b)
		}
	}
}

func TestFormat(t *testing.T) {
	f, _ := field.New(3, 0)
	for want, p := range map[string]field.Polynomial{"0": {0}, "1 + x": {1, 1}, "β + βx + x^3 + β^3x^4": {2, 2, 0, 1, 3}} {
		if got := f.Format(p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSplittingFieldsEmbedEveryField(t *testing.T) {
	for m := 1; m <= field.MaxM; m++ {
		fields := everyField(m)
		for _, f := range []*field.Field{fields[0], fields[len(fields)-1]} {
			s, err := field.NewSplitting(m, f.Poly(), 21)
			if err != nil {
				t.Fatal(err)
			}
			for i := range f.Size() {
				a, b := byte(i), f.Exp(i*i+1)
				back, ok := s.Project(s.Embed(a))
				if s.Embed(a^b) != s.Embed(a)^s.Embed(b) || s.Embed(f.Mul(a, b)) != s.Mul(s.Embed(a), s.Embed(b)) || !ok || back != a {
					t.Fatalf("poly %#x: the embedding fails at %d, %d", f.Poly(), a, b)
				}
			}
		}
	}
}

func TestRootsOfUnity(t *testing.T) {
	for _, n := range []int{1, 3, 53, 59, 61, 91, 641, 1057, 8191, 65535} { // 641 splits in GF(2^64)
		s, err := field.NewSplitting(1, 0, n)
		if err != nil {
			t.Fatal(err)
		}
		distinct := map[uint64]bool{}
		for i := range n {
			distinct[s.Root(i)] = true
		}
		if len(distinct) != n || s.Mul(s.Root(-1), s.Root(1)) != 1 {
			t.Errorf("n=%d: %d distinct roots in GF(2^%d)", n, len(distinct), s.Degree())
		}
	}
	for _, n := range []int{-1, 0, 4, 67, 65537} {
		if _, err := field.NewSplitting(1, 0, n); err == nil {
			t.Errorf("n=%d is accepted", n)
		}
	}
}
