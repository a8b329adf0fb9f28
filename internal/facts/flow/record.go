package flow

import (
	"regexp"
	"slices"
	"sync"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
)

// record collects the changes and escapes that the tracker finds.
type record struct {
	changes          []Change
	evaluated        []Escape // by code in strings
	escapesIn        []*origin.Module
	escaped          map[*origin.Module][]string
	calls            []StandardCall
	writesPrototypes map[*origin.Module]bool
	// saturated are the objects that may change in every way, so that there is no more to learn of them.
	saturated []string
	// allChanged says that every built-in counts as changed, so the analysis can stop.
	allChanged bool
}

func (r *record) change(object, key string, effect Effect) {
	r.changes = append(r.changes, Change{object, key, effect})
	if key == AnyKey && effect&anyEffect == anyEffect {
		r.saturated = added(r.saturated, object)
	}
	underliesAll := object == standard.Global || object == standard.AnyPrototype || object == "Object.prototype"
	if key == AnyKey && underliesAll {
		r.allChanged = true
	}
}

// write records a write to an object under any of the keys.
func (r *record) write(at origin.Place, object string, keys []origin.Value, effect Effect) {
	kind := standard.KindOf(object)
	if object == standard.PrototypeKey || kind == standard.GlobalObject && isForOtherHosts(at) {
		return
	}
	isUnknown := kind == standard.Unknown
	if object == standard.UnknownPrototype && effect&Accessor != 0 { // docs/shaking.md rules out such an accessor on Object.prototype
		object = standard.UnknownDerivedPrototype
	}
	for _, k := range keys {
		key, isConstant := k.Key()
		switch {
		case key == "__proto__" && !isUnknown: // what it inherits from now on can be anything
			r.change(object, AnyKey, anyEffect)
		case isConstant:
			r.change(object, key, effect)
		case kind == standard.Method:
		case kind == standard.GlobalObject && !mayNameConstructor(k):
		case isUnknown, kind == standard.GlobalObject && k.Kind == origin.Unknown:
			r.change(object, AnyNamedKey, effect|Assumed)
		default:
			r.change(object, AnyKey, effect)
		}
	}
}

// mayNameConstructor tells window[name] and window[type + 'Array'] from window['on' + type].
func mayNameConstructor(key origin.Value) bool {
	return key.Kind == origin.Unknown || key.Kind == origin.PartialString && slices.ContainsFunc(standard.Constructors, key.Matches)
}

// escape records that unknown code may get a value. A prototype then counts as changed under every key.
func (r *record) escape(at origin.Place, v value) {
	if standard.KindOf(v.object) == standard.Prototype {
		r.change(v.object, AnyKey, anyEffect|Assumed)
	} else {
		r.escapeByName(at, v)
	}
}

// escapeByName records an Escape, even of a prototype. It does so in the module of a place and in those of
// its calling context, since any of them may pass the key.
func (r *record) escapeByName(at origin.Place, v value) {
	object := v.object
	switch {
	case object == "eval" || object == standard.AnyConstructor: // Escape.Keys says which constructor
		object = standard.Global
	case yieldsPrototype(object):
		object = standard.UnknownPrototype
	case standard.KindOf(object) == standard.Method:
		return
	}
	for {
		if r.escaped[at.Module] == nil {
			r.escapesIn = append(r.escapesIn, at.Module)
		}
		r.escaped[at.Module] = added(r.escaped[at.Module], object)
		if at.Context == nil {
			return
		}
		at = at.Context.Call.Site
	}
}

// pass records that a value is given to a built-in function.
func (r *record) pass(owner, key string, v value) {
	at := slices.IndexFunc(r.calls, func(c StandardCall) bool { return c.Owner == owner && c.Key == key })
	if at < 0 {
		at, r.calls = len(r.calls), append(r.calls, StandardCall{Owner: owner, Key: key})
	}
	r.calls[at].Objects = added(r.calls[at].Objects, v.object)
}

// keyInText matches key = …, key: … and 'key'.
var keyInText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\w$]+\s*(?:=(?:[^=]|$)|[:'"])`) })

// evaluates records code that is given as text. The built-ins that it names escape.
func (r *record) evaluates(code string) {
	var keys []string
	for _, match := range keyInText().FindAllString(code, -1) {
		keys = append(keys, wordsOf(match)[0])
	}
	var escaped []string
	if len(keys) > 0 {
		escaped = append(escaped, standard.Global)
	}
	for _, word := range wordsOf(code) {
		if standard.IsConstructor(word) {
			escaped = added(escaped, word)
		}
	}
	if len(escaped) > 0 {
		r.evaluated = append(r.evaluated, Escape{Objects: escaped, Keys: keys})
	}
}

func added(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func (r *record) findings() Findings {
	found := Findings{Changes: r.changes, Escapes: r.evaluated, Calls: r.calls}
	if r.allChanged {
		for _, object := range []string{standard.Global, standard.AnyConstructor, standard.AnyPrototype, standard.ArrayIterator} {
			found.Changes = append(found.Changes, Change{object, AnyKey, anyEffect | Assumed})
		}
		return found
	}
	for _, m := range r.escapesIn {
		escape := Escape{Objects: r.escaped[m], WritesPrototypes: r.writesPrototypes[m]}
		if slices.ContainsFunc(escape.Objects, func(object string) bool { return standard.KindOf(object) != standard.Unknown }) {
			escape.Keys = passedKeys(m)
		}
		found.Escapes = append(found.Escapes, escape)
	}
	return found
}
