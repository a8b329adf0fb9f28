package analysis

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/syntax"
)

// Defines is a tree of dotted globals and the values that replace them. The nil tree is empty.
type Defines struct {
	keys  map[string]*Defines
	value Constant
	text  string
	id    string // of the whole tree, for the cache
}

// ParseDefines checks a map of dotted names to JSON texts.
func ParseDefines(defines map[string]string) (*Defines, error) {
	if len(defines) == 0 {
		return nil, nil
	}
	root := &Defines{}
	for _, name := range slices.Sorted(maps.Keys(defines)) {
		node := root
		for i, key := range strings.Split(name, ".") {
			if !syntax.IsIdentifierName(key) || i == 0 && syntax.IsReserved(key) {
				return nil, fmt.Errorf("cannot define %q: it is not a dotted name such as process.env.NODE_ENV", name)
			}
			if node.keys == nil {
				node.keys = map[string]*Defines{}
			}
			if node.keys[key] == nil {
				node.keys[key] = &Defines{}
			}
			node = node.keys[key]
		}
		var value any
		if err := json.Unmarshal([]byte(defines[name]), &value); err != nil {
			return nil, fmt.Errorf("cannot define %s as %q: the value must be JSON, so a string needs its own double quotes", name, defines[name])
		}
		node.value, node.text = constantFromJSON(value, defines[name])
		root.id += name + "=" + node.text + "\n"
	}
	return root, nil
}

func constantFromJSON(value any, source string) (Constant, string) {
	var compact, escaped bytes.Buffer
	_ = json.Compact(&compact, []byte(source)) // it has just been parsed
	json.HTMLEscape(&escaped, compact.Bytes())
	text := escaped.String()
	switch value := value.(type) {
	case nil:
		return Constant{Type: ConstNull}, text
	case bool:
		if value {
			return Constant{Type: ConstBoolean, Number: 1}, text
		}
		return Constant{Type: ConstBoolean}, text
	case float64:
		return Constant{Type: ConstNumber, Number: value}, "(" + text + ")"
	case string:
		return Constant{Type: ConstString, Text: value}, text
	}
	if strings.Contains(text, "__proto__") { // a literal would set the prototype
		return Constant{Type: ConstObject}, "(JSON.parse(" + syntax.Quote(text) + "))"
	}
	return Constant{Type: ConstObject}, "(" + text + ")"
}

func (d *Defines) root(name string) *Defines {
	if d == nil {
		return nil
	}
	return d.keys[name]
}
