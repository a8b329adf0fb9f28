package externals

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/live"
)

// checkModule reports code that an ES module cannot contain, and warns of code that behaves differently in one.
func checkModule(code *live.Code) (errors, warnings []graph.Problem) {
	for i := range code.Modules {
		m, module := int32(i), &code.Modules[i]
		repeatsAnother := module.SharesBody() && module.Body != m
		if !module.Reached || repeatsAnother {
			continue
		}
		for _, problem := range module.Facts.Problems {
			switch {
			case !code.UnitIsLive(m, problem.Unit):
			case problem.Fatal:
				const advice = ", and an ES module is strict; change this code, leave the module out with browserify's -x, or use another --format"
				errors = append(errors, module.Problem(problem.Offset, problem.Text+advice))
			default:
				warnings = append(warnings, module.Problem(problem.Offset, problem.Text))
			}
		}
		if module.Facts.AwaitsInCommonJS() && module.Async == nil && code.Places[m].Region != plan.BundleRegion {
			const text = "top-level await cannot be kept, since this module is loaded on demand, is in a cycle or needs a function scope"
			errors = append(errors, module.Problem(module.Facts.ES.Awaits[0], text))
		}
	}
	return errors, warnings
}

// checkResources reports each using declaration that would have to become an assignment.
func checkResources(code *live.Code) (errors []graph.Problem) {
	for _, symbol := range slices.Sorted(maps.Keys(code.Outside.DeclaredOutside)) {
		module, binding := &code.Modules[code.Owner(symbol)], code.Binding(symbol)
		if binding.Part >= 0 && module.Facts.Parts[binding.Part].Disposes() {
			text := "`" + binding.Name + "` is declared with using, so other modules cannot be given it; export a const that holds its value"
			errors = append(errors, module.Problem(module.Facts.Parts[binding.Part].Start, text))
		}
	}
	return errors
}
