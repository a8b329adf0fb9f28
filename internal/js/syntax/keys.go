package syntax

import "unicode/utf8"

// MemberText returns .key or ["key"].
func MemberText(key string) string {
	if isPlainKey(key) {
		return "." + key
	}
	return "[" + Quote(key) + "]"
}

// KeyText spells a key for an object literal.
func KeyText(key string) string {
	if isPlainKey(key) {
		return key
	}
	return Quote(key)
}

// isPlainKey reports whether a key needs no quotes. Old engines know fewer letters, so it has to be ASCII.
func isPlainKey(key string) bool {
	const longest = 47
	return len(key) <= longest && IsIdentifierName(key) && utf8.RuneCountInString(key) == len(key)
}
