package resolve

import (
	"bytes"
	"encoding/json"
)

// This file takes valid JSON apart, one level at a time. encoding/json would check each level again,
// and a package.json can have hundreds of kilobytes of "exports".

type member struct {
	key   string
	value json.RawMessage
}

// members returns the members of a valid JSON object in their order, which decides among conditions.
// As in JSON.parse, a key that is repeated has its first place and its last value. Any other value
// has no members.
func members(object json.RawMessage) []member {
	rest, isObject := bytes.CutPrefix(bytes.TrimSpace(object), []byte("{"))
	if !isObject {
		return nil
	}
	var list []member
	places := map[string]int{}
	for rest = bytes.TrimSpace(rest); len(rest) > len("}"); {
		var key, value []byte
		key, rest = cutValue(rest)
		value, rest = cutValue(rest)
		m := member{stringOf(key), value}
		if place, repeated := places[m.key]; repeated {
			list[place] = m
		} else {
			places[m.key], list = len(list), append(list, m)
		}
	}
	return list
}

// cutValue splits the inside of an object at the colon, comma or brace that ends its first key or value.
func cutValue(text []byte) (value, rest []byte) {
	depth := 0
	for i := 0; ; i++ {
		switch c := text[i]; {
		case c == '"':
			i = closingQuote(text, i)
		case depth == 0 && (c == ':' || c == ',' || c == '}'):
			return bytes.TrimSpace(text[:i]), text[i+1:]
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
		}
	}
}

func closingQuote(text []byte, opening int) int {
	i := opening + 1
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}

// stringOf decodes a JSON string.
func stringOf(quoted []byte) string {
	if bytes.IndexByte(quoted, '\\') >= 0 {
		return as[string](quoted)
	}
	return string(quoted[1 : len(quoted)-1])
}
