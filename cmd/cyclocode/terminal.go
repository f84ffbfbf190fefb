package main

import (
	"io"
	"unicode"
	"unicode/utf8"
)

// textOnly returns a writer to o that, on a terminal, passes text and refuses anything else.
func (o *output) textOnly() io.Writer {
	if isTerminal(o.file) {
		return &textGuard{out: o}
	}
	return o
}

// A textGuard passes UTF-8 without control codes. It drops zeros, which fill raw messages and losses.
type textGuard struct {
	out     io.Writer
	partial []byte // the start of a character that the next write ends
}

func (g *textGuard) Write(p []byte) (int, error) {
	var text []byte
	rest := append(g.partial, p...) //nolint:gocritic // partial is replaced below
	for utf8.FullRune(rest) {
		c, size := utf8.DecodeRune(rest)
		switch {
		case c == 0:
		case c == utf8.RuneError && size == 1, unicode.IsControl(c) && !unicode.IsSpace(c):
			return 0, errBinaryToTerminal
		default:
			text = append(text, rest[:size]...)
		}
		rest = rest[size:]
	}
	g.partial = rest
	_, err := g.out.Write(text)
	return len(p), err
}
