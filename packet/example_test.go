package packet_test

import (
	"fmt"
	"log"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/packet"
)

func Example() {
	c, err := code.Parse("gf8-91-63")
	if err != nil {
		log.Fatal(err)
	}
	codec, err := packet.New(c, 12, packet.Options{CRC: packet.CRC16})
	if err != nil {
		log.Fatal(err)
	}
	bits, err := codec.Encode([]byte("hello, radio"))
	if err != nil {
		log.Fatal(err)
	}

	// The demodulator gives an LLR for each bit, positive for 0. Here a fade has erased thirty.
	llrs := make([]float32, codec.Bits())
	for i := 30; i < len(llrs); i++ {
		llrs[i] = 6 - 12*float32(bits[i/8]>>(7-i%8)&1)
	}

	data, err := codec.Decode(llrs)
	fmt.Println(codec.Bits(), string(data), err)
	// Output: 196 hello, radio <nil>
}
