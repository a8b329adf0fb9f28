package environment

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/movable"
	"github.com/packflat/packflat/internal/shake/patches"
	"github.com/packflat/packflat/internal/shake/shake"
)

// In the probe, shim holds the exports, and the global unknown stands for any code and any value.

func pathFor(path []analysis.Step) string {
	text := "shim"
	for _, step := range path {
		text += "[" + syntax.Quote(step.Key) + "]"
	}
	return text
}

// statementFor returns the statement that does what a reference does.
func statementFor(path []analysis.Step, use analysis.Use) string {
	switch text := pathFor(path); use {
	case analysis.UseTest:
		return "!" + text
	case analysis.UseCall:
		return text + "(unknown)"
	case analysis.UseUnbound:
		return "(0, " + text + ")(unknown)"
	case analysis.UseWrite:
		return text + " = unknown"
	case analysis.UseUpdate:
		return "unknown(" + text + "), " + text + " = unknown"
	case analysis.UseDelete:
		return "delete " + text
	default:
		return "unknown(" + text + ")"
	}
}

// maxShimSize keeps the probe cheap. The usual shim has 5 kB.
const maxShimSize = 32 << 10

// probe returns those of the keys that process.env never has.
func probe(shim *graph.Module, uses, keys []string, defines *analysis.Defines, changes *patches.Set) (unset []string) {
	source := shim.Facts.Tree.Source
	if len(shim.Facts.Sites) > 0 || shim.Dynamic() || len(source) > maxShimSize {
		return nil
	}
	statements := slices.Clone(uses)
	for _, key := range keys {
		statements = append(statements, "if ("+pathFor([]analysis.Step{{Key: "env"}, {Key: key}})+" !== void 0) unknown()")
	}
	const probeModule, shimModule = 0, 1
	options := analysis.Options{Strict: shim.Facts.StrictFromOutside, Defines: defines, IgnoreAnnotations: true}
	g, problems := graph.Build(&graph.Input{Run: []int32{probeModule}, Analysis: options, Rows: []graph.Row{
		probeModule: {ID: "probe", Source: "var shim = require('shim'); unknown(function () {\n" + strings.Join(statements, ";\n") + "\n})"},
		shimModule:  {ID: "shim", Source: source, Params: shim.Params},
	}})
	if len(problems) > 0 || g.KeepsTable() || len(g.Modules[probeModule].Facts.Branches) != len(keys) {
		return nil
	}
	shaken := shake.Shake(plan.New(g, movable.Test(changes)), shake.Options{Patches: changes, Notes: true})
	places := shaken.Plan.Places
	// One with an effect could call back into the bundle before it has finished.
	ofShim := shaken.Reasons[places[shimModule].FirstUnit:shaken.Plan.PrologueUnit(shimModule)]
	if slices.ContainsFunc(ofShim, func(reason shake.Reason) bool { return reason.Why != "" }) {
		return nil
	}
	for unit := places[probeModule].FirstUnit; unit < shaken.Plan.PrologueUnit(probeModule); unit++ {
		for _, fold := range shaken.Folds[unit] {
			if fold.Arm == analysis.IfTrue {
				unset = append(unset, keys[fold.Branch])
			}
		}
	}
	return unset
}
