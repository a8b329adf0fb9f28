package flow

import (
	"strings"

	"github.com/packflat/packflat/internal/facts/standard"
)

// value is a built-in, or a container of one: an object that has it in a property, or a function that returns it.
type value struct {
	object string
	// path leads from the container to the object. Each key in it ends with keyEnd.
	path string
}

const (
	keyEnd = "\x02"
	// returned is the key of the step from a function to its result.
	returned = "\x03"
	// anyIndex is the key of an item whose place in its array is not known, and inSet that of a Set's.
	anyIndex = "\x04"
	inSet    = "\x05"
	// maxPath is the most steps that a path can have. It ends the growth of a = [a].
	maxPath = 3
)

var unknownPrototype, prototypeKey = value{object: standard.UnknownPrototype}, value{object: standard.PrototypeKey}

func (v value) isContainer() bool { return v.path != "" }

// storedUnder returns the value of an object that has v under a key, which may be AnyKey.
func (v value) storedUnder(key string) value {
	if strings.Contains(key, keyEnd) {
		key = AnyKey
	}
	return value{v.object, key + keyEnd + v.path}
}

// unwrap returns a container's first key, and what is under it.
func (v value) unwrap() (key string, inner value) {
	key, rest, _ := strings.Cut(v.path, keyEnd)
	return key, value{v.object, rest}
}

// isList reports whether v is a container that has its object as an item.
func (v value) isList() bool {
	key, _ := v.unwrap()
	return key == anyIndex || positionOf(key) != anyPosition
}

func (v value) isTooDeep() bool { return strings.Count(v.path, keyEnd) > maxPath }

// isMethod reports whether v is, or contains, a built-in method. Programs pass those around all the time, so
// they are followed only through the variables of their module.
func (v value) isMethod() bool { return standard.KindOf(v.object) == standard.Method }
