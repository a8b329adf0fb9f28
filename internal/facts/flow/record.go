package flow

import (
	"regexp"
	"slices"
	"sync"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
)

// record turns the ends of the flow into changes and losses.
type record struct {
	changes          []Change
	evaluated        []Loss // by code in strings
	losers           []*origin.Module
	lost             map[*origin.Module][]string
	calls            []StandardCall
	writesPrototypes map[*origin.Module]bool
	// spoiled are the objects that may change in every way, so that there is no more to learn of them.
	spoiled []string
	// leavesNothing says that so much has changed that to look further would gain nothing.
	leavesNothing bool
}

func (r *record) change(object, key string, effect Effect) {
	r.changes = append(r.changes, Change{object, key, effect})
	if key == AnyKey && effect&anyEffect == anyEffect {
		r.spoiled = added(r.spoiled, object)
	}
	underliesAll := object == standard.Global || object == standard.AnyPrototype || object == "Object.prototype"
	if key == AnyKey && underliesAll {
		r.leavesNothing = true
	}
}

// write records a write to an object under any of the keys.
func (r *record) write(at origin.Place, object string, keys []origin.Origin, effect Effect) {
	kind := standard.KindOf(object)
	if object == standard.Route || kind == standard.GlobalObject && isForOtherHosts(at) {
		return
	}
	isSome := kind == standard.Some
	if object == standard.SomePrototype && effect&Accessor != 0 { // the promise excepts accessors on Object.prototype
		object = standard.SomeDerivedPrototype
	}
	for _, k := range keys {
		key, isCertain := k.Key()
		switch {
		case key == "__proto__" && !isSome: // what it inherits from now on can be anything
			r.change(object, AnyKey, anyEffect)
		case isCertain:
			r.change(object, key, effect)
		case kind == standard.Method:
		case kind == standard.GlobalObject && !mayNameConstructor(k):
		case isSome, kind == standard.GlobalObject && k.Kind == origin.Unknown:
			r.change(object, AnyName, effect|Unseen)
		default:
			r.change(object, AnyKey, effect)
		}
	}
}

// mayNameConstructor tells window[name] and window[type + 'Array'] from window['on' + type].
func mayNameConstructor(key origin.Origin) bool {
	return key.Kind == origin.Unknown || key.Kind == origin.Pattern && slices.ContainsFunc(standard.Constructors, key.Matches)
}

// lose records that a value goes out of sight.
func (r *record) lose(at origin.Place, v value) {
	if standard.KindOf(v.object) == standard.Prototype {
		r.change(v.object, AnyKey, anyEffect|Unseen)
	} else {
		r.doubt(at, v)
	}
}

// doubt records a Loss, even of a prototype. It does so for a place, and for the calls that led there,
// since any of them may have the key.
func (r *record) doubt(at origin.Place, v value) {
	object := v.object
	switch {
	case object == "eval" || object == standard.AnyConstructor: // which one, the keys say
		object = standard.Global
	case yieldsPrototype(object):
		object = standard.SomePrototype
	case standard.KindOf(object) == standard.Method:
		return
	}
	for {
		if r.lost[at.Module] == nil {
			r.losers = append(r.losers, at.Module)
		}
		r.lost[at.Module] = added(r.lost[at.Module], object)
		if at.Frame == nil {
			return
		}
		at = at.Frame.Call.Site
	}
}

// pass records that a value is given to a standard function.
func (r *record) pass(owner, key string, v value) {
	at := slices.IndexFunc(r.calls, func(c StandardCall) bool { return c.Owner == owner && c.Key == key })
	if at < 0 {
		at, r.calls = len(r.calls), append(r.calls, StandardCall{Owner: owner, Key: key})
	}
	r.calls[at].Objects = added(r.calls[at].Objects, v.object)
}

// abandon records a value that there was no budget left to follow.
func (r *record) abandon(at origin.Place, v value) {
	if standard.KindOf(v.object) == standard.Some || v.isMethod() {
		r.doubt(at, v)
		return
	}
	r.change(v.object, AnyKey, anyEffect|Unseen)
	r.change(standard.Member(v.object, "prototype"), AnyKey, anyEffect|Unseen)
}

// keyInText matches key = …, key: … and 'key'.
var keyInText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\w$]+\s*(?:=(?:[^=]|$)|[:'"])`) })

// evaluates records code that is given as text. It loses the standard objects that it names.
func (r *record) evaluates(code string) {
	var keys []string
	for _, match := range keyInText().FindAllString(code, -1) {
		keys = append(keys, wordsOf(match)[0])
	}
	var lost []string
	if len(keys) > 0 {
		lost = append(lost, standard.Global)
	}
	for _, word := range wordsOf(code) {
		if standard.IsConstructor(word) {
			lost = added(lost, word)
		}
	}
	if len(lost) > 0 {
		r.evaluated = append(r.evaluated, Loss{Objects: lost, Keys: keys})
	}
}

func added(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func (r *record) findings() Findings {
	found := Findings{Changes: r.changes, Losses: r.evaluated, Calls: r.calls}
	if r.leavesNothing {
		for _, object := range []string{standard.Global, standard.AnyConstructor, standard.AnyPrototype, standard.ArrayIterator} {
			found.Changes = append(found.Changes, Change{object, AnyKey, anyEffect | Unseen})
		}
		return found
	}
	for _, m := range r.losers {
		loss := Loss{Objects: r.lost[m], WritesPrototypes: r.writesPrototypes[m]}
		if slices.ContainsFunc(loss.Objects, func(object string) bool { return standard.KindOf(object) != standard.Some }) {
			loss.Keys = handedKeys(m)
		}
		found.Losses = append(found.Losses, loss)
	}
	return found
}
