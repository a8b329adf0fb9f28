package patches

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/link/graph"
)

// linker is a flow.Bundle: it leads from one module to others, by the targets and links of the graph.
type linker struct {
	*bundle
	budgeted bool // it goes only to the modules that fit in the budget
}

func (l linker) mayLoad(id int32) bool { return !l.budgeted || l.spendOn(id) }

// target returns the module that a call of require gives. That of an ES module is its facade.
func (l linker) target(call origin.Place, specifier string) int32 {
	if target, isSite := l.boundaryOf(call.Module.ID).targets[call.Syntax().Start]; isSite {
		return target
	}
	return l.graph.Resolve(&l.graph.Modules[call.Module.ID], specifier, false).Module
}

func (l linker) Required(call origin.Place, specifier string) *origin.Module {
	id := l.target(call, specifier)
	if id == graph.NoModule || !l.graph.Modules[id].Reached || l.graph.Modules[id].Facts.IsES || !l.mayLoad(id) {
		return nil
	}
	return l.load(id)
}

func (l linker) ResolvesTo(call origin.Place, specifier string, to *origin.Module) bool {
	return l.target(call, specifier) == to.ID
}

func (l linker) Requirers(m *origin.Module) (requirers []*origin.Module, all bool) {
	all = !slices.Contains(l.graph.Exported, m.ID)
	for _, id := range l.requirersOf(m.ID) {
		if l.mayLoad(id) {
			requirers = append(requirers, l.load(id))
		} else {
			all = false
		}
	}
	return requirers, all
}

func (l linker) Imported(mention origin.Place) (export origin.Place, ok bool) {
	if l.graph.Modules[mention.Module.ID].Links == nil {
		return origin.Place{}, false
	}
	source, isImport := l.boundaryOf(mention.Module.ID).imported[mention.Node]
	if !isImport || !l.mayLoad(source.module) {
		return origin.Place{}, false
	}
	node, ok := l.boundaryOf(source.module).exports[source.binding]
	return origin.Place{Module: l.load(source.module), Node: node}, ok
}

func (l linker) Importers(export origin.Place) (mentions []origin.Place, all bool) {
	source := variable{export.Module.ID, l.boundaryOf(export.Module.ID).bindingAt(export)}
	all = source.binding != 0
	for _, id := range l.importersOf(source) {
		if id == outside || !l.mayLoad(id) {
			all = false
			continue
		}
		for _, node := range l.boundaryOf(id).mentions[source] {
			if node == implicitMention {
				all = false
			} else {
				mentions = append(mentions, origin.Place{Module: l.load(id), Node: node})
			}
		}
	}
	return mentions, all
}

// outside stands, among importers, for the user of the bundle.
const outside = graph.NoModule

// importersOf returns the modules that mention another's variable.
func (b *bundle) importersOf(source variable) []int32 {
	if b.importers != nil {
		return b.importers[source]
	}
	b.importers = map[variable][]int32{}
	add := func(link graph.Link, importer int32) {
		if key := (variable{link.Module, link.Binding}); link.HasVariable() {
			if list := b.importers[key]; len(list) == 0 || list[len(list)-1] != importer {
				b.importers[key] = append(list, importer)
			}
		}
	}
	for id := range b.graph.Modules {
		for _, link := range b.graph.Modules[id].Links {
			add(link, int32(id))
		}
	}
	for _, export := range b.graph.NamedExports {
		add(export.Link, outside)
	}
	return b.importers[source]
}
