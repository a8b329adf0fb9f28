package scope

import (
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Namer gives fresh names. A fresh name is none that its programs declare or mention, at any depth. So
// it can be declared and used anywhere in them: it hides nothing, and nothing captures it. The exception is
// what the text does not show: the code in an eval, and the properties of a with's object.
//
// The zero Namer is ready for use, by one goroutine at a time.
type Namer struct {
	taken map[string]bool
	last  map[string]int // the last suffix that each stem was given
}

// NewNamer returns a Namer for code that will share a scope with these programs.
func NewNamer(programs ...*Program) *Namer {
	n := &Namer{}
	for _, p := range programs {
		for _, global := range p.Globals {
			n.Reserve(global.Name)
		}
		for _, scope := range p.Scopes {
			for _, binding := range scope.Bindings {
				n.Reserve(binding.Name)
			}
		}
	}
	return n
}

// Reserve keeps Fresh from giving these names.
func (n *Namer) Reserve(names ...string) {
	if n.taken == nil {
		n.taken, n.last = map[string]bool{}, map[string]int{}
	}
	for _, name := range names {
		n.taken[name] = true
	}
}

// Fresh returns a fresh name that it has not returned before: hint if it can, else hint$1, hint$2 and
// so on. The hint can be any text. The name is a valid one in scripts and modules, strict or not.
func (n *Namer) Fresh(hint string) string {
	n.Reserve()
	stem := identifierLike(hint)
	name := stem
	for n.taken[name] || syntax.IsReserved(name) || slices.Contains(specialNames, name) {
		n.last[stem]++
		name = stem + "$" + strconv.Itoa(n.last[stem])
	}
	n.taken[name] = true
	return name
}

// specialNames are no keywords, but cannot be declared everywhere.
var specialNames = []string{"arguments", "eval", "async", "undefined", "NaN", "Infinity"}

// identifierLike replaces each character that an identifier cannot hold with "_".
func identifierLike(text string) string {
	text = strings.Map(func(c rune) rune {
		if syntax.IsIdentifierName("_" + string(c)) {
			return c
		}
		return '_'
	}, text)
	if !syntax.IsIdentifierName(text) { // it is empty, or starts with a digit
		return "_" + text
	}
	return text
}
