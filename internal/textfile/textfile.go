// Package textfile reads text however an editor or a shell saved it.
package textfile

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// NewReader returns the text of r as UTF-8 with \n line ends and no byte-order mark.
//
// r may be UTF-8, UTF-16 or UTF-32, with a mark or, if it starts with an ASCII character, without. Any other
// bytes pass unchanged. The reader waits for two bytes to tell which, or four if those could start UTF-32, and
// after that never waits for more than it has.
func NewReader(r io.Reader) io.Reader { return &reader{source: r} }

type reader struct {
	source  io.Reader
	started bool
	afterCR bool
}

func (r *reader) Read(p []byte) (int, error) {
	if !r.started {
		r.source, r.started = decoded(bufio.NewReader(r.source)), true
	}
	for {
		n, err := r.source.Read(p)
		if kept := r.unifyLineEnds(p[:n]); kept > 0 || n == 0 || err != nil {
			return kept, err
		}
	}
}

// unifyLineEnds rewrites text in place and returns its new length.
func (r *reader) unifyLineEnds(text []byte) int {
	if !r.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return len(text)
	}
	kept := 0
	for _, b := range text {
		secondHalf := r.afterCR && b == '\n'
		if r.afterCR = b == '\r'; r.afterCR {
			b = '\n'
		}
		if !secondHalf {
			text[kept] = b
			kept++
		}
	}
	return kept
}

// decoded picks the encoding from the first bytes. Where one of them is missing, the input is too short to be in
// that encoding, and an error from the source is passed on after the bytes that came before it.
func decoded(r *bufio.Reader) io.Reader {
	head, err := r.Peek(2)
	if err == nil && (head[0] == 0 || head[1] == 0 || head[0] >= 0xef) {
		head, err = r.Peek(4)
	}
	var source io.Reader = r
	if err != nil {
		source = io.MultiReader(bytes.NewReader(head), failing{err})
	}
	start := string(head)
	var decoder transform.Transformer
	switch {
	case len(start) < 2:
		return source
	case len(start) == 4 && start[2:] == "\x00\x00" && (start[:2] == "\xff\xfe" || start[1] == 0):
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case len(start) == 4 && start[:2] == "\x00\x00":
		decoder = utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder()
	case start[:2] == "\xff\xfe" || start[1] == 0:
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case start[:2] == "\xfe\xff" || start[0] == 0:
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	case len(start) >= 3 && start[:3] == "\xef\xbb\xbf":
		_, _ = io.CopyN(io.Discard, source, 3) // cannot fail: the bytes are buffered
		return source
	default:
		return source
	}
	return transform.NewReader(source, decoder)
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
