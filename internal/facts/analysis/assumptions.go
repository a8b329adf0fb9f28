package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// assumptions are what a walk takes for granted. They cannot be checked ahead of it: only live code
// can break one, and what is live depends on them in turn.
//
//	if (typeof exports !== 'object') return   // dead, so the module is flat
//	exports = other                           // unless this follows
//
// A walk that breaks one is cut short and repeated without it. None ever comes back, so that ends.
type assumptions struct {
	permissions
	enclosure Wrapping // the most that any walk has needed
	cause     Cause

	// The rest is about the present walk.
	broken        bool
	fault         *syntax.Error
	unwrapped     bool // it has made use of mayUnwrap
	foldedExports bool // it has made use of keepsExports
}

// permissions are the assumptions themselves. The zero value is the most cautious.
type permissions struct {
	mayUnwrap    bool // a wrapper's body can stand for the top level
	flat         bool // the top level can be cut into parts
	keepsModule  bool // module and require keep their values, so require calls can be replaced
	keepsExports bool // exports keeps its value
	ignoresTable bool // nothing reads arguments[3] and up, which hold browser-pack's module table
}

func firstAssumptions(sealed bool) assumptions {
	if sealed {
		return assumptions{permissions: permissions{ignoresTable: true}, enclosure: Sealed}
	}
	return assumptions{permissions: permissions{mayUnwrap: true, flat: true, keepsModule: true, keepsExports: true, ignoresTable: true}}
}

func (a *assumptions) beginWalk() { a.broken, a.unwrapped, a.foldedExports = false, false, false }

// stopped reports whether the facts of this walk will be thrown away, so that it need not go on.
func (a *assumptions) stopped() bool { return a.broken || a.fault != nil }

// fail ends the analysis with an error in the module's text.
func (a *assumptions) fail(offset int32, text string) {
	if !a.stopped() {
		a.fault = &syntax.Error{Offset: int(offset), Text: text}
	}
}

// enclose records that the module needs at least this much of a function scope.
func (a *assumptions) enclose(enclosure Wrapping, code string, offset int32) {
	if a.stopped() {
		return
	}
	if enclosure == Scoped && a.unwrapped {
		a.mayUnwrap, a.broken = false, true // the wrapper that we saw through may be scope enough
		return
	}
	if enclosure > a.enclosure || enclosure == a.enclosure && a.cause.Code == "" {
		a.enclosure, a.cause = enclosure, Cause{code, offset}
	}
	left := a.permissions
	left.mayUnwrap, left.flat = false, false
	if enclosure >= Sealed {
		left = permissions{ignoresTable: a.enclosure != Table}
	}
	a.permissions, a.broken = left, left != a.permissions
}

// needFunction records that the module has to run in a function of its own, although it is flat.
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

// typeOf returns what typeof gives for require, module or exports, if that is certain.
func (a *assumptions) typeOf(v bind.VariableID) string {
	switch {
	case v == bind.Require && a.keepsModule:
		return "function"
	case v == bind.Module && a.keepsModule, v == bind.Exports && a.keepsExports:
		return "object"
	}
	return ""
}
