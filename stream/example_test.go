package stream_test

import (
	"bytes"
	"io"
	"log"
	"os"

	"github.com/cyclocode/cyclocode/stream"
)

func Example() {
	var link bytes.Buffer
	w, err := stream.NewWriter(&link, stream.WriterOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.WriteString(w, "Hello over a noisy link.\n"); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	// The link inverts everything, and then gets one bit in a hundred wrong.
	received := link.Bytes()
	for i := range received {
		if received[i] ^= 0xff; i%12 == 0 {
			received[i] ^= 0x10
		}
	}

	r, err := stream.NewReader(bytes.NewReader(received), stream.ReaderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: Hello over a noisy link.
}
