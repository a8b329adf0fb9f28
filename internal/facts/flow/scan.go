package flow

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file has the one pass over all nodes. It runs for every module, so it does the least it can.

// A mark says why the nodes of a kind, or with a name, need a visit.
type mark uint16

const (
	markKind         mark = 1 << iota
	markGlobal            // Array, window
	markConstructor       // Array
	markPrototypeKey      // constructor, __proto__
	markDefiner           // defineProperty, assign
	markPrototype         // prototype
	// These three note that a key is in the summary already.
	markWritten
	markWrittenOnPrototype
	markNamed

	needsVisit = markKind | markGlobal | markPrototypeKey | markDefiner | markPrototype
)

// markedLengths has, for a first letter, a bit for the length of each name that markOf knows.
var markedLengths = func() (lengths [256]uint32) {
	for _, name := range slices.Concat(standard.Constructors, prototypeKeys, definers, otherGlobals, []string{"prototype"}) {
		lengths[name[0]] |= 1 << len(name)
	}
	return lengths
}()

var (
	prototypeKeys = []string{"constructor", "__proto__"}
	definers      = []string{"defineProperty", "defineProperties", "assign"}
	otherGlobals  = strings.Fields(`globalThis global window self top parent frames eval parseInt parseFloat`)
)

// isPrototypeKey reports whether a key leads from any object to a built-in.
func isPrototypeKey(key string) bool { return slices.Contains(prototypeKeys, key) }

func mayBeMarked(name string) bool { return name != "" && markedLengths[name[0]]>>len(name)&1 != 0 }

func markOf(name string) mark {
	switch {
	case isPrototypeKey(name):
		return markPrototypeKey
	case name == "prototype":
		return markPrototype
	case slices.Contains(definers, name):
		return markDefiner
	case slices.Contains(otherGlobals, name):
		return markGlobal
	case standard.IsConstructor(name):
		return markGlobal | markConstructor
	}
	return 0
}

// scanned is what the pass finds.
type scanned struct {
	sources []syntax.Ref // the nodes that may give a built-in
	writes  Summary      // only NamedKeys, UnresolvedWrites and ReplacesCall
}

type scanner struct {
	scanned
	m     *origin.Module
	marks []mark // by name
	// holdsPrototype says that the prototype of an unresolved object is used as a value: patch(C.prototype)
	holdsPrototype bool
}

func scan(m *origin.Module) scanned {
	s := scanner{m: m, marks: make([]mark, len(m.Tree.Names))}
	for i, name := range m.Tree.Names {
		if mayBeMarked(name) {
			s.marks[i] = markOf(name)
		}
	}
	var kinds [256]mark
	for _, kind := range [...]syntax.Kind{
		syntax.Assign, syntax.Update, syntax.ForIn, syntax.ForOf, syntax.ArrayPattern, syntax.ObjectPattern,
		syntax.String, syntax.Template, syntax.Object, syntax.Class, syntax.ClassDecl,
	} {
		kinds[kind] = markKind
	}
	if !m.Scopes[bind.WrapperScope].Strict {
		kinds[syntax.This] = markKind
	}
	nodes, marks := m.Tree.Nodes, s.marks
	for i := range nodes {
		if n := &nodes[i]; (marks[n.Name]|kinds[n.Kind])&needsVisit != 0 {
			s.visit(syntax.Ref(i))
		}
	}
	if s.holdsPrototype {
		s.extendWritesToPrototypes()
	}
	return s.scanned
}

func (s *scanner) visit(r syntax.Ref) {
	m, n := s.m, s.m.At(r)
	switch marks := s.marks[n.Name]; {
	case n.Kind == syntax.Assign:
		s.target(n.A, n.B)
	case n.Kind == syntax.Update, n.Kind == syntax.ForIn, n.Kind == syntax.ForOf:
		s.target(n.A, 0)
	case n.Kind == syntax.ArrayPattern, n.Kind == syntax.ObjectPattern:
		s.pattern(n)
	case n.Kind == syntax.String, n.Kind == syntax.Template:
		s.text(r)
	case n.Kind == syntax.Object:
		s.nameKeys(n.A)
	case n.Kind == syntax.Class, n.Kind == syntax.ClassDecl:
		s.nameKeys(n.C)
	case n.Kind == syntax.This:
		parent := m.At(m.Parent(r))
		if parent.Kind != syntax.Member || s.marks[parent.Name]&markConstructor != 0 {
			s.sources = append(s.sources, r)
		}
	case n.Kind == syntax.Ident && marks&(markGlobal|markPrototypeKey) != 0:
		if m.IsGlobal(r) && !s.isOnlyCalledOrTested(r) {
			s.sources = append(s.sources, r)
		}
	case n.Kind == syntax.Member && marks&(markPrototypeKey|markConstructor|markPrototype) != 0:
		s.member(r, marks)
	case n.Kind == syntax.Member && marks&markDefiner != 0:
		s.definition(r)
	}
}

// member adds a.constructor, a.__proto__ or a.Array to the sources, unless its use cannot lead to a change.
func (s *scanner) member(r syntax.Ref, marks mark) {
	at := origin.Place{Module: s.m, Node: r}
	_, parent := s.m.Outermost(r)
	isAccessed := s.m.At(parent).Kind == syntax.Member || s.m.At(parent).Kind == syntax.Index
	if marks&markPrototype != 0 && !isAccessed && !s.holdsPrototype {
		s.holdsPrototype = !isWritten(at) && s.isUnresolved(at.Syntax().A)
	}
	if marks&markConstructor != 0 && isAccessed || marks&markPrototypeKey != 0 && !isWritten(at) && !isOnlyTested(at) {
		s.sources = append(s.sources, r)
	}
}

// text visits a string. One with a prototype key in it may become a key anywhere: set(o, '__proto__.a', 1).
func (s *scanner) text(r syntax.Ref) {
	m, text := s.m, s.m.Tree.Text(r)
	hasPath := strings.Contains(text, "proto")
	// The parser adds such a parent right after the string.
	switch next := m.At(min(r+1, m.Tree.Root)); {
	case next.B == r && next.Kind == syntax.Binary && next.Op != syntax.OpAdd: // it is only compared
	case next.B == r && next.Kind == syntax.Index && m.IsString(r):
		if key := m.Tree.StringValue(r); mayBeMarked(key) {
			s.member(r+1, markOf(key))
		}
	case hasPath && (strings.Contains(text, "__proto__") || strings.Contains(text, "constructor.prototype")):
		s.sources = append(s.sources, r)
		s.nameWords(text)
	case hasPath, text[1] == '{', next.A == r && next.Kind == syntax.Member: // code, JSON, or 'a b'.split(' ')
		s.nameWords(text)
		s.nameString(r)
	case text[1:len(text)-1] == "constructor":
		s.sources = append(s.sources, r)
	default:
		s.nameString(r)
	}
}

func (s *scanner) pattern(n *syntax.Node) {
	m := s.m
	for item := range m.List(n.A) {
		if m.At(item).Kind == syntax.Property {
			key, _ := m.PlainKey(item)
			if isPrototypeKey(key) {
				s.sources = append(s.sources, item)
			}
			s.holdsPrototype = s.holdsPrototype || key == "prototype"
			item = m.At(item).B
		}
		if kind := m.At(item).Kind; kind == syntax.Default || kind == syntax.Rest {
			item = m.At(item).A
		}
		s.target(item, 0)
	}
}

// isOnlyCalledOrTested matches the commonest uses of a global, which change nothing: new Error(), Math.max(a, b).
func (s *scanner) isOnlyCalledOrTested(r syntax.Ref) bool {
	m := s.m
	parent := m.Parent(r)
	switch n := m.At(parent); n.Kind {
	case syntax.Binary, syntax.Unary:
		return n.Op != syntax.OpDelete
	case syntax.New, syntax.Call:
		return n.A == r && !yieldsStandard(m.Spelling(r))
	case syntax.Member:
		call := m.At(m.Parent(parent))
		isCalled := call.Kind == syntax.Call && call.A == parent
		return isCalled && standard.IsMethodName(m.Spelling(parent)) && m.Spelling(parent) != "getPrototypeOf"
	}
	return false
}
