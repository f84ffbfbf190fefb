package decode

import (
	"errors"
	"fmt"

	"github.com/cyclocode/cyclocode/code"
	"github.com/cyclocode/cyclocode/internal/bitstring"
)

// A Batch is some received words, and room for what becomes of them. There are len(Results) words.
type Batch struct {
	// LLRs holds ln P(0)/P(1) for each bit sent, [code.Code.Bits] for a word. NaN or zero is an erasure,
	// and magnitudes over about 21 count as that.
	LLRs []float32
	// Likelihoods may stand in for LLRs. It holds ln P(received | value), up to a constant, for each of the
	// 2^m values of each of the n symbols of a word. A symbol with a NaN is erased.
	Likelihoods []float32

	Results []Result

	// Each output that is not nil is filled. Bits are packed, high bit first, with no gaps between words.
	// Where a word has not converged, they are the best guess at each bit.
	Messages  []byte // k·m bits for a word
	Codewords []byte // n·m bits for a word, before any inner code
	// Posteriors gets an LLR for each bit of Codewords, with the sign of that bit. The magnitudes are those of
	// belief propagation when it stopped, and are not calibrated.
	Posteriors []float32
}

// A Result says how far to trust a decoded word.
type Result struct {
	// Converged says that the output is a codeword, and that enough of the word was received to settle it.
	// It may still not be the codeword that was sent.
	Converged bool
	// Doubtful says that the word has not converged, or that its margin is too small for the work that it has had.
	Doubtful bool
	// Margin is log2 P(codeword | received) + (n−k)·m, with P taken symbol by symbol from the channel:
	// how many bits better the codeword fits than one would by chance. Wrong codewords seldom have more than 30.
	// It needs true LLRs, and means nothing unless the word has converged.
	Margin float32
	// Sweeps is the belief propagation that the word has had, in passes over all checks.
	Sweeps float32
}

func (b *Batch) check(c *code.Code) error {
	words, name, input, size := int64(len(b.Results)), "LLRs", b.LLRs, c.Bits()
	if b.Likelihoods != nil {
		name, input, size = "likelihoods", b.Likelihoods, c.N()<<c.M()
	}
	bits := int64(c.N() * c.M())
	switch {
	case b.LLRs != nil && b.Likelihoods != nil:
		return errors.New("a batch takes LLRs or likelihoods, not both")
	case int64(len(input)) != words*int64(size):
		return fmt.Errorf("%d words of %v need %d %s, not %d", words, c, words*int64(size), name, len(input))
	case words*bits > maxBatchBits:
		return fmt.Errorf("a batch may hold %d bits, not %d", maxBatchBits, words*bits)
	case b.Messages != nil && 8*int64(len(b.Messages)) < words*int64(c.MessageBits()):
		return fmt.Errorf("%d messages of %d bits do not fit in %d bytes", words, c.MessageBits(), len(b.Messages))
	case b.Codewords != nil && 8*int64(len(b.Codewords)) < words*bits:
		return fmt.Errorf("%d codewords of %d bits do not fit in %d bytes", words, bits, len(b.Codewords))
	case b.Posteriors != nil && int64(len(b.Posteriors)) < words*bits:
		return fmt.Errorf("%d words have %d posteriors, and there is room for %d", words, words*bits, len(b.Posteriors))
	}
	return nil
}

// maxBatchBits keeps bit offsets within an int everywhere.
const maxBatchBits = 1<<31 - 64

// A run is neighbouring bits of a codeword that belong to its message.
type run struct{ from, bits int }

func messageRuns(c *code.Code) (runs []run) {
	for _, position := range c.MessagePositions() {
		if last := len(runs) - 1; last >= 0 && runs[last].from+runs[last].bits == position*c.M() {
			runs[last].bits += c.M()
		} else {
			runs = append(runs, run{position * c.M(), c.M()})
		}
	}
	return runs
}

func (d *Decoder) copyMessage(dst []byte, at int, codeword []byte) {
	for _, r := range d.runs {
		bitstring.Copy(dst, at, codeword, r.from, r.bits)
		at += r.bits
	}
}

// emit writes the bits of one word of the batch.
func (d *Decoder) emit(index int, codeword []byte) {
	b := d.batch
	if b.Messages != nil {
		d.copyMessage(b.Messages, index*d.code.MessageBits(), codeword)
	}
	if b.Codewords != nil {
		bitstring.Copy(b.Codewords, index*d.bits, codeword, 0, d.bits)
	}
	if b.Posteriors != nil {
		llrs := b.Posteriors[index*d.bits:][:d.bits]
		for i, llr := range llrs {
			llrs[i] = max(llr, -llr) * (1 - 2*float32(bitstring.Bit(codeword, i)))
		}
	}
}

// clearLastByte fills the byte in which some bits end with zeros.
func clearLastByte(packed []byte, bits int) {
	if packed != nil && bits%8 != 0 {
		packed[bits/8] = 0
	}
}
