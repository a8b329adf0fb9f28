package flow

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/patches/origin"
	"github.com/packflat/packflat/internal/patches/standard"
	"github.com/packflat/packflat/internal/syntax"
)

// This file has the one pass over all nodes. It runs for every module, so it does the least it can.

// A mark says why the nodes of a kind, or with a name, need a look.
type mark uint8

const (
	markKind        mark = 1 << iota
	markGlobal           // Array, window
	markConstructor      // Array
	markRoute            // constructor, __proto__
	markDefiner          // defineProperty, assign
	// These two note that a key is in the summary already.
	markWritten
	markWrittenOnPrototype

	needsLook = markKind | markGlobal | markRoute | markDefiner
)

// markedLengths has, for a first letter, a bit for the length of each name that markOf knows.
var markedLengths = func() (lengths [256]uint32) {
	for _, name := range slices.Concat(standard.Constructors, routes, definers, otherGlobals) {
		lengths[name[0]] |= 1 << len(name)
	}
	return lengths
}()

var (
	routes       = []string{"constructor", "__proto__"}
	definers     = []string{"defineProperty", "defineProperties", "assign"}
	otherGlobals = strings.Fields(`globalThis global window self top parent frames eval parseInt parseFloat`)
)

func markOf(name string) mark {
	switch {
	case slices.Contains(routes, name):
		return markRoute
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
	sources []syntax.Ref // the nodes that may give a standard object
	writes  Summary      // only what it says of writes to other objects
}

type scanner struct {
	scanned
	m     *origin.Module
	marks []mark // by name
}

func scan(m *origin.Module) scanned {
	s := scanner{m: m, marks: make([]mark, len(m.Tree.Names))}
	for i, name := range m.Tree.Names {
		if name != "" && markedLengths[name[0]]>>len(name)&1 != 0 {
			s.marks[i] = markOf(name)
		}
	}
	var kinds [256]mark
	kinds[syntax.Assign] = markKind
	if !m.Scopes[bind.WrapperScope].Strict {
		kinds[syntax.This] = markKind
	}
	nodes, marks := m.Tree.Nodes, s.marks
	for i := range nodes {
		if n := &nodes[i]; (marks[n.Name]|kinds[n.Kind])&needsLook != 0 {
			s.look(syntax.Ref(i))
		}
	}
	return s.scanned
}

func (s *scanner) look(r syntax.Ref) {
	m, n := s.m, s.m.At(r)
	switch marks := s.marks[n.Name]; {
	case n.Kind == syntax.Assign:
		s.assignment(n)
	case n.Kind == syntax.This:
		parent := m.At(m.Parent(r))
		if parent.Kind != syntax.Member || s.marks[parent.Name]&markConstructor != 0 {
			s.sources = append(s.sources, r)
		}
	case n.Kind == syntax.Ident && marks&markGlobal != 0:
		if m.IsGlobal(r) && !s.isOnlyUsed(r) {
			s.sources = append(s.sources, r)
		}
	case n.Kind == syntax.Member && marks&(markRoute|markConstructor) != 0:
		if leadsOn(origin.Place{Module: m, Node: r}) {
			s.sources = append(s.sources, r)
		}
	case n.Kind == syntax.Member && marks&markDefiner != 0:
		s.definition(r)
	}
}

// leadsOn reports whether the code does enough with a.constructor, a.__proto__ or a.Array to change it.
func leadsOn(member origin.Place) bool {
	m := member.Module
	if standard.IsConstructor(m.Spelling(member.Node)) {
		return m.At(m.Parent(member.Node)).Kind == syntax.Member
	}
	return !isWritten(member) && !isOnlyTested(member)
}

// isOnlyUsed matches the commonest mentions of a global, which lead nowhere: new Error(), Math.max(a, b).
func (s *scanner) isOnlyUsed(r syntax.Ref) bool {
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

func (s *scanner) assignment(n *syntax.Node) {
	m, target := s.m, s.m.At(n.A)
	key, isPlain := m.PlainKey(n.A)
	if !isPlain {
		return
	}
	s.noteCall(target.A, key)
	// A constant replaces no built-in, and enums are full of their names: Kind.Object = 1.
	if kind := m.At(n.B).Kind; kind >= syntax.Null && kind <= syntax.String {
		return
	}
	list, listed := s.listFor(target.A)
	if list != nil && (target.Kind == syntax.Index || s.marks[target.Name]&listed == 0) {
		s.marks[target.Name] |= listed
		*list = append(*list, key)
	}
}

// definition looks at Object.defineProperty(target, 'key', …), Object.assign(target, { key }) and the like.
func (s *scanner) definition(callee syntax.Ref) {
	m := s.m
	call := m.At(m.Parent(callee))
	if call.Kind != syntax.Call || call.A != callee || call.B == 0 {
		return
	}
	list, _ := s.listFor(call.B)
	note := func(key string) {
		s.noteCall(call.B, key)
		if list != nil {
			*list = append(*list, key)
		}
	}
	if m.Spelling(callee) == "defineProperty" {
		if key := m.At(call.B).Next; m.At(key).Kind == syntax.String {
			note(m.Tree.StringValue(key))
		}
		return
	}
	for source := range m.List(m.At(call.B).Next) {
		if m.At(source).Kind != syntax.Object {
			continue
		}
		for property := range m.List(m.At(source).A) {
			if key, ok := m.PlainKey(property); ok {
				note(key)
			}
		}
	}
}

func (s *scanner) noteCall(object syntax.Ref, key string) {
	if (key == "call" || key == "apply") && !s.isExports(object) {
		s.writes.ReplacesCall = true
	}
}

// isExports goes by the name too, which a UMD header gives to a parameter.
func (s *scanner) isExports(r syntax.Ref) bool {
	return s.m.At(r).Name == syntax.NameExports || s.m.VariableOf(r) == bind.Exports
}

// listFor returns the list for the keys that are written on an object, or nil if it is not foreign.
func (s *scanner) listFor(object syntax.Ref) (*[]string, mark) {
	n := s.m.At(object)
	isPrototype := n.Kind == syntax.Member && n.Name == syntax.NamePrototype
	switch {
	case isPrototype && s.isForeign(n.A):
		return &s.writes.ForeignPrototypeKeys, markWrittenOnPrototype
	case !isPrototype && n.Kind != syntax.This && s.isForeign(object):
		return &s.writes.ForeignKeys, markWritten
	}
	return nil, 0
}

func (s *scanner) isForeign(r syntax.Ref) bool {
	m := s.m
	if s.isExports(r) || m.At(r).Kind == syntax.Object {
		return false
	}
	if m.At(r).Kind != syntax.Ident {
		return true
	}
	if m.IsGlobal(r) {
		return s.marks[m.At(r).Name]&markGlobal == 0 // the flow sees those
	}
	switch v := &m.Variables[m.VariableOf(r)]; v.Kind {
	case bind.Function, bind.BlockFunction, bind.Self, bind.Class:
		return false
	case bind.Var, bind.Let, bind.Const:
		return v.Assigned || !s.startsOwn(v.Node)
	}
	return true
}

// startsOwn reports whether a name is declared with a new object.
func (s *scanner) startsOwn(name syntax.Ref) bool {
	declarator := s.m.At(s.m.Parent(name))
	switch s.m.At(declarator.B).Kind {
	case syntax.Ident:
		kind := s.m.Variables[s.m.VariableOf(declarator.B)].Kind
		return declarator.Kind == syntax.Declarator && (kind == bind.Class || kind == bind.Function)
	case syntax.Object, syntax.Array, syntax.Func, syntax.Arrow, syntax.Class, syntax.New:
		return declarator.Kind == syntax.Declarator
	}
	return false
}
