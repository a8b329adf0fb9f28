package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// assumptions are what a walk takes for granted. They cannot be checked ahead of it: only live code
// can break one, and what is live depends on them in turn.
//
//	if (typeof exports !== 'object') return   // dead, so the module needs no wrapping
//	exports = other                           // unless this follows
//
// A walk that breaks one stops, and is repeated without it. None is ever restored, so that terminates.
type assumptions struct {
	permissions
	wrapping Wrapping // the most that any walk has needed
	cause    Cause

	// The rest is about the present walk.
	broken        bool
	fault         *syntax.Error
	inlined       bool // it has made use of mayInline
	foldedExports bool // it has made use of keepsExports
}

// permissions are the assumptions themselves. The zero value is the most cautious.
type permissions struct {
	mayInline    bool // an IIFE's body can become the top level
	unwrapped    bool // the top level can be split into parts
	keepsModule  bool // module and require keep their values, so require calls can be replaced
	keepsExports bool // exports keeps its value
	ignoresTable bool // nothing reads arguments[3] and up, which hold browser-pack's module table
}

func firstAssumptions(sealed bool) assumptions {
	if sealed {
		return assumptions{permissions: permissions{ignoresTable: true}, wrapping: Sealed}
	}
	return assumptions{permissions: permissions{mayInline: true, unwrapped: true, keepsModule: true, keepsExports: true, ignoresTable: true}}
}

func (a *assumptions) beginWalk() { a.broken, a.inlined, a.foldedExports = false, false, false }

// stopped reports whether the facts of this walk will be thrown away, so that it need not go on.
func (a *assumptions) stopped() bool { return a.broken || a.fault != nil }

// fail ends the analysis with an error in the module's text.
func (a *assumptions) fail(offset int32, text string) {
	if !a.stopped() {
		a.fault = &syntax.Error{Offset: int(offset), Text: text}
	}
}

// needWrapping records that the module needs at least this much of a function scope.
func (a *assumptions) needWrapping(wrapping Wrapping, code string, offset int32) {
	if a.stopped() {
		return
	}
	if wrapping == Scoped && a.inlined {
		a.mayInline, a.broken = false, true // the inlined IIFE may be all the scope that it needs
		return
	}
	if wrapping > a.wrapping || wrapping == a.wrapping && a.cause.Code == "" {
		a.wrapping, a.cause = wrapping, Cause{code, offset}
	}
	left := a.permissions
	left.mayInline, left.unwrapped = false, false
	if wrapping >= Sealed {
		left = permissions{ignoresTable: a.wrapping != Table}
	}
	a.permissions, a.broken = left, left != a.permissions
}

// needFunction records that the module has to run in a function of its own, although it is Unwrapped.
func (a *assumptions) needFunction(code string, offset int32) {
	if a.cause.Code == "" {
		a.cause = Cause{code, offset}
	}
}

// assignExports records exports = ..., after which typeof exports is no longer known.
func (a *assumptions) assignExports() {
	if !a.stopped() {
		a.keepsExports, a.broken = false, a.foldedExports
	}
}

// typeOf returns what typeof gives for require, module or exports, if that is known.
func (a *assumptions) typeOf(v bind.VariableID) string {
	switch {
	case v == bind.Require && a.keepsModule:
		return "function"
	case v == bind.Module && a.keepsModule, v == bind.Exports && a.keepsExports:
		return "object"
	}
	return ""
}
