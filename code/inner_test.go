package code_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/cyclocode/cyclocode/code"
)

func withInner(t testing.TB, c *code.Code, name string) *code.Code {
	t.Helper()
	inner, err := code.ParseInner(name, c.M())
	if err != nil {
		t.Fatal(err)
	}
	if c, err = c.WithInner(inner); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestNamedInnerCodes(t *testing.T) {
	for m := 1; m <= 8; m++ {
		hammingLength := []int{1: 4, 6, 7, 8, 10, 11, 12, 13}[m]
		for name, want := range map[string][2]int{"parity": {m + 1, 2}, "hamming": {hammingLength, 4}, "simplex": {1<<m - 1, 1 << (m - 1)}} {
			in, err := code.ParseInner(name, m)
			if err != nil || [2]int{in.Length(), in.Distance()} != want || in.String() != name {
				t.Fatalf("%s, m=%d: got %v, %v; want length and distance %v", name, m, in, err, want)
			}
			if start := in.Codeword(1)[:m]; bytes.IndexByte(start, 1) != m-1 {
				t.Errorf("%s, m=%d: symbol 1 starts with %v", name, m, start)
			}
		}
	}
}

func TestInnerGeneratorMatrix(t *testing.T) {
	for _, text := range []string{"1100\n0111", "\ufeff# G\r\n1, 1, 0, 0\r\n\r\n0;1;1;1 # low bit\r\n", "[[1 1 0 0]\n [0 1 1 1]]\n"} {
		in, err := code.ReadInner(strings.NewReader(text), 2)
		if err != nil || in.String() != "1100,0111" || !bytes.Equal(in.Codeword(3), []byte{1, 0, 1, 1}) {
			t.Errorf("%q: got %v, %v", text, in, err)
		}
	}
	if c := withInner(t, parse(t, "gf4-51-29"), "1100,0111"); c.Bits() != 204 || c.MessageBits() != 58 || c.String() != "gf4-51-29 + inner (4,2)" {
		t.Errorf("%v has %d bits in %d", c, c.MessageBits(), c.Bits())
	}
}

func TestBadInnerCodes(t *testing.T) {
	for name, want := range map[string]string{
		"golay":                         "parity, hamming, simplex",
		"101":                           "2 bits, not 1 rows",
		"101,01":                        "row 2 has 2",
		"101,101":                       "independent",
		",":                             "independent",
		strings.Repeat("1", 256) + ",1": "255 bits, not 256",
	} {
		if _, err := code.ParseInner(name, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
	other, _ := code.ParseInner("parity", 3)
	if _, err := parse(t, "gf4-51-29").WithInner(other); err == nil {
		t.Error("an inner code for 3 bits is accepted over GF(4)")
	}
}

func FuzzReadInner(f *testing.F) {
	f.Add("1 0 1\n0 1 1\n", 2)
	f.Fuzz(func(t *testing.T, text string, m int) {
		if in, err := code.ReadInner(strings.NewReader(text), m); err == nil {
			if again, err := code.ParseInner(in.String(), m); err != nil || again.Distance() != in.Distance() {
				t.Errorf("%v parses as %v, %v", in, again, err)
			}
		}
	})
}
