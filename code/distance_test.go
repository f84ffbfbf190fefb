package code_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/field"
)

func weights(c *code.Code, word []byte) (symbols, sent int) {
	for _, s := range word {
		if c.Inner() != nil {
			sent += field.Polynomial(c.Inner().Codeword(s)).Weight()
		}
		for ; c.Inner() == nil && s != 0; s &= s - 1 {
			sent++
		}
	}
	return field.Polynomial(word).Weight(), sent
}

// checkDistances returns the bounds, once it has checked their witnesses.
func checkDistances(ctx context.Context, t *testing.T, c *code.Code, threads int) (symbols, bits code.Distance) {
	t.Helper()
	symbols, bits = c.Distances(ctx, threads)
	symbolWeight, _ := weights(c, symbols.Witness)
	_, bitWeight := weights(c, bits.Witness)
	if !c.Contains(symbols.Witness) || !c.Contains(bits.Witness) || symbolWeight != symbols.Upper || bitWeight != bits.Upper {
		t.Fatalf("%v: bad witness in %v or %v", c, symbols, bits)
	}
	return symbols, bits
}

func exhaustiveDistances(c *code.Code) (symbols, bits int) {
	symbols, bits = c.N(), c.Bits()
	word, positions := make([]byte, c.N()), c.MessagePositions()
	for message := 1; message < 1<<c.MessageBits(); message++ {
		for i, p := range positions {
			word[p] = byte(message >> (i * c.M()) % c.Field().Size())
		}
		c.Complete(word)
		s, b := weights(c, word)
		symbols, bits = min(symbols, s), min(bits, b)
	}
	return symbols, bits
}

func TestDistancesOfSmallCodes(t *testing.T) {
	var codes []*code.Code
	for m, n := range map[int]int{1: 45, 2: 21, 3: 9, 4: 15} {
		for _, f := range search(t, code.SearchOptions{M: m, MinN: n, MaxWeight: n}) {
			if f.K*m <= 12 && (m < 4 || f.BCHBound < 10) {
				codes = append(codes, parse(t, f.Spec))
			}
		}
	}
	rng := rand.New(rand.NewPCG(4, 5))
	for goal := len(codes) + 150; len(codes) < goal; {
		f, n := newField(t, 1+rng.IntN(5)), 2+rng.IntN(20)
		if c, err := code.NewFromChecks(f, n, randomChecks(rng, f, n, n)); err == nil && c.MessageBits() <= 10 {
			codes = append(codes, c)
		}
	}
	for i, c := range codes {
		if testing.Short() && i%10 != 0 {
			continue
		}
		if inner := []string{"", "parity", "", "hamming", "", "1110,0111"}[i%6]; inner != "" && (inner[0] != '1' || c.M() == 2) {
			c = withInner(t, c, inner)
		}
		wantSymbols, wantBits := exhaustiveDistances(c)
		if s, b := checkDistances(t.Context(), t, c, 1); s.Lower != wantSymbols || s.Upper != wantSymbols || b.Lower != wantBits || b.Upper != wantBits {
			t.Fatalf("%v %v: got %v and %v, want %d and %d", c, c.Checks(), s, b, wantSymbols, wantBits)
		}
	}
}

func TestDistancesOfThePapersCodes(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	for name, want := range map[string][2]int{"gf4-51-29": {8, 8}, "gf4-255-175": {17, 17}, "gf4-273-191": {18, 18}, "gf2-273-191": {18, 18}} {
		if s, b := checkDistances(t.Context(), t, parse(t, name), 0); [2]int{s.Lower, b.Lower} != want || [2]int{s.Upper, b.Upper} != want {
			t.Errorf("%s: got %v and %v, want %v", name, s, b, want)
		}
	}
}

func TestDistancesDoNotDependOnThreads(t *testing.T) {
	c := parse(t, "gf4-51-29")
	s1, b1 := c.Distances(t.Context(), 1)
	if s5, b5 := c.Distances(t.Context(), 5); !reflect.DeepEqual(s1, s5) || !reflect.DeepEqual(b1, b5) {
		t.Errorf("one thread gives %v, %v; five give %v, %v", s1, b1, s5, b5)
	}
}

func TestDistancesWithNoTime(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if s, b := checkDistances(ctx, t, withInner(t, parse(t, "gf4-255-175"), "parity"), 1); s.Lower != 17 || b.Lower != 34 || b.Upper != 34 {
		t.Errorf("the algebra alone gives %v and %v, want 17 and 34", s, b)
	}
}
