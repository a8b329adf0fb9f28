package flow

import (
	"strings"
	"unicode"

	"github.com/packflat/packflat/internal/patches/origin"
	"github.com/packflat/packflat/internal/syntax"
)

// stretch is one of the equal runs that a module's nodes are cut into. A large module spells every key
// somewhere, so only those near the place in question count.
type stretch struct {
	module *origin.Module
	number int
}

// nodesPerStretch is some sixty lines.
const nodesPerStretch = 400

func (s stretch) spelled(withLists bool) []string {
	return spelledIn(s.module, s.number*nodesPerStretch, (s.number+1)*nodesPerStretch, withLists)
}

// stretchesAround returns the stretches near a node. They cover all of a small module.
func stretchesAround(r syntax.Ref) [3]int {
	own := int(r) / nodesPerStretch
	return [...]int{max(own-1, 0), own, own + 1}
}

// SpelledKeys returns the keys that a module spells where they could be handed to code that writes.
func SpelledKeys(m *origin.Module) []string { return spelledIn(m, 0, len(m.Tree.Nodes), true) }

// spelledIn returns those in a range of nodes. Lists of names, as in ['Array', 'Date'], and look-ups
// mostly serve to read, so they count only where a write was seen.
func spelledIn(m *origin.Module, from, to int, withLists bool) (keys []string) {
	note := func(r syntax.Ref) {
		if m.At(r).Kind == syntax.String && isName(m.Tree.StringValue(r)) {
			keys = append(keys, m.Tree.StringValue(r))
		}
	}
	for i := from; i < min(to, len(m.Tree.Nodes)); i++ {
		switch n := &m.Tree.Nodes[i]; n.Kind {
		case syntax.Call, syntax.New:
			for argument := range m.List(n.B) {
				if withLists || !isLookUp(m, syntax.Ref(i), argument) {
					note(argument)
				}
			}
			if key, _ := m.PlainKey(n.A); key == "split" && withLists && m.At(m.At(n.A).A).Kind == syntax.String {
				keys = append(keys, wordsOf(m.Tree.StringValue(m.At(n.A).A))...)
			}
		case syntax.Array:
			for item := n.A; item != 0 && withLists; item = m.At(item).Next {
				note(item)
			}
		case syntax.Declarator, syntax.Default, syntax.Conditional, syntax.Logical:
			note(n.B)
			note(n.C)
		case syntax.Return:
			note(n.A)
		case syntax.Assign:
			note(n.B)
			if key, ok := m.PlainKey(n.A); ok && withLists { // exports.Map = Map, for a loop to copy
				keys = append(keys, key)
			}
		case syntax.Property:
			note(n.B)
			if key, ok := m.PlainKey(syntax.Ref(i)); ok {
				keys = append(keys, key)
			}
		}
	}
	return keys
}

// isLookUp reports whether an argument is all that a function needs to give something back, with no new
// value after it: var create = getNative(Object, 'create').
func isLookUp(m *origin.Module, call, argument syntax.Ref) bool {
	endsWithString := m.At(argument).Kind == syntax.String && m.At(argument).Next == 0
	return endsWithString && m.At(m.At(call).A).Kind == syntax.Ident && m.At(m.Parent(call)).Kind != syntax.ExprStmt
}

func endsName(c rune) bool {
	return c != '_' && c != '$' && !unicode.IsLetter(c) && !unicode.IsDigit(c)
}

func isName(text string) bool { return text != "" && !strings.ContainsFunc(text, endsName) }

func wordsOf(text string) []string { return strings.FieldsFunc(text, endsName) }
