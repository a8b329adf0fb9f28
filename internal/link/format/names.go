package format

import "strings"

// Namespace splits a standalone name as browserify does: "My.lib-name" is My.libName.
func Namespace(name string) (path []string, ok bool) {
	for part := range strings.SplitSeq(name, ".") {
		key := camelCase(part)
		if key == "" {
			return nil, false
		}
		path = append(path, key)
	}
	return path, true
}

// camelCase keeps the characters of an ASCII identifier, and capitalizes a letter after a hyphen.
func camelCase(text string) string {
	isSmall := func(c byte) bool { return c >= 'a' && c <= 'z' }
	var key []byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '-' && i+1 < len(text) && isSmall(text[i+1]):
			key = append(key, text[i+1]-'a'+'A')
			i++
		case isSmall(c), c >= 'A' && c <= 'Z', c == '_', c == '$', c >= '0' && c <= '9' && i > 0:
			key = append(key, c)
		}
	}
	return string(key)
}
