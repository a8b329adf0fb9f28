package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// The interpreter plays an engine that has every built-in. This file keeps what an older one needs.

// relyOn is for an outcome that depends on what o is or holds, as if (!cache) does after
//
//	var cache = typeof WeakMap === 'function' ? new WeakMap() : null
//
// A class is the same in any engine, although its helpers have probed.
func (m *machine) relyOn(o *object) {
	if o.class == builtinObject {
		return
	}
	if unit := &m.units[o.unit]; unit.chose || unit.probed && o.class != functionObject {
		m.probe()
	}
}

// skip is for a branch that is not taken. If its test has probed, which shows in the count, then
// another engine takes it, so it must only choose or build something.
func (m *machine) skip(branch syntax.Ref, probesBefore int) {
	abortIf(m.probes > probesBefore && m.annotated == 0 && m.reachesOut(branch))
}

// reachesOut reports whether code outside functions throws, requires a module, or calls or assigns to
// anything but locals. A helper may still replace itself with a function.
func (m *machine) reachesOut(r syntax.Ref) bool {
	m.step(1)
	n := &m.nodes[r]
	switch n.Kind {
	case syntax.None, syntax.Ident, syntax.Func, syntax.FuncDecl, syntax.Arrow:
		return false
	case syntax.Throw, analysis.NodeUnknown:
		return true
	case analysis.NodeRef:
		return m.facts.Refs[n.A].Binding == 0
	case syntax.Call, syntax.TaggedTemplate, syntax.Update, syntax.Assign:
		replacesHelper := n.Kind == syntax.Assign && m.depth > 0 && m.nodes[n.B].Kind == syntax.Func &&
			m.nodes[n.A].Kind == analysis.NodeRef && m.facts.Refs[m.nodes[n.A].A].Steps == 0
		if !replacesHelper && !m.startsFromLocal(n.A) && !m.definesOnLocal(n) {
			return true
		}
	}
	if n.Kind >= analysis.NodeRef {
		return false
	}
	for _, list := range [...]syntax.Ref{n.A, n.B, n.C} {
		for child := list; child != 0; child = m.nodes[child].Next {
			if m.reachesOut(child) {
				return true
			}
		}
	}
	return false
}

// definesOnLocal matches Object.defineProperty(local, ...), which is no more than assigning to it.
func (m *machine) definesOnLocal(call *syntax.Node) bool {
	callee, names := &m.nodes[call.A], m.facts.Tree.Names
	return call.Kind == syntax.Call && callee.Kind == syntax.Member && names[callee.Name] == "defineProperty" &&
		m.nodes[callee.A].Kind == analysis.NodeGlobal && names[m.nodes[callee.A].Name] == "Object" && m.startsFromLocal(call.B)
}

func (m *machine) startsFromLocal(r syntax.Ref) bool {
	n := &m.nodes[r]
	for n.Kind == syntax.Member || n.Kind == syntax.Index || n.Kind == syntax.Paren {
		n = &m.nodes[n.A]
	}
	return n.Kind == syntax.Ident || n.Kind == syntax.This
}
