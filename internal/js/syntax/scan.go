package syntax

import "math/bits"

// These functions look at eight bytes at once. A loop over single bytes ends in a mispredicted
// branch for nearly every word and string, which costs more than all of their arithmetic.

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// load8 reads eight bytes in little-endian order. The compiler makes it one load.
func load8(s string, i int) uint64 {
	s = s[i : i+8]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// firstByte returns the position of the first byte of x that is not zero, or 8.
func firstByte(x uint64) int { return bits.TrailingZeros64(x) >> 3 }

// wordLength counts the ASCII letters, digits, "_" and "$" that x begins with. Adding 0x80-c to a
// byte sets its high bit if it is at least c, and the two ends of a range differ just inside it.
func wordLength(x uint64) int {
	y := x &^ highBits
	lower := y | lowBits*0x20
	word := (lower + lowBits*(0x80-'a')) ^ (lower + lowBits*(0x7F-'z')) ^
		(y + lowBits*(0x80-'0')) ^ (y + lowBits*(0x7F-'9')) ^
		(y + lowBits*(0x80-'_')) ^ (y + lowBits*(0x7F-'_')) ^
		(y + lowBits*(0x80-'$')) ^ (y + lowBits*(0x7F-'$'))
	return firstByte((x | ^word) & highBits)
}

// wordEnd skips the ASCII letters, digits, "_" and "$" at i.
func wordEnd(s string, i int) int {
	for ; i+8 <= len(s); i += 8 {
		if n := wordLength(load8(s, i)); n < 8 {
			return i + n
		}
	}
	for isWordByte[byteAt(s, i)] {
		i++
	}
	return i
}

// skipIndent skips the spaces or the tabs at i, unless they are among the last few bytes.
func skipIndent(s string, i int) int {
	for ; i+8 <= len(s); i += 8 {
		x := load8(s, i)
		if n := max(firstByte(x^lowBits*' '), firstByte(x^lowBits*'\t')); n < 8 {
			return i + n
		}
	}
	return i
}

// stringStop returns the offset of the first quote, backslash or line break from i on, or len(s).
// It may stop at another control character too.
func stringStop(s string, i int, quote byte) int {
	for ; i+8 <= len(s); i += 8 {
		x := load8(s, i)
		q, b := x^lowBits*uint64(quote), x^lowBits*'\\'
		if stops := ((q - lowBits) | (b - lowBits) | (x - lowBits*('\r'+1))) &^ x & highBits; stops != 0 {
			return i + firstByte(stops)
		}
	}
	for i < len(s) && s[i] != quote && s[i] != '\\' && s[i] > '\r' {
		i++
	}
	return min(i, len(s))
}
