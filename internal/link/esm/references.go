package esm

import (
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
)

// referenceLinker links the imports that one module mentions.
type referenceLinker struct {
	*linker
	m      int32
	module *graph.Module
	// added holds the bindings that stand for a key of a namespace. It is nil until the module's
	// references have been copied, so that they can be changed.
	added map[resolution]int32
}

func (rl *referenceLinker) linkAll() {
	facts, imports := rl.module.Facts, rl.exports.table(rl.m).imports
	resolutions := make([]resolution, len(imports))
	for b, imported := range imports {
		if imported != nil && facts.Bindings[b].Used {
			resolutions[b] = rl.exports.ofImport(rl.m, imported)
		}
	}
	for i := range facts.Refs {
		binding := facts.Refs[i].Binding
		if !resolutions[binding].isFound() {
			continue
		}
		if rl.module.Links[binding].Form == graph.Unlinked {
			rl.reexporters.noteImport(rl.m, imports[binding])
		}
		rl.link(int32(i), resolutions[binding])
	}
}

func (rl *referenceLinker) link(index int32, found resolution) {
	facts := rl.module.Facts
	ref := facts.Refs[index]
	local := facts.Bindings[ref.Binding].Name
	if ref.Steps == 0 && ref.Use.Writes() {
		rl.warn(rl.m, ref.Start, "`"+local+"` is an import, so this assignment throws a TypeError")
		ref.Binding = rl.addBinding(rl.namespaces.box(rl.imports.value(found, local), "", rl.m))
		ref.Flags &^= analysis.NamesValue
		rl.change(index, ref)
		return
	}
	shortened := false
	for found.kind == aNamespace && ref.Steps > 0 {
		next, steps := rl.member(found.module, &ref)
		if !next.isFound() {
			break
		}
		rl.reexporters.note(rl.m, found.module, facts.Path(&ref)[0].Key)
		if steps > 0 {
			ref.End, ref.FirstStep, ref.Steps = facts.Path(&ref)[0].End, ref.FirstStep+1, ref.Steps-1
		}
		found, local, shortened = next, "", true
	}
	if shortened {
		ref.Binding = rl.bindingFor(found)
		rl.change(index, ref)
	}
	link := &rl.module.Links[ref.Binding]
	if link.Form == graph.Unlinked {
		*link = rl.linkTo(found, local)
	}
	if found.kind == aVariable && (ref.Steps > 0 || !ref.Use.OnlyCallsOrTests()) {
		rl.imports.value(found, local)
	}
}

// These pseudo-names ask a facade for its module.exports and for its exportsOrEmpty. They are invalid UTF-8, so
// no export has them.
const wholeExports, exportsOrEmpty = "\xff", "\xfe"

func (rl *referenceLinker) linkTo(found resolution, local string) graph.Link {
	switch found.name {
	case wholeExports:
		return rl.facades.byModule[found.module].exports
	case exportsOrEmpty:
		return rl.facades.byModule[found.module].exportsOrEmpty()
	}
	return rl.imports.variable(found, local)
}

// member resolves the first key of a reference to the namespace of target, and returns how many keys that
// consumes. If it finds nothing, the namespace object is needed. Mostly it is not: ns.a.b becomes a.b.
func (rl *referenceLinker) member(target int32, ref *analysis.Ref) (next resolution, steps int) {
	key := rl.module.Facts.Path(ref)[0].Key
	isLast := ref.Steps == 1
	if isLast && ref.Use.Writes() {
		return resolution{}, 0
	}
	next = rl.exports.resolve(target, key)
	f := rl.facades.byModule[target]
	switch isMethodCall := isLast && ref.Use == analysis.UseCall; {
	case f != nil && (f.isHost() || !next.isFound()): // importing a name that it lacks would stop the program
		return resolution{}, 0
	case f != nil && isMethodCall && key != "default": // its methods expect the object that they are on
		return resolution{kind: ofFacade, module: target, name: wholeExports}, 0
	case !isMethodCall && next.name == key && rl.commonJS.readOnDemand(next) != nil:
		return resolution{kind: ofFacade, module: next.module, name: exportsOrEmpty}, 0
	case f != nil:
	case !next.isFound() && ref.Use != analysis.UseTest && len(rl.exports.table(target).dynamicStars()) == 0:
		rl.warn(rl.m, ref.Start, "this is undefined, since the module does not export "+strconv.Quote(key)+rl.imports.suggest(target, key))
	case isMethodCall && !rl.receivers.areIgnoredBy(next):
		return resolution{}, 0
	}
	return next, 1
}

func (rl *referenceLinker) bindingFor(found resolution) int32 {
	rl.copyReferences()
	if rl.added[found] == 0 {
		rl.added[found] = rl.addBinding(graph.Link{})
	}
	return rl.added[found]
}

func (rl *referenceLinker) addBinding(link graph.Link) int32 {
	rl.module.Links = append(rl.module.Links, link)
	return rl.module.Facts.AddImportBinding()
}

func (rl *referenceLinker) change(index int32, ref analysis.Ref) {
	rl.copyReferences()
	rl.module.Facts.Refs[index] = ref
}

func (rl *referenceLinker) copyReferences() {
	if rl.added == nil {
		rl.added, rl.module.Facts.Refs = map[resolution]int32{}, slices.Clone(rl.module.Facts.Refs)
	}
}
