package packet

import (
	"fmt"

	"github.com/cyclocode/cyclocode/code"
)

// A layout says what becomes of each bit of a codeword. Those in neither list are punctured.
type layout struct {
	sent  []int
	zeros []int // known to both ends
}

func newLayout(c *code.Code, usedBits, punctured int) (l layout, err error) {
	width, parityBits := c.Bits()/c.N(), (c.N()-c.K())*(c.Bits()/c.N())
	if punctured < 0 || punctured > parityBits/2 {
		return l, fmt.Errorf("%v can have from 0 to %d bits punctured, not %d", c, parityBits/2, punctured)
	}
	message, symbol, parity := c.MessagePositions(), 0, 0
	for position := range c.N() {
		isMessage := symbol < len(message) && message[symbol] == position
		for j := range width {
			at := position*width + j
			switch {
			// An inner code mixes a symbol's bits, so there only whole symbols can be left out.
			case isMessage && (symbol*c.M() >= usedBits || c.Inner() == nil && symbol*c.M()+j >= usedBits):
				l.zeros = append(l.zeros, at)
			case isMessage || int64(parity+1)*int64(punctured)/int64(parityBits) == int64(parity)*int64(punctured)/int64(parityBits):
				l.sent = append(l.sent, at)
			}
			if !isMessage {
				parity++
			}
		}
		if isMessage {
			symbol++
		}
	}
	return l, nil
}
