// Package vlq reads and writes the base64 variable-length numbers of a source map's "mappings".
//
// Each digit carries five bits, lowest first, and a sixth that says whether another digit follows.
// The lowest bit of the whole is the sign.
package vlq

import (
	"errors"
	"fmt"
	"math"
)

const (
	digits   = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	more     = 32
	notDigit = 0xFF
)

var values = func() (table [256]byte) {
	for i := range table {
		table[i] = notDigit
	}
	for i := range len(digits) {
		table[digits[i]] = byte(i)
	}
	return table
}()

// Append adds n to out. n must be above math.MinInt32, as any difference of two positions is.
func Append(out []byte, n int32) []byte {
	bits := uint32(n) << 1
	if n < 0 {
		bits = uint32(-n)<<1 | 1
	}
	for ; bits >= more; bits >>= 5 {
		out = append(out, digits[bits%more+more])
	}
	return append(out, digits[bits])
}

// OneDigit is the first number that takes more than one digit.
const OneDigit = more / 2

// Digit returns n, which is from 0 and below OneDigit, as Append would write it.
func Digit(n int32) byte { return digits[n*2%more] }

// Read returns the number that starts at text[at], and the offset that follows it.
func Read(text string, at int) (n int32, next int, err error) {
	var bits uint64
	// Any number of zero digits may pad a value, so the shift stops growing once it is out of range.
	for shift := 0; at < len(text); shift = min(shift+5, 35) {
		value := values[text[at]]
		if value == notDigit {
			return 0, at, fmt.Errorf("%q is not a base64 digit", text[at:at+1])
		}
		at++
		if bits |= uint64(value%more) << shift; bits > math.MaxUint32 {
			return 0, at, errors.New("a number exceeds 32 bits")
		}
		switch {
		case value >= more:
		case bits&1 == 0:
			return int32(bits >> 1), at, nil
		default:
			return -int32(bits >> 1), at, nil
		}
	}
	return 0, at, errors.New("a number is cut short")
}
