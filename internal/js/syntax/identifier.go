package syntax

import (
	"unicode"
	"unicode/utf8"

	"github.com/tdewolff/parse/v2/js"
)

// IsIdentifierName reports whether s can follow a dot as it is. Reserved words can.
func IsIdentifierName(s string) bool {
	for i, r := range s {
		if !isIdentifierRune(r, i == 0) {
			return false
		}
	}
	return s != ""
}

func isIdentifierRune(r rune, first bool) bool {
	if r < utf8.RuneSelf {
		return isWordByte[r] && (!first || !isDigit(byte(r)))
	}
	if r == '\u2E2F' { // a letter, but Unicode keeps it for syntax
		return false
	}
	var buffer [utf8.UTFMax]byte
	encoded := utf8.AppendRune(buffer[:0], r)
	return js.IsIdentifierStart(encoded) || !first && js.IsIdentifierContinue(encoded)
}

// mayBeInIdentifier also accepts what engines with a later Unicode than Go's may: unassigned code
// points, and the two middle dots that Unicode 15.1 added.
func mayBeInIdentifier(r rune, first bool) bool {
	if isIdentifierRune(r, first) || !first && (r == '\u30FB' || r == '\uFF65') {
		return true
	}
	return r >= utf8.RuneSelf && !unicode.IsGraphic(r) &&
		!unicode.In(r, unicode.Cc, unicode.Cf, unicode.Co, unicode.Cs, unicode.Z, unicode.Noncharacter_Code_Point)
}
