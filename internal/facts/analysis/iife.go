package analysis

import (
	"slices"

	"github.com/packflat/packflat/internal/js/syntax"
)

// This file recognises IIFEs, and the globals that browserify injects through one.

// maxIIFEParams bounds the search for a repeated parameter.
const maxIIFEParams = 64

// invocation is an IIFE.
type invocation struct {
	function   syntax.Ref
	arguments  syntax.Ref
	passesThis bool // it is called with .call(this, ...)
}

// invocationOf matches (function () {})(...) and (function () {}).call(this, ...).
func (c *code) invocationOf(call *syntax.Node) (iife invocation, ok bool) {
	if call.Kind != syntax.Call {
		return invocation{}, false
	}
	iife = invocation{function: c.tree.Unparen(call.A), arguments: call.B}
	callee := &c.nodes[iife.function]
	if callee.Kind == syntax.Member && callee.Name == syntax.NameCall && c.nodes[call.B].Kind == syntax.This {
		iife = invocation{function: c.tree.Unparen(callee.A), arguments: c.nodes[call.B].Next, passesThis: true}
	}
	return iife, isFunctionExpression(&c.nodes[iife.function])
}

// isPlainFunction matches an unnamed function that only binds its arguments and runs its body.
func isPlainFunction(f *syntax.Node) bool {
	return f.A == 0 && runsToItsEnd(f) && f.Flags&syntax.SimpleParams != 0
}

// isPlainIIFE reports whether a call does nothing but bind parameters and run statements.
func (c *code) isPlainIIFE(iife invocation) bool {
	f := &c.nodes[iife.function]
	if !isPlainFunction(f) || c.nodes[f.C].Kind != syntax.Block {
		return false
	}
	var seen []syntax.Name
	for p := f.B; p != 0; p = c.nodes[p].Next {
		if slices.Contains(seen, c.nodes[p].Name) || len(seen) > maxIIFEParams {
			return false
		}
		seen = append(seen, c.nodes[p].Name)
	}
	for a := iife.arguments; a != 0; a = c.nodes[a].Next {
		if c.nodes[a].Kind == syntax.Spread {
			return false
		}
	}
	return !c.needsOwnScope(c.nodes[f.C].A, iife.passesThis || f.Kind == syntax.Arrow, true)
}

// needsOwnScope reports whether statements use the return, arguments or this of their function.
func (c *code) needsOwnScope(r syntax.Ref, thisIsOuter, returns bool) bool {
	for ; r != 0; r = c.nodes[r].Next {
		n := &c.nodes[r]
		switch n.Kind {
		case syntax.Func, syntax.FuncDecl:
			continue
		case syntax.Return:
			if returns {
				return true
			}
		case syntax.NewTarget:
			return true
		case syntax.This:
			if !thisIsOuter {
				return true
			}
		case syntax.Ident:
			if n.Name == syntax.NameArguments {
				return true
			}
		}
		inner := returns && n.Kind != syntax.Arrow
		if c.needsOwnScope(n.A, thisIsOuter, inner) || c.needsOwnScope(n.B, thisIsOuter, inner) || c.needsOwnScope(n.C, thisIsOuter, inner) {
			return true
		}
	}
	return false
}

// injectedGlobal returns the name of the global that browserify passes as this argument, if it does.
// A minifier may have renamed the parameter, so the argument decides.
func (c *code) injectedGlobal(iife invocation, param, argument syntax.Ref) string {
	if !iife.passesThis || param == 0 {
		return ""
	}
	switch value := c.unparen(argument); {
	case c.isRequireCall(value) && c.nodes[value.B].Kind == syntax.String:
		if c.tree.StringValue(value.B) == "_process" || c.nameOf(&c.nodes[param]) == "process" {
			return "process"
		}
	case value.Kind == syntax.Member && c.isRequireCall(c.unparen(value.A)):
		if name := c.nameOf(value); name == "Buffer" || name == "setImmediate" || name == "clearImmediate" {
			return name
		}
	case value.Kind == syntax.Conditional && c.findsGlobalObject(argument):
		if first := &c.nodes[value.B]; first.Kind == syntax.Ident && c.nameOf(first) == "global" {
			return "global"
		}
	}
	return ""
}

// findsGlobalObject matches typeof self !== 'undefined' ? self : ... : this, which has no effects.
func (c *code) findsGlobalObject(r syntax.Ref) bool {
	n := c.unparen(r)
	if n.Kind != syntax.Conditional {
		return n.Kind == syntax.This || n.Kind == syntax.Object && n.A == 0
	}
	value := c.unparen(n.B)
	return value.Kind == syntax.Ident && c.testsDefined(c.unparen(n.A), value.Name) && c.findsGlobalObject(n.C)
}

// testsDefined matches typeof name !== 'undefined', either way round, and a minifier's typeof name < 'u'.
func (c *code) testsDefined(test *syntax.Node, name syntax.Name) bool {
	if test.Kind != syntax.Binary {
		return false
	}
	typeOf, text := c.unparen(test.A), test.B
	if typeOf.Kind == syntax.String {
		typeOf, text = c.unparen(test.B), test.A
	}
	asksType := typeOf.Kind == syntax.Unary && typeOf.Op == syntax.OpTypeof && c.isNamed(c.tree.Unparen(typeOf.A), name)
	if !asksType || c.nodes[text].Kind != syntax.String {
		return false
	}
	switch c.tree.StringValue(text) {
	case "undefined":
		return test.Op == syntax.OpStrictNe || test.Op == syntax.OpLooseNe
	case "u":
		return test.Op == syntax.OpLt && text == test.B
	}
	return false
}
