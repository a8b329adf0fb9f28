package link

import (
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/live"
)

// checkModule reports what cannot be in an ES module, and what behaves otherwise there.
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
	}
	return errors, warnings
}
