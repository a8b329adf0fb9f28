// Package rebuild lets a build keep the plan and the shaking of the one before, if no edit since then
// can have changed them. Those two steps look at the whole bundle at once, and take most of the time
// that is left when analyses are cached.
//
// They are functions of the linked graph and of the options, but read only a part of the graph: nothing
// of a function that never runs while the bundle loads, apart from what it mentions. So these two get the
// same decisions, and any edit of the message, or of the function's own variables, would too:
//
//	exports.greet = function (name) { return format('Hello, ' + name) }
//	exports.greet = function (name) { var text = 'Hi, ' + name; return format(text) }
//
// Where those hold, the names, the layout and the text of the other modules mostly do too (write.go).
// The graph is always built and linked anew, so errors and warnings are those of a cold build.
//
// # Terms
//
//   - The basis is the graph that the decisions were made for.
//   - A function is opened if shaking has looked at its parameters or its body (model.Module.Open).
//   - compare.go compares the graphs, and syntax.go the trees of the modules that were edited.
package rebuild

import (
	"maps"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/mergefuncs"
	"github.com/packflat/packflat/internal/shake/movable"
	"github.com/packflat/packflat/internal/shake/shake"
)

// decisions are what is kept from one build to the next. They are only read, so builds can share them.
type decisions struct {
	plan    *plan.Plan // its Graph is the basis
	shaken  *shake.Result
	options shake.Options
	// merged is shaken without the twins in merges. Those depend on all the text, so each build finds them.
	merges mergefuncs.Merges
	merged *shake.Result
}

// Decide plans and shakes a linked graph and merges its twins, or takes the same answers from the cache, which may be nil.
func Decide(g *graph.Graph, options shake.Options, cache *analysis.Cache) (*plan.Plan, *shake.Result) {
	var next decisions
	var p *plan.Plan
	if last := analysis.Kept[decisions](cache); last != nil && last.holdFor(g, options) {
		next, p = *last, new(*last.plan)
		p.Graph = g
	} else {
		p = plan.New(g, movable.Test(options.Patches))
		next = decisions{plan: p, shaken: shake.Shake(p, options), options: options}
	}
	if merges := mergefuncs.Find(p, next.shaken); next.merged == nil || !maps.Equal(merges, next.merges) {
		next.merges, next.merged = merges, merges.Apply(p, next.shaken)
	}
	analysis.Keep(cache, &next)
	return p, next.merged
}

// holdFor reports whether planning and shaking g would give these decisions again.
func (d *decisions) holdFor(g *graph.Graph, options shake.Options) bool {
	basis := d.plan.Graph
	// Notes hold places in the text, and those have moved.
	if options.Notes || d.options.Notes || !options.Patches.AnswersAs(d.options.Patches) || !sameGraph(basis, g) {
		return false
	}
	isOrderFree, changedBytes := movable.Test(options.Patches), 0
	for m := range g.Modules {
		was, is := basis.Modules[m].Facts, g.Modules[m].Facts
		if !g.Modules[m].Reached || shareSyntax(was, is) {
			continue
		}
		if !sameSyntax(was, is, d.shaken.Reliance.Opened[m]) {
			return false
		}
		// This test runs a module alone, so it may open other functions. Glue is analysed anew, but has the same text.
		if was.Tree.Source != is.Tree.Source && isOrderFree(was) != isOrderFree(is) {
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
