// Package bench_test measures throughput on each instruction set. docs/performance.md has the figures.
package bench_test

import (
	"testing"

	"github.com/cyclocode/cyclocode/asm"
)

func eachISA(b *testing.B, name string, run func(b *testing.B, isa asm.ISA)) {
	for _, isa := range asm.Supported() {
		b.Run(name+"/"+string(isa), func(b *testing.B) { run(b, isa) })
	}
}

// reportMbps reports the speed of a benchmark each of whose rounds did some information bits.
func reportMbps(b *testing.B, bits int) {
	b.ReportMetric(float64(b.N)*float64(bits)/b.Elapsed().Seconds()/1e6, "Mbit/s")
}

func check(b *testing.B, err error) {
	if err != nil {
		b.Fatal(err)
	}
}
