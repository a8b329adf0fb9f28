package model

import (
	"sync/atomic"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Inspected marks, by index into a module's Functions, those whose parameters or body have been looked at.
// An edit inside any other cannot change what was found, and a rebuild relies on that.
type Inspected []atomic.Bool

// Has reports whether a function has been inspected.
func (o Inspected) Has(function *syntax.Node) bool { return o[function.Name].Load() }

// MarkInspected has to be called before reading a function's parameters (B) or body (C). Testing C != 0 does
// not need it.
func (m *Module) MarkInspected(function *syntax.Node) {
	if m.Inspected != nil && !m.Inspected.Has(function) {
		m.Inspected[function.Name].Store(true)
	}
}
