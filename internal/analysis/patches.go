package analysis

import (
	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
)

// This file notices code that changes built-ins, which the interpreter must then not take for standard.

// PatchedPrototype stands in Module.Patched for a write that gives every object or function a new
// key, and PatchedAnyKey for one whose key is not plain to see.
const (
	PatchedPrototype = "for in"
	PatchedAnyKey    = "any key"
)

type patchFinder struct {
	*code
	facts    *Module
	aliases  map[bind.VariableID]bool // variables that start as Object.prototype or Function.prototype
	extended []bind.VariableID        // variables that are given a property
}

func (p *patchFinder) noteDeclarator(d *syntax.Node) {
	if p.nodes[d.A].Kind == syntax.Ident && p.isBasePrototype(d.B) {
		if p.aliases == nil {
			p.aliases = map[bind.VariableID]bool{}
		}
		p.aliases[p.variableOf(d.A)] = true
	}
}

// noteWrite is for a Member or Index that is written.
func (p *patchFinder) noteWrite(n *syntax.Node) {
	object := &p.nodes[n.A]
	if !p.isStep(n) || object.Kind == syntax.Ident {
		p.noteExtended(n.A)
	}
	if n.Kind == syntax.Member && (n.Name == syntax.NameCall || n.Name == syntax.NameApply) {
		isExports := p.variableOf(n.A) == bind.Exports || object.Kind == syntax.Member && p.variableOf(object.A) == bind.Module
		p.facts.ReplacesApply = p.facts.ReplacesApply || !isExports
	}
}

// notePatch records writes such as Object.assign = ... and window.Map = ..., which replace a built-in.
func (p *patchFinder) notePatch(a *access) {
	root := p.nameOf(&p.nodes[a.root])
	last := root
	if len(a.steps) > 0 {
		last = p.keyOf(&p.nodes[a.outer()])
	}
	if IsStandardGlobal(root) || IsStandardGlobal(last) {
		p.facts.Patched = append(p.facts.Patched, last)
	}
	if len(a.steps) == 2 && p.keyOf(&p.nodes[a.steps[0]]) == "prototype" && (root == "Object" || root == "Function") {
		p.facts.Patched = append(p.facts.Patched, PatchedPrototype)
	}
}

// isBasePrototype matches Object.prototype and Function.prototype.
func (p *patchFinder) isBasePrototype(r syntax.Ref) bool {
	n := p.unparen(r)
	if n.Kind != syntax.Member || n.Name != syntax.NamePrototype || p.nodes[n.A].Kind != syntax.Ident {
		return false
	}
	name := p.nameOf(&p.nodes[n.A])
	return (name == "Object" || name == "Function") && p.scopes.IsGlobal(n.A)
}

// noteExtended is for an expression that is about to be given a property.
func (p *patchFinder) noteExtended(r syntax.Ref) {
	if p.nodes[r].Kind == syntax.Ident {
		p.extended = append(p.extended, p.variableOf(r))
	} else if p.isBasePrototype(r) {
		p.facts.Patched = append(p.facts.Patched, PatchedPrototype, PatchedAnyKey)
	}
}

// noteDefinition looks at Object.defineProperty(target, ...), Object.assign(target, ...) and the like.
func (p *patchFinder) noteDefinition(call, callee *syntax.Node) {
	if name := p.nameOf(callee); name != "defineProperty" && name != "defineProperties" && name != "assign" || call.B == 0 {
		return
	}
	p.noteExtended(call.B)
	if p.variableOf(call.B) == bind.Exports {
		return
	}
	isApply := func(key *syntax.Node, r syntax.Ref) bool {
		if key.Kind == syntax.String {
			return p.tree.StringValue(r) == "apply" || p.tree.StringValue(r) == "call"
		}
		return key.Kind == syntax.Key && (key.Name == syntax.NameApply || key.Name == syntax.NameCall)
	}
	for r := p.nodes[call.B].Next; r != 0; r = p.nodes[r].Next {
		p.facts.ReplacesApply = p.facts.ReplacesApply || isApply(&p.nodes[r], r)
		for item := p.nodes[r].A; item != 0 && p.nodes[r].Kind == syntax.Object; item = p.nodes[item].Next {
			p.facts.ReplacesApply = p.facts.ReplacesApply || isApply(&p.nodes[p.nodes[item].A], p.nodes[item].A)
		}
	}
}

// noteExtendedAliases looks for var proto = Object.prototype; proto.key = ....
func (p *patchFinder) noteExtendedAliases() {
	for _, id := range p.extended {
		if p.aliases[id] {
			p.facts.Patched = append(p.facts.Patched, PatchedPrototype, PatchedAnyKey)
			return
		}
	}
}
