package shake

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// Libraries choose a key by what the engine has:
//
//	var key = typeof Symbol === 'function' && Symbol.observable || '@@observable'
//	Observable.prototype[key] = function () {}
//
// Such a value is unknown, but its text lists the keys that it can be, so that the write is no effect.

const alternativeSeparator = "\x01"

// symbolChoice returns the value of an expression that does nothing but choose a key.
func (m *machine) symbolChoice(r syntax.Ref) (value, bool) {
	first := r
	for depth := 0; m.nodes[first].Kind != analysis.NodeGlobal; depth++ {
		n := &m.nodes[first]
		if depth > 8 || n.Kind >= analysis.NodeRef || n.Kind == syntax.Ident || n.A == 0 {
			return value{}, false
		}
		if first = n.A; n.Kind == syntax.Binary && m.nodes[n.A].Kind == syntax.String {
			first = n.B
		}
	}
	if m.alone || !m.isSymbolGlobal(first) {
		return value{}, false
	}
	keys, ok := m.possibleKeys(r, false)
	return value{kind: unknown, text: strings.Join(keys, alternativeSeparator)}, ok
}

func (m *machine) isSymbolGlobal(r syntax.Ref) bool {
	return m.nodes[r].Kind == analysis.NodeGlobal && m.facts.Tree.Names[m.nodes[r].Name] == "Symbol" && !m.patched["Symbol"]
}

// possibleKeys lists the keys that r can give. With onlyTruthy, a falsy value goes no further.
func (m *machine) possibleKeys(r syntax.Ref, onlyTruthy bool) ([]string, bool) {
	both := func(a, b syntax.Ref, firstOnlyTruthy bool) ([]string, bool) {
		left, leftOK := m.possibleKeys(a, firstOnlyTruthy)
		right, rightOK := m.possibleKeys(b, onlyTruthy)
		return append(left, right...), leftOK && rightOK
	}
	m.step(1)
	switch n := &m.nodes[m.facts.Tree.Unparen(r)]; {
	case n.Kind == syntax.String:
		key := m.facts.Tree.StringValue(m.facts.Tree.Unparen(r))
		return []string{key}, key != "" && key[0] > alternativeSeparator[0] && !strings.Contains(key, alternativeSeparator)
	case n.Kind == syntax.Member && m.isSymbolGlobal(n.A):
		name := m.facts.Tree.Names[n.Name]
		_, known := globals["Symbol"].object.members[name]
		isKey := name == "observable" || known && name != "for" && name != "prototype"
		if onlyTruthy {
			return []string{symbolPrefix + name}, isKey && !m.patched[name]
		}
		return []string{symbolPrefix + name, "undefined"}, isKey && !m.patched[name]
	case n.Kind == syntax.Logical && n.Op == syntax.OpOr:
		return both(n.A, n.B, true)
	case n.Kind == syntax.Logical && n.Op == syntax.OpAnd && onlyTruthy && m.testsSymbols(n.A):
		return m.possibleKeys(n.B, true)
	case n.Kind == syntax.Conditional && m.testsSymbols(n.A):
		return both(n.B, n.C, onlyTruthy)
	}
	return nil, false
}

// testsSymbols matches typeof Symbol === 'function' && Symbol.iterator and the like.
func (m *machine) testsSymbols(r syntax.Ref) bool {
	m.step(1)
	switch n := &m.nodes[m.facts.Tree.Unparen(r)]; n.Kind {
	case syntax.String:
		return true
	case syntax.Member:
		return m.isSymbolGlobal(n.A) && !functionKeys[m.facts.Tree.Names[n.Name]]
	case syntax.Unary:
		return n.Op == syntax.OpTypeof && (m.isSymbolGlobal(n.A) || m.testsSymbols(n.A))
	case syntax.Logical:
		return m.testsSymbols(n.A) && m.testsSymbols(n.B)
	case syntax.Binary:
		typeOf := func(r syntax.Ref) bool { return m.nodes[r].Kind != syntax.Member && m.testsSymbols(r) }
		return n.Op >= syntax.OpLt && n.Op <= syntax.OpStrictNe && typeOf(n.A) && typeOf(n.B)
	}
	return false
}

// setChosen assigns to o[key] for a key from symbolChoice: each key that it can be may now exist.
func (m *machine) setChosen(base, key, v value) {
	abortIf(base.kind != known || base.object.class != plainObject || base.object.exports != 0)
	keys := strings.Split(key.text, alternativeSeparator)
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		abortIf(key == "__proto__" || m.ownCell(base.object, key) != nil)
		m.set(base, key, v)
		base.object.own(key).maybe = true
	}
}
