package bitstring

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"
)

func randomBytes(rng *rand.Rand, n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(rng.Uint32())
	}
	return b
}

// copyBitByBit returns what dst should hold after a copy.
func copyBitByBit(dst []byte, to int, src []byte, from, n int) []byte {
	want := bytes.Clone(dst)
	for i := range n {
		var bit byte
		if from+i < 8*len(src) {
			bit = Bit(src, from+i)
		}
		if Bit(want, to+i) != bit {
			Flip(want, to+i)
		}
	}
	return want
}

func TestHighBitComesFirst(t *testing.T) {
	got := make([]byte, 2)
	Pack(got, 1, []byte{6, 0xf9, 7}, 3)
	if want := []byte{0b0_110_001_1, 0b11_000000}; !bytes.Equal(got, want) {
		t.Errorf("got %08b, want %08b", got, want)
	}
	for bits, want := range map[int]int{0: 0, 1: 1, 8: 1, 9: 2, math.MaxInt: math.MaxInt/8 + 1} {
		if got := Bytes(bits); got != want {
			t.Errorf("Bytes(%d) = %d, want %d", bits, got, want)
		}
	}
}

func TestCopies(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		to, from, n := rng.IntN(20), rng.IntN(20), rng.IntN(300)
		src, dst := randomBytes(rng, rng.IntN(50)), randomBytes(rng, Bytes(to+n)+rng.IntN(2))
		want := copyBitByBit(dst, to, src, from, n)

		copied, written, split := bytes.Clone(dst), bytes.Clone(dst), rng.IntN(n+1)
		Copy(copied, to, src, from, n)
		w := NewWriter(written, to)
		w.Copy(src, from, split)
		w.Copy(src, from+split, n-split)
		w.Flush()
		if !bytes.Equal(copied, want) || !bytes.Equal(written, want) {
			t.Fatalf("%d bits from %d to %d: Copy gave %x and Writer %x, want %x", n, from, to, copied, written, want)
		}
		if Clear(copied, to, n); !bytes.Equal(copied, copyBitByBit(dst, to, nil, 0, n)) {
			t.Fatalf("clearing %d bits at %d of %x gave %x", n, to, dst, copied)
		}
	}
}

func TestUnpackThenPackCopies(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 3000 {
		m, to, from := 1+rng.IntN(8), rng.IntN(20), rng.IntN(20)
		symbols := make([]byte, rng.IntN(150))
		src, got := randomBytes(rng, rng.IntN(150)), randomBytes(rng, Bytes(to+m*len(symbols)))
		want := copyBitByBit(got, to, src, from, m*len(symbols))
		Unpack(symbols, src, from, m)
		if Pack(got, to, symbols, m); !bytes.Equal(got, want) {
			t.Fatalf("%d symbols of %d bits from %d to %d: got %x, want %x", len(symbols), m, from, to, got, want)
		}
	}
}
