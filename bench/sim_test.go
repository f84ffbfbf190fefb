package bench_test

import (
	"testing"

	"github.com/cyclocode/cyclocode/asm"
	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/sim"
)

// BenchmarkNoise times packed bits to the LLRs of BPSK over Gaussian noise.
func BenchmarkNoise(b *testing.B) {
	for _, isa := range asm.Supported() {
		b.Run(string(isa), func(b *testing.B) {
			channel, err := sim.NewChannel(sim.ChannelOptions{EsN0: 2, ISA: isa})
			if err != nil {
				b.Fatal(err)
			}
			bits, llrs, position := make([]byte, 1<<13), make([]float32, 1<<16), uint64(0)
			for b.Loop() {
				channel.LLRs(llrs, bits, position)
				position += uint64(len(llrs))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(position), "ns/value")
		})
	}
}

// BenchmarkSimulator times a fast run of the default code at 3.3 dB on one thread. Its harness-% is
// the time spent outside the decoder: on messages, encoding, noise and counting.
func BenchmarkSimulator(b *testing.B) {
	c, err := code.Parse(code.Default)
	if err != nil {
		b.Fatal(err)
	}
	for _, isa := range asm.Supported() {
		b.Run(string(isa), func(b *testing.B) {
			s, err := sim.NewSimulator(c, sim.Options{Effort: decode.Fast, Words: 4800, Threads: 1, ISA: isa})
			if err != nil {
				b.Fatal(err)
			}
			var bits, decoding float64
			for b.Loop() {
				p, err := s.Run(b.Context(), s.Start(3.3))
				if err != nil {
					b.Fatal(err)
				}
				bits, decoding = bits+float64(p.Words)*float64(p.MessageBits), decoding+p.DecoderTime.Seconds()
			}
			b.ReportMetric(bits/b.Elapsed().Seconds()/1e6, "Mbit/s")
			b.ReportMetric(100*(1-decoding/b.Elapsed().Seconds()), "harness-%")
		})
	}
}
