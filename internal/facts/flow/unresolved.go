package flow

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file has the part of the scan that finds each UnresolvedWrite.

// target visits the target of an assignment. The value is 0 where there is no expression for it: a.b++.
func (s *scanner) target(r, value syntax.Ref) {
	m := s.m
	r = m.Tree.Unparen(r)
	target := m.At(r)
	key, isPlain := m.PlainKey(r)
	if !isPlain {
		return
	}
	s.nameKey(r)
	s.noteCall(target.A, key)
	// A constant replaces no built-in, and enums are full of their names: Kind.Object = 1.
	kind := m.At(value).Kind
	isConstant := kind >= syntax.Null && kind <= syntax.String
	if isConstant {
		return
	}
	owner, onPrototype := s.ownerOf(target.A)
	written := markWritten
	if onPrototype {
		written = markWrittenOnPrototype
	}
	if (target.Kind == syntax.Index || s.marks[target.Name]&written == 0) && s.isUnresolved(owner) {
		s.marks[target.Name] |= written
		s.writes.UnresolvedWrites = append(s.writes.UnresolvedWrites, UnresolvedWrite{Key: key, OnPrototype: onPrototype})
	}
}

// extendWritesToPrototypes is for a module in which any unresolved object may be a prototype:
//
//	function patch ({ prototype }) { prototype.push = f }
func (s *scanner) extendWritesToPrototypes() {
	for _, write := range s.writes.UnresolvedWrites {
		if !write.OnPrototype {
			write.OnPrototype = true
			s.writes.UnresolvedWrites = append(s.writes.UnresolvedWrites, write)
		}
	}
}

// ownerOf returns the C of C.prototype, or of a variable that starts as that. For anything else it returns r.
func (s *scanner) ownerOf(r syntax.Ref) (owner syntax.Ref, isPrototype bool) {
	m, value := s.m, s.m.Tree.Unparen(r)
	if m.At(r).Kind == syntax.Ident {
		value = m.InitialValue(r)
	}
	if key, _ := m.PlainKey(value); key == "prototype" {
		return m.At(value).A, true
	}
	return r, false
}

// definition visits Object.defineProperty(target, 'key', …), Object.assign(target, { key }) and the like.
func (s *scanner) definition(callee syntax.Ref) {
	m := s.m
	call := m.At(m.Parent(callee))
	if call.Kind != syntax.Call || call.A != callee || call.B == 0 {
		return
	}
	owner, onPrototype := s.ownerOf(call.B)
	isUnresolved := s.isUnresolved(owner)
	note := func(key string, effect Effect) {
		s.noteCall(call.B, key)
		if isUnresolved {
			s.writes.UnresolvedWrites = append(s.writes.UnresolvedWrites, UnresolvedWrite{key, effect, onPrototype})
		}
	}
	effect := Intercepts
	switch m.Spelling(callee) {
	case "defineProperty":
		if key := m.At(call.B).Next; m.IsString(key) {
			note(m.Tree.StringValue(key), effect)
		}
		return
	case "assign":
		effect = 0
	}
	for source := range m.List(m.At(call.B).Next) {
		for _, key := range appendKeys(nil, m, source) {
			note(key, effect)
		}
	}
}

func (s *scanner) noteCall(object syntax.Ref, key string) {
	if (key == "call" || key == "apply") && !s.isExports(object) {
		s.writes.ReplacesCall = true
	}
}

// isExports also accepts a parameter named exports, as in a UMD wrapper.
func (s *scanner) isExports(r syntax.Ref) bool {
	return s.m.At(r).Name == syntax.NameExports || s.m.VariableOf(r) == bind.Exports
}

func (s *scanner) isUnresolved(r syntax.Ref) bool {
	m := s.m
	if s.isExports(r) || m.At(r).Kind == syntax.Object || m.At(r).Kind == syntax.This {
		return false
	}
	if m.At(r).Kind != syntax.Ident {
		return true
	}
	if m.IsGlobal(r) {
		return s.marks[m.At(r).Name]&markGlobal == 0 // the tracker follows those
	}
	switch v := &m.Variables[m.VariableOf(r)]; v.Kind {
	case bind.Function, bind.BlockFunction, bind.Self, bind.Class:
		return false
	case bind.Var, bind.Let, bind.Const:
		return v.Assigned || !s.isOwn(m.InitialValue(r))
	}
	return true
}

// isOwn reports whether an expression is a new object, or names a function or a class.
func (s *scanner) isOwn(r syntax.Ref) bool {
	switch s.m.At(r).Kind {
	case syntax.Ident:
		kind := s.m.Variables[s.m.VariableOf(r)].Kind
		return kind == bind.Class || kind == bind.Function
	case syntax.Object, syntax.Array, syntax.Func, syntax.Arrow, syntax.Class, syntax.New:
		return true
	}
	return false
}
