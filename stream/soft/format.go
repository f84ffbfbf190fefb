// Package soft reads and writes soft values: one number for each channel bit.
//
// Values pass as they stand. Which sign means 0, and what scale makes them log-likelihood ratios,
// is the caller's to know or to find out. Hard bits have no such choice: 0 is +1, and 1 is -1.
package soft

import (
	"fmt"
	"slices"
	"strings"
)

// A Format is a way to store values.
type Format string

// The formats. Text, NPY and SigMF are containers, which can be told by their content.
// The others are headerless.
const (
	Auto     Format = ""         // not known
	F32      Format = "f32"      // IEEE 754, little-endian
	F64      Format = "f64"      // IEEE 754, little-endian
	I8       Format = "i8"       // two's complement
	I16      Format = "i16"      // two's complement, little-endian
	U8       Format = "u8"       // the value plus 128
	Bits     Format = "bits"     // packed, high bit first
	Unpacked Format = "unpacked" // the low bit of each byte
	Text     Format = "text"     // decimal numbers
	NPY      Format = "npy"      // a NumPy array
	SigMF    Format = "sigmf"    // a SigMF archive
)

// ParseFormat returns the format of the given name, in either case. "auto" is [Auto].
func ParseFormat(name string) (Format, error) {
	f := Format(strings.ToLower(name))
	if f == "auto" {
		return Auto, nil
	}
	return f, f.check()
}

func (f Format) check() error {
	if f.Width() == 0 && !slices.Contains([]Format{Text, NPY, SigMF}, f) {
		return fmt.Errorf("the format must be f32, f64, i8, i16, u8, bits, unpacked, text, npy or sigmf, not %q", string(f))
	}
	return nil
}

// Width returns the number of bits that a value takes in a headerless format, and 0 for any other.
func (f Format) Width() int {
	switch f {
	case Bits:
		return 1
	case I8, U8, Unpacked:
		return 8
	case I16:
		return 16
	case F32:
		return 32
	case F64:
		return 64
	}
	return 0
}

// Hard reports whether the format holds bare bits, with no confidence.
func (f Format) Hard() bool { return f == Bits || f == Unpacked }
