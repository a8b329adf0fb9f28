package link

import (
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/live"
	"github.com/packflat/packflat/internal/plan"
)

// checkModule reports what cannot be in an ES module, and what behaves otherwise there.
func checkModule(code *live.Code, main int32) (errors, warnings []graph.Problem) {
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
		errors = append(errors, checkModuleSyntax(code, m, m == main)...)
	}
	return errors, warnings
}

// checkModuleSyntax reports the imports, exports and awaits of m that cannot be kept. They stay as
// they are, so they have to be at the top level of the output.
func checkModuleSyntax(code *live.Code, m int32, isMain bool) (errors []graph.Problem) {
	module := &code.Modules[m]
	fail := func(offset int32, text string) { errors = append(errors, module.Problem(offset, text)) }
	es, inFactory := &module.Facts.ES, code.Places[m].Region != plan.BundleRegion
	exports, awaits := es.FirstExport > 0, es.FirstAwait > 0
	if exports && !isMain {
		fail(es.FirstExport-1, "only the entry can have export declarations; compile this file to CommonJS")
	}
	switch {
	case inFactory && awaits:
		fail(es.FirstAwait-1, "top-level await cannot be kept, since this module is loaded on demand, is in a cycle or needs a function scope")
	case inFactory && exports:
		fail(es.FirstExport-1, "exports cannot be kept, since the entry is part of a require cycle")
	}
	for _, declaration := range es.Imports {
		if code.Resolve(module, declaration.Specifier, false).InBundle() {
			fail(declaration.Offset, "this module is in the bundle, and imports are kept as they are; use require for it")
		}
	}
	return errors
}
