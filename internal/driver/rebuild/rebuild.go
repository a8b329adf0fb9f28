// Package rebuild lets a build keep the plan and the shaking of the one before, if no edit since then
// can have changed them. Those two steps look at the whole bundle at once, and take most of the time
// that is left when analyses are cached.
//
// They depend on the linked graph and the options, but of a function that never runs while the bundle loads
// they read only its references. So these two get the same decisions, as would any edit of the message or of
// the function's own variables:
//
//	exports.greet = function (name) { return format('Hello, ' + name) }
//	exports.greet = function (name) { var text = 'Hi, ' + name; return format(text) }
//
// compare.go compares the graphs, and syntax.go the trees of the edited modules. If the decisions are still
// valid, the chunks, the names, the layout and the text of the other modules mostly are too (write.go). The graph is
// always built and linked anew, so errors and warnings are those of a cold build.
package rebuild

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/movable"
	"github.com/packflat/packflat/internal/shake/shake"
)

// shaking is what is kept from one build to the next. It is only read, so builds can share it.
type shaking struct {
	shaken  *shake.Result // its plan has the graph that it was made for
	options shake.Options
}

// KeepShaken leaves a result for the next build. The cache may be nil.
func KeepShaken(cache *analysis.Cache, shaken *shake.Result, options shake.Options) {
	analysis.Keep(cache, &shaking{shaken, options})
}

// FindShaken returns the last plan and its result, if planning and shaking g would give those again.
func FindShaken(cache *analysis.Cache, g *graph.Graph, options shake.Options) (*plan.Plan, *shake.Result) {
	last := analysis.Kept[shaking](cache)
	if last == nil || !last.isValidFor(g, options) {
		return nil, nil
	}
	p := *last.shaken.Plan
	p.Graph = g
	return &p, last.shaken
}

func (d *shaking) isValidFor(g *graph.Graph, options shake.Options) bool {
	before := d.shaken.Plan.Graph
	// Notes contain offsets, and those have moved.
	if options.Notes || d.options.Notes || !options.Patches.AnswersAs(d.options.Patches) || !sameGraph(before, g) {
		return false
	}
	isMovable, changedBytes := movable.Test(options.Patches), 0
	for m := range g.Modules {
		was, is := before.Modules[m].Facts, g.Modules[m].Facts
		if !g.Modules[m].Reached || shareSyntax(was, is) {
			continue
		}
		if !sameSyntax(was, is, d.shaken.Reliance.Inspected[m]) {
			return false
		}
		// This test runs a module alone, so it may look into other functions. A synthetic module is
		// analysed anew, but has the same text.
		if was.Tree.Source != is.Tree.Source && isMovable(was) != isMovable(is) {
			return false
		}
		changedBytes += changeInLength(was, is)
	}
	return changedBytes <= d.shaken.Reliance.SpareBytes
}

// shareSyntax reports whether two facts come from one analysis. Linking copies facts, but not their tree.
func shareSyntax(a, b *analysis.Module) bool { return a.Tree.At(0) == b.Tree.At(0) }

// changeInLength adds up how much longer or shorter each part has become.
func changeInLength(was, is *analysis.Module) (bytes int) {
	for i := range was.Parts {
		a, b := &was.Parts[i], &is.Parts[i]
		change := int(b.End-b.Start) - int(a.End-a.Start)
		bytes += max(change, -change)
	}
	return bytes
}
