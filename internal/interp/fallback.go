package interp

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// skip is for a branch that is not taken. If there was an engine test since testsBefore, then an older
// engine takes it, so it must do no more than choose or build something:
//
//	typeof Symbol === 'function' ? Symbol('id') : '@@id'      // fine
//	if (typeof Promise === 'undefined') require('./polyfill') // kept
func (e *evaluator) skip(branch syntax.Ref, testsBefore int) {
	if e.engine.tests > testsBefore && e.engine.annotated == 0 {
		giveUpIf(fallbackCheck{e, e.module.Facts}.reachesOut(branch), "has a fallback for older engines that may have an effect")
	}
}

// fallbackCheck reads a branch that only an older engine runs.
type fallbackCheck struct {
	e     *evaluator
	facts *analysis.Module
}

// reachesOut reports whether code outside functions throws, requires a module, or calls or assigns to
// anything but locals.
func (c fallbackCheck) reachesOut(r syntax.Ref) bool {
	n := c.facts.Tree.At(r)
	switch n.Kind {
	case syntax.None, syntax.Ident, syntax.Func, syntax.FuncDecl, syntax.Arrow:
		return false
	case syntax.Throw, analysis.NodeUnknown:
		return true
	case analysis.NodeRef:
		return c.facts.Refs[n.A].Binding == 0
	case syntax.Call, syntax.TaggedTemplate, syntax.Update, syntax.Assign:
		if !c.startsFromLocal(n.A) && !c.definesOnLocal(n) && !c.choosesImplementation(n) {
			return true
		}
	}
	return !everyChild(c.e, r, func(child syntax.Ref) bool { return !c.reachesOut(child) })
}

// choosesImplementation matches a function that stores another in a top-level variable:
//
//	if (typeof Symbol === 'function') _typeof = function () {}; else _typeof = function () {}
func (c fallbackCheck) choosesImplementation(n *syntax.Node) bool {
	if n.Kind != syntax.Assign || c.e.engine.depth == 0 {
		return false
	}
	target, value := c.facts.Tree.At(n.A), c.facts.Tree.At(n.B)
	return value.Kind == syntax.Func && target.Kind == analysis.NodeRef && c.facts.Refs[target.A].Steps == 0
}

// definesOnLocal matches Object.defineProperty(local, ...), which is no more than assigning to it.
func (c fallbackCheck) definesOnLocal(call *syntax.Node) bool {
	tree := &c.facts.Tree
	callee := tree.At(call.A)
	if call.Kind != syntax.Call || callee.Kind != syntax.Member || tree.Names[callee.Name] != "defineProperty" {
		return false
	}
	return isGlobal(tree, callee.A, "Object") && c.startsFromLocal(call.B)
}

func (c fallbackCheck) startsFromLocal(r syntax.Ref) bool {
	n := c.facts.Tree.At(r)
	for n.Kind == syntax.Member || n.Kind == syntax.Index || n.Kind == syntax.Paren {
		n = c.facts.Tree.At(n.A)
	}
	return n.Kind == syntax.Ident || n.Kind == syntax.This
}

func isGlobal(tree *syntax.Tree, r syntax.Ref, name string) bool {
	return tree.At(r).Kind == analysis.NodeGlobal && tree.Names[tree.At(r).Name] == name
}
