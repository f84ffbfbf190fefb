package decode_test

import (
	"fmt"
	"log"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/decode"
	"github.com/cyclocode/cyclocode/encode"
)

func ExampleDecoder_Word() {
	c, err := code.Parse("gf8-63-40")
	if err != nil {
		log.Fatal(err)
	}
	encoder, err := encode.New(c, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	codeword := encoder.Append(nil, []byte("fifteen letters"))

	// A positive LLR means 0. Every twentieth bit arrives wrong, but weak.
	llrs := make([]float32, c.Bits())
	for i := range llrs {
		llrs[i] = 5 - 10*float32(codeword[i/8]>>(7-i%8)&1)
		if i%20 == 0 {
			llrs[i] /= -4
		}
	}

	decoder, err := decode.New(c, decode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	message, result, err := decoder.Word(llrs)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(message), result.Converged, result.Doubtful)
	// Output: fifteen letters true false
}
