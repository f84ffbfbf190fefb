package encode

import (
	"bytes"
	"testing"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
	"github.com/cyclocode/cyclocode/internal/vectors"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func eachISA(t *testing.T, test func(t *testing.T, o Options)) {
	for _, isa := range asm.Supported() {
		t.Run(string(isa), func(t *testing.T) { test(t, Options{ISA: isa}) })
	}
}

func TestVectors(t *testing.T) {
	all := vectors.All(t)
	eachISA(t, func(t *testing.T, o Options) {
		for _, v := range all {
			c := must(code.Parse(v.Name))
			e := must(New(c, o))
			for _, count := range []int{1, 300} {
				messages, want := make([]byte, bitstring.Bytes(count*c.MessageBits())), make([]byte, bitstring.Bytes(count*c.Bits()))
				for i := range count {
					bitstring.Copy(messages, i*c.MessageBits(), v.Raw, 0, c.MessageBits())
					bitstring.Copy(want, i*c.Bits(), v.Raw, 0, c.Bits())
				}
				got := make([]byte, len(want))
				if err := e.Words(got, messages, count); err != nil || !bytes.Equal(got, want) {
					t.Errorf("%d words of %s: got %.70x, %v; want %.70x", count, v.Name, got, err, want)
				}
			}
		}
	})
}
