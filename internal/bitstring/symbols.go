package bitstring

// Pack writes the low m bits of each symbol, 1 ≤ m ≤ 8, from bit at of dst, and keeps the bits around them.
func Pack(dst []byte, at int, symbols []byte, m int) {
	w := NewWriter(dst, at)
	for len(symbols) > 0 {
		group := symbols[:min(len(symbols), 64/m)]
		var v uint64
		for _, s := range group {
			v = v<<(m&63) | uint64(s)&(1<<(m&63)-1)
		}
		w.Put(v<<(64-len(group)*m), len(group)*m)
		symbols = symbols[len(group):]
	}
	w.Flush()
}

// Unpack fills symbols with the m-bit symbols, 1 ≤ m ≤ 8, that start at bit at of src.
// Bits past the end of src are zeros.
func Unpack(symbols, src []byte, at, m int) {
	for len(symbols) > 0 {
		group := symbols[:min(len(symbols), 64/m)]
		v := Load(src, at)
		for i := range group {
			group[i] = byte(v >> ((64 - m) & 63))
			v <<= m & 63
		}
		at += len(group) * m
		symbols = symbols[len(group):]
	}
}
