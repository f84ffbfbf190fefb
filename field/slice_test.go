package field_test

import (
	"bytes"
	"math/bits"
	"testing"

	"github.com/cyclocode/cyclocode/field"
)

func TestSlicesGiveEveryProductOfEveryField(t *testing.T) {
	fields := 0
	for poly := 2; poly < 2<<field.MaxM; poly++ {
		f, err := field.New(bits.Len(uint(poly))-1, poly)
		if err != nil {
			continue
		}
		if fields++; testing.Short() && fields%8 != 3 {
			continue
		}
		src := make([]byte, 256+5)
		for i := range src {
			src[i] = byte(i % f.Size())
		}
		for c := range f.Size() {
			product, sum := bytes.Repeat([]byte{1}, len(src)+1), bytes.Repeat([]byte{1}, len(src)+1)
			f.MulSlice(product, src, byte(c))
			f.MulAddSlice(sum, src, byte(c))
			for i, x := range src {
				if want := f.Mul(byte(c), x); product[i] != want || sum[i] != want^1 {
					t.Fatalf("under %#x, %d·%d = %d, and %d with 1 added; want %d", poly, c, x, product[i], sum[i], want)
				}
			}
			if product[len(src)] != 1 || sum[len(src)] != 1 {
				t.Fatal("dst was changed past the length of src")
			}
		}
	}
	if want := 1 + 1 + 2 + 2 + 6 + 6 + 18 + 16; fields != want {
		t.Errorf("found %d primitive polynomials, want %d", fields, want)
	}
}

func TestSlicesRefuseAShortDestination(t *testing.T) {
	f, err := field.New(8, 0)
	if err != nil {
		t.Fatal(err)
	}
	for name, method := range map[string]func(dst, src []byte, c byte){"MulSlice": f.MulSlice, "MulAddSlice": f.MulAddSlice} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			method(make([]byte, 255, 256), make([]byte, 256), 2)
		})
	}
}
