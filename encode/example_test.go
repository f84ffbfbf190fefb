package encode_test

import (
	"fmt"
	"log"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/encode"
)

func Example() {
	c, err := code.Parse("gf4-51-29")
	if err != nil {
		log.Fatal(err)
	}
	encoder, err := encode.New(c, encode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// Seven bytes fit one message of 58 bits. The codeword starts with it, and has 102 bits.
	codeword := encoder.Append(nil, []byte("cyclic!"))
	fmt.Printf("%q, then %d bytes\n", codeword[:7], len(codeword[7:]))
	// Output: "cyclic!", then 6 bytes
}
