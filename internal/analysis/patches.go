package analysis

import "github.com/packflat/packflat/internal/syntax"

// This file notices code that changes built-ins, which the interpreter must then not take for standard.

// PatchedPrototype stands in Module.Patched for a write that gives every object or function a new
// key, and PatchedAnyKey for one whose key is not plain to see.
const (
	PatchedPrototype = "for in"
	PatchedAnyKey    = "any key"
)

// notePatch records writes such as Object.assign = ... and window.Map = ..., which replace a built-in.
func (w *walker) notePatch(a *access) {
	root := w.nameOf(&w.nodes[a.root])
	last := root
	if len(a.steps) > 0 {
		last = w.keyOf(&w.nodes[a.outer()])
	}
	if IsStandardGlobal(root) || IsStandardGlobal(last) {
		w.Patched = append(w.Patched, last)
	}
	if len(a.steps) == 2 && w.keyOf(&w.nodes[a.steps[0]]) == "prototype" && (root == "Object" || root == "Function") {
		w.Patched = append(w.Patched, PatchedPrototype)
	}
}

// isBasePrototype matches Object.prototype and Function.prototype before they are walked.
func (w *walker) isBasePrototype(r syntax.Ref) bool {
	n := w.at(r)
	if n.Kind != syntax.Member || n.Name != syntax.NamePrototype || w.nodes[n.A].Kind != syntax.Ident {
		return false
	}
	name := w.nameOf(&w.nodes[n.A])
	return (name == "Object" || name == "Function") && w.names[w.nodes[n.A].Name].variable == 0
}

// noteExtended is for an expression that is about to be given a property.
func (w *walker) noteExtended(r syntax.Ref) {
	if n := &w.nodes[r]; n.Kind == syntax.Ident {
		w.variables[w.names[n.Name].variable].extended = true
	} else if w.isBasePrototype(r) {
		w.Patched = append(w.Patched, PatchedPrototype, PatchedAnyKey)
	}
}

// noteDefinition looks at Object.defineProperty(target, ...), Object.assign(target, ...) and the like.
func (w *walker) noteDefinition(call, callee *syntax.Node) {
	if name := w.nameOf(callee); name != "defineProperty" && name != "defineProperties" && name != "assign" || call.B == 0 {
		return
	}
	w.noteExtended(call.B)
	if w.bindingOf(call.B) == BindExports {
		return
	}
	isApply := func(key *syntax.Node, r syntax.Ref) bool {
		if key.Kind == syntax.String {
			return w.tree.StringValue(r) == "apply" || w.tree.StringValue(r) == "call"
		}
		return key.Kind == syntax.Key && (key.Name == syntax.NameApply || key.Name == syntax.NameCall)
	}
	for r := w.nodes[call.B].Next; r != 0; r = w.nodes[r].Next {
		w.ReplacesApply = w.ReplacesApply || isApply(&w.nodes[r], r)
		for p := w.nodes[r].A; p != 0 && w.nodes[r].Kind == syntax.Object; p = w.nodes[p].Next {
			w.ReplacesApply = w.ReplacesApply || isApply(&w.nodes[w.nodes[p].A], w.nodes[p].A)
		}
	}
}

// noteExtendedAliases looks for var proto = Object.prototype; proto.key = ....
func (w *walker) noteExtendedAliases() {
	for _, id := range w.prototypeAliases {
		if w.variables[id].extended {
			w.Patched = append(w.Patched, PatchedPrototype, PatchedAnyKey)
			return
		}
	}
}
