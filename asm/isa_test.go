package asm

import (
	"strings"
	"testing"

	"github.com/cyclocode/cyclocode/internal/kernel"
)

// eachISA runs a test on the kernels of every instruction set, beside their plain Go twins.
func eachISA(t *testing.T, test func(t *testing.T, got, twin *kernel.Set)) {
	twin, err := Kernels(Generic)
	if err != nil {
		t.Fatal(err)
	}
	for _, isa := range Supported() {
		t.Run(string(isa), func(t *testing.T) {
			got, err := Kernels(isa)
			if err != nil {
				t.Fatal(err)
			}
			test(t, got, twin)
		})
	}
}

func TestKernelsNameTheirISA(t *testing.T) {
	eachISA(t, func(t *testing.T, got, _ *kernel.Set) {
		if !strings.HasSuffix(t.Name(), "/"+got.ISA) {
			t.Errorf("got the kernels of %q", got.ISA)
		}
	})
}

func TestOverride(t *testing.T) {
	supported := []ISA{Generic, AVX2}
	for override, want := range map[string]ISA{"": AVX2, "generic": Generic, "AVX2": AVX2} {
		if got, err := choose(" "+override+" ", supported); got != want || err != nil {
			t.Errorf("choose(%q) = %q, %v; want %q", override, got, err, want)
		}
	}
	for override, cause := range map[string]string{"avx512": "cannot run the avx512", "sse": `not "sse"`} {
		if _, err := choose(override, supported); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("choose(%q) gave %v; want an error with %q", override, err, cause)
		}
	}
}
