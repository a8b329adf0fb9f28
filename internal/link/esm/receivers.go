package esm

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
)

// receivers proves from the text that a variable never holds a function that uses this. A call ns.f() then
// needs no namespace object. Where it fails, package shake may still prove it.
type receivers struct {
	values   valueSearch
	known    map[resolution]bool
	assigned map[string]bool // made on demand
}

func (r *receivers) areIgnoredBy(found resolution) bool {
	if found.kind != aVariable {
		return false
	}
	facts := r.values.facts(found.module)
	if function := soleFunction(facts, found.binding); function != nil { // which needs no search
		return function.Kind == syntax.Arrow || !facts.Functions[function.Name].UsesThis && len(facts.ES.Evals) == 0
	}
	if _, isKnown := r.known[found]; !isKnown {
		r.known[found] = r.values.all(found, r.ignoresReceiver)
	}
	return r.known[found]
}

// soleFunction returns the function that a variable is declared as, if nothing else is assigned to it.
func soleFunction(facts *analysis.Module, index int32) *syntax.Node {
	binding := &facts.Bindings[index]
	if binding.Writes != 1 || binding.Part < 0 || facts.Parts[binding.Part].Binding != index {
		return nil
	}
	n := facts.Tree.At(facts.Parts[binding.Part].Node)
	if n.Kind == syntax.Declarator {
		n = facts.Tree.At(n.B)
	}
	if n.Kind != syntax.Func && n.Kind != syntax.FuncDecl && n.Kind != syntax.Arrow {
		return nil
	}
	return n
}

// ignoresReceiver is the valueTest. Calling null throws the same error either way.
func (r *receivers) ignoresReceiver(p origin.Place) bool {
	m, n := p.Module, p.Syntax()
	switch n.Kind {
	case syntax.Arrow, syntax.Null:
		return true
	case syntax.Func, syntax.FuncDecl:
		usesSuper := n.Flags&syntax.Method != 0 && strings.Contains(m.Tree.Text(p.Node), "super") // super.f() passes this
		return len(m.BodyOf(p.Node).This) == 0 && !usesSuper
	}
	isReplaced := func(e analysis.Edit) bool { return e.Start < n.End && n.Start < e.End } // as by a define
	isFunction := m.IsGlobal(p.Node) && globalFunctions[m.Spelling(p.Node)]
	isMethod := n.Kind == syntax.Member && m.IsGlobal(n.A) && ignoresThis(m.Spelling(n.A), m.Spelling(p.Node))
	return (isFunction || isMethod) && !slices.ContainsFunc(r.values.facts(m.ID).Edits, isReplaced) && !r.isAssigned(m.Spelling(p.Node))
}

// isAssigned reports whether any module writes to this key of a built-in: Math.sign = function () { return this }.
func (r *receivers) isAssigned(key string) bool {
	if r.assigned == nil {
		r.assigned = map[string]bool{}
		for i := range r.values.graph.Modules {
			if module := &r.values.graph.Modules[i]; module.Reached {
				for _, change := range module.Facts.Patches.Changes {
					r.assigned[change.Key] = true
				}
			}
		}
	}
	return r.assigned[key]
}

var globalFunctions = map[string]bool{
	"isNaN": true, "isFinite": true, "parseInt": true, "parseFloat": true, "Symbol": true, "String": true, "Number": true,
	"Boolean": true, "BigInt": true, "encodeURIComponent": true, "decodeURIComponent": true, "undefined": true,
}

// ignoresThis reports whether a standard function such as Math.floor does the same with a namespace as its this
// as with undefined. Array.from asks only whether its this is a constructor. One that a program adds may
// differ:
//
//	Object.extend = function (more) { return Object.assign(this, more) }
func ignoresThis(object, key string) bool {
	switch key {
	case "call", "apply", "bind", "toString", "toLocaleString", "valueOf", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable":
		return false // inherited
	}
	switch object {
	case "Math", "JSON", "Reflect", "Object", "Number", "String", "Symbol", "Date":
		return key[0] != '_' && standard.IsMethodName(key)
	case "Array":
		return key == "isArray" || key == "from" || key == "of"
	case "Error":
		return key == "captureStackTrace" // which is V8's
	}
	return false
}
