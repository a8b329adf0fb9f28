package shake

import (
	"math"
	"strings"
)

// stringMethod works out a method of an ASCII string, for which bytes and UTF-16 units are the same.
// It reports false for arguments that it does not handle.
type stringMethod func(s string, arguments []value) (value, bool)

var stringMethods = map[string]stringMethod{
	"charAt": func(s string, arguments []value) (value, bool) {
		i, ok := position(arguments, 0, len(s))
		return textOf(s[i:min(i+1, len(s))]), ok
	},
	"charCodeAt": func(s string, arguments []value) (value, bool) {
		if i, ok := position(arguments, 0, len(s)); ok && i < len(s) {
			return numberOf(int(s[i])), true
		}
		return value{}, false
	},
	"concat": func(s string, arguments []value) (value, bool) {
		for _, v := range arguments {
			if v.kind != text || !isASCII(v.text) || len(s) > maxTextLength {
				return value{}, false
			}
			s += v.text
		}
		return textOf(s), true
	},
	"indexOf": func(s string, arguments []value) (value, bool) {
		return numberOf(strings.Index(s, argument(arguments, 0).text)), len(arguments) == 1 && arguments[0].kind == text
	},
	"slice": part, "substring": part,
	"toLowerCase": func(s string, _ []value) (value, bool) { return textOf(strings.ToLower(s)), true },
	"toUpperCase": func(s string, _ []value) (value, bool) { return textOf(strings.ToUpper(s)), true },
	"replace":     nil, "trim": nil,
}

// part is slice and substring, where they agree.
func part(s string, arguments []value) (value, bool) {
	from, ok := position(arguments, 0, len(s))
	to, toOK := len(s), true
	if len(arguments) > 1 {
		to, toOK = position(arguments, 1, len(s))
	}
	return textOf(s[min(from, to):to]), ok && toOK && from <= to
}

// position returns an argument that is a whole number from 0, no larger than limit.
func position(arguments []value, i, limit int) (int, bool) {
	v := argument(arguments, i)
	if v.kind != number || v.number < 0 || v.number != math.Trunc(v.number) {
		return 0, false
	}
	return int(min(v.number, float64(limit))), true
}

func addStringMethods() {
	for name, method := range stringMethods {
		stringPrototype.add(name, func(m *machine, this value, arguments []value) value {
			abortIf(this.kind != text)
			if method != nil && isASCII(this.text) && !strings.Contains(this.text, symbolPrefix) {
				if result, ok := method(this.text, arguments); ok && !strings.HasPrefix(result.text, symbolPrefix) {
					return result
				}
			}
			return computes(m, this, arguments)
		})
	}
	stringPrototype.add("split", func(m *machine, this value, arguments []value) value {
		separator := argument(arguments, 0)
		abortIf(this.kind != text || separator.kind != text || len(arguments) > 1 || !isASCII(this.text) || strings.Contains(this.text, symbolPrefix))
		abortIf(this.text == "" || !isASCII(separator.text))
		m.step(len(this.text))
		return m.newArray(texts(strings.Split(this.text, separator.text)))
	})
}
