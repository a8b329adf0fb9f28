package externals

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
)

// Helpers says which of packflat's own functions and variables the output needs.
type Helpers struct {
	Factory       bool // createModuleFactory, which runs a module once
	PassesRequire bool // it has to give some module a real require parameter
	ESFactory     bool // createESFactory, which also throws a module's error again
	CyclesFail    bool // it has to share an error among the modules of a cycle
	Scheduler     bool // createAsyncFactory, for modules that await
	RequireByID   bool // requireById, which finds exposed and absent modules
	OwnRequire    bool // some module has a require function of its own
	GlobalAlias   bool // analysis.GlobalAlias
	// These are for Node.js. InNode completes a module's require and module. HostRequire and HostPaths
	// are the require, and the __filename and __dirname, that an ES module has to make for itself.
	InNode, HostRequire, HostPaths bool
	// Undefined are the names that are declared only to hide the host's.
	Undefined []string
	// Bodies are in the order of the output.
	Bodies []Body
}

// Body is a sealed module's function that has a name, instead of standing in its factory. Either
// identical modules share it, or it is Outside.
type Body struct {
	Module    int32 // the one whose text it is
	FirstUser int32
	// Outside says that it is an argument of the bundle's function, where its eval sees none of the
	// bundle's names.
	Outside bool
}

// HasOutside reports whether any body is Outside.
func (h *Helpers) HasOutside() bool {
	return slices.ContainsFunc(h.Bodies, func(body Body) bool { return body.Outside })
}

// findHelpers goes through the live code in the order of the output.
func (l *Needs) findHelpers() {
	code, helpers := l.code, &l.Helpers
	hasBody := map[int32]bool{}
	for region, m := range code.EachFactory() {
		module := &code.Modules[m]
		switch {
		case module.Async != nil:
			helpers.Scheduler = helpers.Scheduler || module.Async.Start != graph.Alone
		case module.RemembersError():
			helpers.ESFactory = true
			helpers.CyclesFail = helpers.CyclesFail || module.Cycle != graph.NoCycle
		default:
			helpers.Factory = true
		}
		switch module.Facts.Wrapping {
		case analysis.Unwrapped:
			l.useRegion(region)
		case analysis.Scoped:
			l.usePart(m, &module.Facts.Parts[0])
			l.usePrologue(m)
		default:
			body := Body{Module: code.BodyOf(m), FirstUser: m, Outside: module.Facts.Wrapping == analysis.Eval && l.options.Kind != format.Module}
			if !hasBody[body.Module] && (body.Outside || module.SharesBody()) {
				hasBody[body.Module], helpers.Bodies = true, append(helpers.Bodies, body)
			}
			helpers.PassesRequire = true
			l.useOwnRequire(m)
		}
	}
	l.useRegion(plan.BundleRegion)

	if l.options.Publish && !l.options.HasMain() {
		helpers.RequireByID = true // it is the bundle's value
	}
	for m := range code.Modules {
		if module := &code.Modules[m]; module.Reached && module.Facts.UsesGlobalAlias {
			helpers.GlobalAlias = true
		}
	}
	evalCanNameAny := helpers.HasOutside()
	for _, name := range l.options.Undefined {
		if evalCanNameAny || code.UsesGlobal(name) {
			helpers.Undefined = append(helpers.Undefined, name)
		}
	}
}

// findHostHelpers is for an ES module whose imports have been chosen. One that imports node:path runs where
// there is a Node.js, also if it was not made for that platform. This is what --bare makes of __dirname:
//
//	require("path").join(__dirname, "lib")
func (l *Needs) findHostHelpers() {
	helpers, isForNode := &l.Helpers, l.options.Node != nil
	if isForNode || slices.ContainsFunc(l.Imports, func(i Import) bool { return i.Specifier == "node:path" }) {
		helpers.HostPaths = helpers.InNode || l.code.UsesGlobal("__filename") || l.code.UsesGlobal("__dirname")
		helpers.HostRequire = helpers.HostPaths || isForNode && helpers.RequireByID
	}
}

func (l *Needs) useRegion(region int32) {
	for _, item := range l.code.Regions[region].Items {
		switch item.Kind {
		case plan.RunPrologue:
			l.usePrologue(item.Module)
		case plan.RunPart:
			if part := l.code.Part(item); l.requiresAbsent(item.Module, part) && l.code.PartIsLive(item.Module, part) {
				l.usePart(item.Module, part)
			}
		case plan.StoreRequire:
			if target := l.code.Modules[item.Module].Targets[item.Site]; !target.InBundle() {
				l.useAbsent(item.Module, target)
			}
		}
	}
}

func (l *Needs) requiresAbsent(m int32, part *analysis.Part) bool {
	for _, target := range l.code.Modules[m].Targets[part.Sites.From:part.Sites.To] {
		if !target.InBundle() {
			return true
		}
	}
	return false
}

func (l *Needs) usePrologue(m int32) {
	if l.code.IsLive(l.code.Symbol(m, analysis.BindRequire)) {
		l.useOwnRequire(m)
	}
}

func (l *Needs) usePart(m int32, part *analysis.Part) {
	module := &l.code.Modules[m]
	for i := part.Refs.From; i < part.Refs.To; i++ {
		if ref := &module.Facts.Refs[i]; l.code.Rewrite(m, i).Form == plan.NotBundled && l.code.UnitIsLive(m, ref.Unit) {
			l.useAbsent(m, module.Targets[ref.Site])
		}
	}
}

// useOwnRequire notes what the require function of module m needs.
func (l *Needs) useOwnRequire(m int32) {
	module := &l.code.Modules[m]
	if module.CallsOwnRequire() {
		l.Helpers.OwnRequire = true
	}
	for _, entry := range module.Table {
		if !entry.InBundle() {
			l.useAbsent(m, entry.Target)
		}
	}
	if module.Dynamic() {
		l.Helpers.RequireByID, l.Helpers.InNode = true, l.options.Node != nil
	}
}
