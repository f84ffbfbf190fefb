package code

import (
	"fmt"
	"io"
	"math/bits"
	"strings"
	"unicode"

	"github.com/cyclocode/cyclocode/field"
	"github.com/cyclocode/cyclocode/internal/textfile"
)

// MaxInnerLength is the largest number of bits that an inner code may send for a symbol.
const MaxInnerLength = 255

// An Inner is a short binary linear code with a codeword for each symbol. It is immutable and safe to share.
type Inner struct {
	name string   // "" for a generator matrix
	rows [][]byte // the generator matrix; the first row belongs to the symbol's high bit
}

// ParseInner returns an inner code for m-bit symbols. The name is one of:
//
//	parity            the symbol, then a bit that makes the weight even
//	hamming           the symbol, then the checks of the shortest extended Hamming code that holds it (distance 4)
//	simplex           the symbol, then every other sum of its bits: 2^m−1 bits in all
//	1001,0101,0011    the m rows of a generator matrix, the first for the symbol's high bit
func ParseInner(name string, m int) (*Inner, error) {
	if m < 1 || m > field.MaxM {
		return nil, fmt.Errorf("m must be from 1 to %d, not %d", field.MaxM, m)
	}
	// Each bit after the symbol's own is the sum of the symbol's bits under a mask.
	var masks []int
	switch name {
	case "parity":
		masks = []int{1<<m - 1}
	case "hamming":
		masks = hammingMasks(m)
	case "simplex":
		for mask := range 1 << m {
			if bits.OnesCount(uint(mask)) > 1 {
				masks = append(masks, mask)
			}
		}
	default:
		if name == "" || strings.Trim(name, "01,") != "" {
			return nil, fmt.Errorf("an inner code is parity, hamming, simplex or the rows of a generator matrix, such as 101,011, not %.40q", name)
		}
		return innerFromRows(strings.SplitN(name, ",", field.MaxM+2), m)
	}
	in := &Inner{name: name, rows: make([][]byte, m)}
	for i := range in.rows {
		in.rows[i] = make([]byte, m, m+len(masks))
		in.rows[i][i] = 1
		for _, mask := range masks {
			in.rows[i] = append(in.rows[i], byte(mask>>(m-1-i)&1))
		}
	}
	return in, nil
}

// hammingMasks gives each bit of the symbol its own syndrome of odd weight, 3 or more.
func hammingMasks(m int) []int {
	checks := 3
	for 1<<(checks-1)-checks < m {
		checks++
	}
	masks := make([]int, checks)
	for syndrome, bit := uint(0), m-1; bit >= 0; syndrome++ {
		if weight := bits.OnesCount(syndrome); weight < 3 || weight%2 == 0 {
			continue
		}
		for j := range masks {
			masks[j] |= int(syndrome>>j&1) << bit
		}
		bit--
	}
	return masks
}

// ReadInner reads the generator matrix of an inner code for m-bit symbols: a line of zeros and ones for each row,
// with or without separators. A # starts a comment.
func ReadInner(r io.Reader, m int) (*Inner, error) {
	const maxBytes = 64 << 10
	text, err := io.ReadAll(io.LimitReader(textfile.NewReader(r), maxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxBytes {
		return nil, fmt.Errorf("the file of an inner code may have at most %d bytes", maxBytes)
	}
	var rows []string
	for i, line := range strings.Split(string(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		row := strings.Join(strings.FieldsFunc(line, isSeparator), "")
		if strings.Trim(row, "01") != "" {
			return nil, fmt.Errorf("line %d: a row of a generator matrix must be zeros and ones, not %.40q", i+1, line)
		}
		if row != "" {
			rows = append(rows, row)
		}
	}
	return innerFromRows(rows, m)
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"[]`, r) }

func innerFromRows(rows []string, m int) (*Inner, error) {
	if m < 1 || m > field.MaxM {
		return nil, fmt.Errorf("m must be from 1 to %d, not %d", field.MaxM, m)
	}
	if len(rows) != m {
		return nil, fmt.Errorf("the inner generator matrix must have a row for each of a symbol's %d bits, not %d rows", m, len(rows))
	}
	in := &Inner{}
	for i, text := range rows {
		if len(text) > MaxInnerLength {
			return nil, fmt.Errorf("an inner codeword may have %d bits, not %d", MaxInnerLength, len(text))
		}
		if len(text) != len(rows[0]) {
			return nil, fmt.Errorf("the rows of the inner generator matrix must be of one length: row 1 has %d bits, row %d has %d", len(rows[0]), i+1, len(text))
		}
		row := []byte(text)
		for j := range row {
			row[j] -= '0'
		}
		in.rows = append(in.rows, row)
	}
	if in.Distance() == 0 {
		return nil, fmt.Errorf("the rows of the inner generator matrix must be independent, and those of %.80q are not", in.String())
	}
	return in, nil
}

// Length returns the number of bits sent for a symbol.
func (in *Inner) Length() int { return len(in.rows[0]) }

// Codeword returns the bits sent for a symbol, a byte for each, in sending order.
func (in *Inner) Codeword(symbol byte) []byte {
	word := make([]byte, in.Length())
	for i, row := range in.rows {
		if symbol>>(len(in.rows)-1-i)&1 != 0 {
			for j, bit := range row {
				word[j] ^= bit
			}
		}
	}
	return word
}

// Distance returns the inner code's own minimum distance.
func (in *Inner) Distance() int {
	distance := in.Length()
	for symbol := 1; symbol < 1<<len(in.rows); symbol++ {
		distance = min(distance, field.Polynomial(in.Codeword(byte(symbol))).Weight())
	}
	return distance
}

// String returns a description that ParseInner accepts.
func (in *Inner) String() string {
	if in.name != "" {
		return in.name
	}
	var text []byte
	for _, row := range in.rows {
		for _, bit := range row {
			text = append(text, '0'+bit)
		}
		text = append(text, ',')
	}
	return string(text[:len(text)-1])
}

func (in *Inner) label() string {
	if in.name != "" {
		return in.name
	}
	return fmt.Sprintf("inner (%d,%d)", in.Length(), len(in.rows))
}
