package patches

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/standard"
)

// String lists the changed keys of each object, one object a line. "*" is any key, "(names)" any that
// the bundle names, "@name" a symbol, and "!" marks a key that intercepts writes. "(for-in)" says
// that there may be more keys to visit.
func (s *Set) String() string {
	var out strings.Builder
	names := []string{Global}
	for _, name := range standard.Constructors {
		names = append(names, name, name+".prototype")
	}
	keys := slices.Sorted(maps.Keys(s.byKey))
	for _, object := range append(names, standard.ArrayIterator, "methods") {
		words := slices.Concat(s.anyKey.describe(object, "*"), s.anyNamedKey.describe(object, "(names)"))
		for _, key := range keys {
			words = append(words, s.byKey[key].describe(object, strings.ReplaceAll(key, standard.Symbol, "@"))...)
		}
		if s.AddsKeys(object) {
			words = append(words, "(for-in)")
		}
		if len(words) > 0 {
			fmt.Fprintf(&out, "%s: %s\n", object, strings.Join(words, " "))
		}
	}
	if s.replacesCall {
		out.WriteString("replaces call or apply\n")
	}
	return out.String()
}

func (t targets) describe(object, key string) []string {
	switch {
	case has(t.intercepted, object):
		return []string{key + "!"}
	case has(t.changed, object):
		return []string{key}
	}
	return nil
}
