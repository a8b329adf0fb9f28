package flow

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/patches/origin"
	"github.com/packflat/packflat/internal/patches/standard"
)

// record turns the ends of the flow into changes and guesses.
type record struct {
	changes []Change
	guesses map[stretch]*Guess
	order   []stretch // of guesses
	// leavesNothing says that so much has changed that to look further would gain nothing.
	leavesNothing bool
}

func (r *record) change(object, key string, effect Effect) {
	r.changes = append(r.changes, Change{object, key, effect})
	underliesAll := object == standard.Global || object == standard.AnyPrototype || object == "Object.prototype"
	if key == AnyKey && underliesAll {
		r.leavesNothing = true
	}
}

// write records a write to an object under any of the keys.
func (r *record) write(at origin.Place, object string, keys []origin.Origin, effect Effect) {
	kind := standard.KindOf(object)
	if kind == standard.GlobalObject && isForOtherHosts(at) {
		return
	}
	for _, k := range keys {
		key, isCertain := k.Key()
		if key == "__proto__" { // what it inherits from now on can be anything
			k, isCertain, effect = anyKey[0], false, anyEffect
		}
		switch {
		case isCertain:
			r.change(object, key, effect)
		case kind == standard.Method:
		case kind == standard.GlobalObject && !mayNameConstructor(k):
		case object != standard.SomePrototype && (kind == standard.Prototype || k.Kind == origin.Pattern):
			r.change(object, AnyKey, effect)
		default:
			r.guess(at, func(g *Guess) { g.Written = added(g.Written, object) })
		}
	}
}

// mayNameConstructor tells window[name] and window[type + 'Array'] from window['on' + type].
func mayNameConstructor(key origin.Origin) bool {
	return key.Kind == origin.Unknown || key.Kind == origin.Pattern && slices.ContainsFunc(standard.Constructors, key.Matches)
}

// lose records that a value goes out of sight.
func (r *record) lose(at origin.Place, v value) {
	switch {
	case v.isFaint():
	case standard.KindOf(v.object) == standard.Prototype:
		r.change(v.object, AnyKey, anyEffect|Unseen)
	default:
		r.guess(at, func(g *Guess) { g.Lost = added(g.Lost, v.object) })
	}
}

// abandon records a value that there was no budget left to follow.
func (r *record) abandon(v value) {
	if !v.isFaint() {
		r.change(v.object, AnyKey, anyEffect|Unseen)
		r.change(standard.Member(v.object, "prototype"), AnyKey, anyEffect|Unseen)
	}
}

// evaluates records code that is given as text. If that can write at all, it can do so under each of its words.
func (r *record) evaluates(at origin.Place, code string, words []string) {
	if !strings.ContainsAny(code, "=(") {
		return
	}
	for _, word := range words {
		object := standard.Named(word)
		if standard.KindOf(object) == standard.Method || object == "" {
			continue
		}
		r.guess(at, func(g *Guess) {
			g.Lost, g.Keys = added(added(g.Lost, object), standard.Global), append(g.Keys, words...)
		})
		words = nil
	}
}

// guess updates the guesses for a place, and for the calls that led there, since any of them may spell the key.
func (r *record) guess(at origin.Place, update func(*Guess)) {
	if r.guesses == nil {
		r.guesses = map[stretch]*Guess{}
	}
	for {
		for _, number := range stretchesAround(at.Node) {
			near := stretch{at.Module, number}
			if r.guesses[near] == nil {
				r.guesses[near] = &Guess{Module: at.Module.ID}
				r.order = append(r.order, near)
			}
			update(r.guesses[near])
		}
		if at.Frame == nil {
			return
		}
		at = at.Frame.Call.Site
	}
}

func added(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func (r *record) findings() Findings {
	found := Findings{Changes: r.changes}
	if r.leavesNothing {
		for _, object := range []string{standard.Global, standard.AnyConstructor, standard.AnyPrototype, standard.ArrayIterator} {
			found.Changes = append(found.Changes, Change{object, AnyKey, anyEffect | Unseen})
		}
		return found
	}
	for _, near := range r.order {
		guess := *r.guesses[near]
		guess.Keys = append(guess.Keys, near.spelled(len(guess.Written) > 0)...)
		found.Guesses = append(found.Guesses, guess)
	}
	return found
}
