package analysis

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Defines is a tree of dotted globals and the values that replace them. The nil tree is empty.
type Defines struct {
	keys     map[string]*Defines
	value    Constant
	text     string
	global   string // the first name of text, if that is another dotted global
	id       string // of the whole tree, for the cache
	isProved bool   // it comes from WithUnset
}

// ParseDefines checks a map of dotted names to texts: JSON, a string in single quotes, undefined or a dotted name.
// A name that ends in ".*" stands for each key that has no value otherwise.
func ParseDefines(defines map[string]string) (*Defines, error) {
	if len(defines) == 0 {
		return nil, nil
	}
	root := &Defines{}
	var id strings.Builder
	for _, name := range slices.Sorted(maps.Keys(defines)) {
		node := root
		keys := strings.Split(name, ".")
		if strings.HasPrefix(name, importMeta+".") {
			keys = append([]string{importMeta}, keys[2:]...)
		}
		if !isDottedName(strings.TrimSuffix(strings.Replace(name, importMeta+".", "meta.", 1), "."+otherKeys)) {
			return nil, fmt.Errorf("cannot define %q: it is not a dotted name such as process.env.NODE_ENV", name)
		}
		for _, key := range keys {
			if key == otherKeys {
				node.addMembers(defines[strings.TrimSuffix(name, "."+otherKeys)])
			}
			node = node.child(key)
		}
		var value any
		switch text := RequoteDefine(defines[name]); {
		case json.Unmarshal([]byte(text), &value) == nil:
			node.value, node.text = constantFromJSON(value, text)
		case text == "undefined":
			node.value, node.text = Constant{Type: ConstUndefined}, "(void 0)"
		case isDottedName(text) && !lacksQuotes(name, text):
			node.value, node.text = Constant{}, text
			node.global, _, _ = strings.Cut(text, ".")
		default:
			return nil, fmt.Errorf("cannot define %s as %q: the value must be JSON, a string in quotes or a dotted name; for a string, write \"%[1]s='text'\"", name, text)
		}
		id.WriteString(name + "=" + node.text + "\n")
	}
	root.id = id.String()
	return root, nil
}

// RequoteDefine turns a string in single quotes, which every shell can pass, into JSON. Any other value stays.
func RequoteDefine(text string) string {
	if strings.HasPrefix(text, "'") && syntax.IsStringLiteral(text) {
		return syntax.Quote(syntax.Unquote(text))
	}
	return text
}

const otherKeys = "*"

// inheritedKeys are the methods that code calls on any object, and that otherKeys therefore does not cover.
var inheritedKeys = []string{"__proto__", "constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString", "valueOf"}

// child returns the node of a key, which it adds if need be.
func (d *Defines) child(key string) *Defines {
	if d.keys == nil {
		d.keys = map[string]*Defines{}
	}
	if d.keys[key] == nil {
		d.keys[key] = &Defines{}
	}
	return d.keys[key]
}

// addMembers defines each key of a JSON object, if text is one. A define of the key itself wins.
func (d *Defines) addMembers(text string) {
	var members map[string]json.RawMessage
	_ = json.Unmarshal([]byte(text), &members)
	for key, member := range members {
		var value any
		_ = json.Unmarshal(member, &value) // it has just been parsed
		if child := d.child(key); child.text == "" {
			child.value, child.text = constantFromJSON(value, string(member))
		}
	}
}

// step returns what is defined of a key, or nil.
func (d *Defines) step(key string) *Defines {
	if child := d.keys[key]; child != nil {
		return child
	}
	if others := d.keys[otherKeys]; others != nil && !slices.Contains(inheritedKeys, key) {
		return others
	}
	return nil
}

// ID is the same for equal trees, and differs for others.
func (d *Defines) ID() string {
	if d == nil {
		return ""
	}
	return d.id
}

// WithUnset adds to the defines that each env.KEY of the shim with this specifier is undefined. Package
// environment has proved that by running the shim, so the shim is not dropped for it.
func (d *Defines) WithUnset(specifier string, keys []string) *Defines {
	env := &Defines{keys: map[string]*Defines{}}
	for _, key := range keys {
		env.keys[key] = &Defines{value: Constant{Type: ConstUndefined}, text: "(void 0)", isProved: true}
	}
	root := &Defines{keys: map[string]*Defines{}, id: fmt.Sprintf("%q %q\n", specifier, keys)}
	if d != nil {
		maps.Copy(root.keys, d.keys)
		root.id += d.id
	}
	root.keys[shimRoot(specifier)] = &Defines{keys: map[string]*Defines{"env": env}}
	return root
}

// shimRoot is the root of the tree for a shim. No global has such a name.
func shimRoot(specifier string) string { return "require " + specifier }

// importMeta is the root of the tree for keys such as import.meta.env.MODE.
const importMeta = "import.meta"

func isDottedName(text string) bool {
	keys := strings.Split(text, ".")
	return !syntax.IsReserved(keys[0]) && !slices.ContainsFunc(keys, func(key string) bool { return !syntax.IsIdentifierName(key) })
}

// lacksQuotes matches what a shell leaves of NODE_ENV="production". No page has such a global.
func lacksQuotes(name, text string) bool {
	return strings.HasSuffix(name, "NODE_ENV") && slices.Contains([]string{"production", "development", "test"}, text)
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
