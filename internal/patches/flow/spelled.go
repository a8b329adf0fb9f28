package flow

import (
	"strings"
	"unicode"

	"github.com/packflat/packflat/internal/patches/origin"
	"github.com/packflat/packflat/internal/syntax"
)

// SpelledKeys returns the keys that a module spells where they could be handed to code that writes.
//
// Lists of names, as in ['Array', 'Date'], mostly serve to read. They count only if a write was seen.
func SpelledKeys(m *origin.Module, withLists bool) (keys []string) {
	note := func(r syntax.Ref) {
		if m.At(r).Kind == syntax.String && isName(m.Tree.StringValue(r)) {
			keys = append(keys, m.Tree.StringValue(r))
		}
	}
	for i := range m.Tree.Nodes {
		switch n := &m.Tree.Nodes[i]; n.Kind {
		case syntax.Call, syntax.New:
			for argument := range m.List(n.B) {
				note(argument)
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

func endsName(c rune) bool {
	return c != '_' && c != '$' && !unicode.IsLetter(c) && !unicode.IsDigit(c)
}

func isName(text string) bool { return text != "" && !strings.ContainsFunc(text, endsName) }

func wordsOf(text string) []string { return strings.FieldsFunc(text, endsName) }
