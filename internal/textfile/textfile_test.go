package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingAndLineEnd(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		utf32.UTF32(utf32.BigEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}
	for _, want := range []string{"", "1", "\n", "1 −2\n\n# β 𝔽\n3\n"} {
		for _, e := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				saved, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
				if err != nil {
					t.Fatal(err)
				}
				for _, r := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved))} {
					if got, err := io.ReadAll(NewReader(r)); string(got) != want || err != nil {
						t.Errorf("%v, %q: got %q, %v; want %q", e, end, got, err, want)
					}
				}
			}
		}
	}
}

func TestErrorFollowsTheText(t *testing.T) {
	broken := errors.New("broken")
	for _, want := range []string{"", "1", "1 2 3"} {
		got, err := io.ReadAll(NewReader(io.MultiReader(strings.NewReader(want), iotest.ErrReader(broken))))
		if string(got) != want || !errors.Is(err, broken) {
			t.Errorf("got %q, %v; want %q and the source's error", got, err, want)
		}
	}
}
