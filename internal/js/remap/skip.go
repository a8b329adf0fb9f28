package remap

import "math/bits"

// These functions step over ordinary text eight bytes at a time. They may stop early, within the last
// seven bytes, so their callers still look at the byte where they stop.

const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
)

func eightBytes(text string) uint64 {
	_ = text[7]
	return uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
		uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
}

// unprintable sets the high bit of the first byte of w that is a control character or is not ASCII. A
// subtraction that borrows can set later ones too.
func unprintable(w uint64) uint64 { return (w | (w - ' '*eachByte)) & highBits }

// skipPrintable returns how many bytes of printable ASCII start text.
func skipPrintable(text string) (n int) {
	for ; n+8 <= len(text); n += 8 {
		if found := unprintable(eightBytes(text[n:])); found != 0 {
			return n + bits.TrailingZeros64(found)/8
		}
	}
	return n
}

// skipUnescaped is skipPrintable that also stops at a quote or a backslash.
func skipUnescaped(text string) (n int) {
	for ; n+8 <= len(text); n += 8 {
		w := eightBytes(text[n:])
		quote, backslash := (w^'"'*eachByte)-eachByte, (w^'\\'*eachByte)-eachByte
		if found := unprintable(w) | (quote|backslash)&highBits; found != 0 {
			return n + bits.TrailingZeros64(found)/8
		}
	}
	return n
}
