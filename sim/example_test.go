package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/sim"
)

func ExampleSimulator() {
	c, err := code.Parse("gf4-51-29")
	if err != nil {
		log.Fatal(err)
	}
	s, err := sim.NewSimulator(c, sim.Options{Effort: decode.Fast, Seed: 1, Errors: 100})
	if err != nil {
		log.Fatal(err)
	}
	p, err := s.Run(context.Background(), s.Start(2.3))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d errors at %v dB: FER about %.1f\n", p.WordErrors, p.EbN0, p.FER())
	// Output: 100 errors at 2.3 dB: FER about 0.1
}

func ExampleChannel_LLRs() {
	channel, err := sim.NewChannel(sim.ChannelOptions{EsN0: 3, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	llrs := make([]float32, 8)
	channel.LLRs(llrs, []byte{0b00001111}, 0)
	fmt.Printf("%.0f\n", llrs)
	// Output: [6 5 4 5 -3 -12 -12 -1]
}

func ExampleBounds() {
	limits, err := sim.Bounds(510, 350, 1e-3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f dB\n", limits.SpherePackingBinary)
	// Output: 2.27 dB
}
