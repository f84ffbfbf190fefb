package packet

import (
	"encoding/binary"
	"hash/crc32"
)

// A CRC is a check that follows a packet, high byte first. Its value is its number of bits.
type CRC int

// The checks.
const (
	NoCRC CRC = 0
	CRC16 CRC = 16 // CRC-16/IBM-3740, also called CCITT-FALSE, as in CCSDS frames
	CRC32 CRC = 32 // CRC-32C
)

func (c CRC) bytes() int { return int(c) / 8 }

func (c CRC) appendSum(dst, data []byte) []byte {
	switch c {
	case CRC16:
		sum := uint16(0xffff)
		for _, b := range data {
			sum ^= uint16(b) << 8
			for range 8 {
				sum = sum<<1 ^ 0x1021&-(sum>>15)
			}
		}
		return binary.BigEndian.AppendUint16(dst, sum)
	case CRC32:
		return binary.BigEndian.AppendUint32(dst, crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)))
	}
	return dst
}
