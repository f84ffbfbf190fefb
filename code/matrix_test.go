package code_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/field"
)

func newField(t testing.TB, m int) *field.Field {
	t.Helper()
	f, err := field.New(m, 0)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// checkEncodes completes a random word, and fails unless the result is a codeword with the same message.
func checkEncodes(t testing.TB, c *code.Code) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, uint64(c.N())))
	before := make([]byte, c.N())
	for i := range before {
		before[i] = byte(rng.IntN(c.Field().Size()))
	}
	word := slices.Clone(before)
	c.Complete(word)
	changed := func(p int) bool { return word[p] != before[p] }
	if !c.Contains(word) || slices.ContainsFunc(c.MessagePositions(), changed) {
		t.Fatalf("%v: %v was completed to %v", c, before, word)
	}
}

// randomChecks may give empty, repeated and weight-1 rows, and empty columns.
func randomChecks(rng *rand.Rand, f *field.Field, n, rows int) [][]code.Term {
	checks := make([][]code.Term, rows)
	for r := range checks {
		if r > 0 && rng.IntN(6) == 0 {
			checks[r] = checks[rng.IntN(r)]
			continue
		}
		for _, p := range rng.Perm(n)[:rng.IntN(min(n, 7))] {
			checks[r] = append(checks[r], code.Term{Position: p, Coefficient: f.Exp(rng.IntN(255))})
		}
	}
	return checks
}

// freeColumns is textbook elimination, from the last column to the first.
func freeColumns(f *field.Field, n int, checks [][]code.Term) []int {
	rows := make([][]byte, len(checks))
	for r, check := range checks {
		rows[r] = make([]byte, n)
		for _, t := range check {
			rows[r][t.Position] = t.Coefficient
		}
	}
	var free []int
	for column := n - 1; column >= 0; column-- {
		r := slices.IndexFunc(rows, func(row []byte) bool { return row[column] != 0 })
		if r < 0 {
			free = slices.Insert(free, 0, column)
			continue
		}
		pivot := rows[r]
		rows = slices.Delete(rows, r, r+1)
		for _, row := range rows {
			factor := f.Div(row[column], pivot[column])
			for i := range row {
				row[i] ^= f.Mul(factor, pivot[i])
			}
		}
	}
	return free
}

func TestRandomMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 3))
	for range 1000 {
		f, n := newField(t, 1+rng.IntN(8)), 2+rng.IntN(40)
		checks := randomChecks(rng, f, n, 1+rng.IntN(n+n/2))
		want := freeColumns(f, n, checks)
		c, err := code.NewFromChecks(f, n, checks)
		if len(want) == 0 || len(want) == n {
			if err == nil {
				t.Fatalf("%v: no error for k = %d of %d", checks, len(want), n)
			}
			continue
		}
		if err != nil || !slices.Equal(c.MessagePositions(), want) {
			t.Fatalf("%v: %v, %v; want message positions %v", checks, c, err, want)
		}
		checkEncodes(t, c)
		if back := writeAndRead(t, c); !sameChecks(back, c) {
			t.Fatalf("%v was read back as %v", c.Checks(), back.Checks())
		}
	}
}

func writeAndRead(t testing.TB, c *code.Code) *code.Code {
	t.Helper()
	var file bytes.Buffer
	if err := c.WriteMatrix(&file); err != nil {
		t.Fatal(err)
	}
	back, err := code.ReadMatrix(bytes.NewReader(file.Bytes()), code.MatrixOptions{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, &file)
	}
	return back
}

func sameChecks(a, b *code.Code) bool {
	sorted := func(check []code.Term) []code.Term {
		return slices.SortedFunc(slices.Values(check), func(s, t code.Term) int { return s.Position - t.Position })
	}
	same := func(s, t []code.Term) bool { return slices.Equal(sorted(s), sorted(t)) }
	return a.N() == b.N() && a.Field().Poly() == b.Field().Poly() && slices.EqualFunc(a.Checks(), b.Checks(), same)
}

func TestCatalogueReadsBackAsItself(t *testing.T) {
	for _, e := range code.Catalogue() {
		if back := writeAndRead(t, parse(t, e.Name)); back.Name() != e.Name || back.Spec() != e.Spec {
			t.Errorf("%s was read back as %v, %s", e.Name, back, back.Spec())
		}
	}
}

func TestShuffledCirculantEncodesLikeTheCyclicCode(t *testing.T) {
	for _, name := range []string{"gf4-255-175", "gf8-63-43", "gf64-21-15", "gf2-273-191"} {
		cyclic := parse(t, name)
		checks := slices.Clone(cyclic.Checks())
		slices.Reverse(checks)
		c, err := code.NewFromChecks(cyclic.Field(), cyclic.N(), checks)
		if err != nil || c.Cyclic() || !slices.Equal(c.MessagePositions(), cyclic.MessagePositions()) {
			t.Fatalf("%s: got %v, %v", name, c, err)
		}
		checkEncodes(t, c)
	}
}

func TestBadChecks(t *testing.T) {
	for want, check := range map[string][]code.Term{
		"position must be from 0 to 3, not 4":    {{4, 1}},
		"coefficient must be from 1 to 3, not 0": {{1, 0}},
		"coefficient must be from 1 to 3, not 4": {{1, 4}},
		"position 1 appears twice":               {{1, 1}, {1, 2}},
		"all zeros":                              {},
	} {
		if _, err := code.NewFromChecks(newField(t, 2), 4, [][]code.Term{check}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", check, err, want)
		}
	}
}
