package interp

import "github.com/packflat/packflat/internal/shake/model"

// engine says which values depend on the engine, and notes whether the running part does.
//
// The interpreter can use every built-in that it models, but the bundle may run where one that is newer
// than ES5 is missing. So no test of such a built-in is decided, and its result is not known:
//
//	var hasMap = typeof Map === 'function'
//
// Both ways of a branch on that are run (uncertain.go). ponyfill.go has the only exceptions.
type engine struct {
	// depth counts the calls under way, and annotated those of them that are marked as pure.
	depth, annotated int
	// wroteUncertainly says that an annotated call will be undone. It runs on only to show what else it writes.
	wroteUncertainly bool
	// isNewest is set while a function chooses its implementation, and wasTested if that made a difference.
	isNewest, wasTested bool
	// reliesOnHost is Outcome.ReliesOnHost.
	reliesOnHost bool
}

// mayDiffer is called for a test whose outcome differs among engines. It reports whether that is left open.
func (e *engine) mayDiffer() bool {
	e.reliesOnHost, e.wasTested = true, true
	return !e.isNewest
}

// isUndecided reports whether a test of v could go either way.
func (e *engine) isUndecided(v model.Value) bool {
	return v.Undecided() || isModern(v) && e.mayDiffer()
}

func (e *engine) mustBeDecided(v model.Value) {
	bailOutIf(e.isUndecided(v), "branches on a value that is not known")
}

func (e *engine) truthy(v model.Value) bool {
	e.mustBeDecided(v)
	return isTruthy(v)
}

// keep is for a value that outlives the expression that gave it. Another script may replace a
// built-in, and then it matters when this runs: var now = Date.now.
func (e *engine) keep(v model.Value) {
	e.reliesOnHost = e.reliesOnHost || v.Kind == model.Known && v.Object.IsStandard()
}
