package flow

import (
	"regexp"
	"slices"
	"sync"

	"github.com/packflat/packflat/internal/patches/origin"
	"github.com/packflat/packflat/internal/patches/standard"
)

// record turns the ends of the flow into changes and guesses.
type record struct {
	changes   []Change
	evaluated []Guess // for code in strings
	guesses   map[stretch]*Guess
	order     []stretch // of guesses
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
	if kind == standard.GlobalObject && isForOtherHosts(at) {
		return
	}
	isUnknown := object == standard.SomePrototype
	if isUnknown && effect&Accessor != 0 { // the promise excepts accessors on Object.prototype
		object = standard.SomeDerivedPrototype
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
		case !isUnknown && (kind == standard.Prototype || k.Kind == origin.Pattern):
			r.change(object, AnyKey, effect)
		default:
			r.guess(at, func(g *Guess) { g.Written, g.Effect = added(g.Written, object), g.Effect|effect })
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
	case v.object == standard.AnyConstructor: // which one, the names nearby say
		r.lose(at, value{object: standard.Global})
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

// keyInText matches key = …, key: … and 'key'.
var keyInText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\w$]+\s*(?:=(?:[^=]|$)|[:'"])`) })

// evaluates records code that is given as text. It loses the standard objects that it names.
func (r *record) evaluates(at origin.Place, code string) {
	var keys []string
	for _, match := range keyInText().FindAllString(code, -1) {
		keys = append(keys, wordsOf(match)[0])
	}
	if len(keys) == 0 {
		return
	}
	lost := []string{standard.Global}
	for _, word := range wordsOf(code) {
		if standard.IsConstructor(word) {
			lost = added(lost, word)
		}
	}
	r.evaluated = append(r.evaluated, Guess{Module: at.Module.ID, Lost: lost, Keys: keys})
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
	found := Findings{Changes: r.changes, Guesses: r.evaluated}
	if r.leavesNothing {
		for _, object := range []string{standard.Global, standard.AnyConstructor, standard.AnyPrototype, standard.ArrayIterator} {
			found.Changes = append(found.Changes, Change{object, AnyKey, anyEffect | Unseen})
		}
		return found
	}
	for _, near := range r.order {
		g := r.guesses[near]
		if len(g.Lost) > 0 {
			found.Guesses = append(found.Guesses, Guess{Module: g.Module, Lost: g.Lost, Keys: near.spelled(false)})
		}
		if len(g.Written) > 0 {
			found.Guesses = append(found.Guesses, Guess{Module: g.Module, Written: g.Written, Effect: g.Effect, Keys: near.spelled(true)})
		}
	}
	return found
}
