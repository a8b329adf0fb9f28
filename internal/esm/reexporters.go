package esm

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
)

// An import is linked to the variable at the end of its re-exports. But to use a name is to use each
// module that passes it on, so a pure one with code of its own has to run:
//
//	import { Menu } from './menu.js'; import { Item } from './item.js'
//	Menu.Item = Item
//	export { Menu }

// reexporters finds those modules.
type reexporters struct {
	*linker
	hasCode []bool // by module: it is one of them
	// leadsToCode marks them too, and each module whose re-exports lead to one. Most graphs have none.
	leadsToCode []bool
}

func (rx *reexporters) find() {
	g := rx.graph
	rx.hasCode, rx.leadsToCode = make([]bool, rx.glue.first), make([]bool, rx.glue.first)
	var pending []int32
	for _, m := range rx.imports.modules {
		if module := &g.Modules[m]; module.Droppable && module.Facts.Reexports() && !module.Facts.OnlyDeclares() {
			rx.hasCode[m], pending = true, append(pending, m)
		}
	}
	if pending == nil {
		return
	}
	passedOnBy := map[int32][]int32{}
	for _, m := range rx.imports.modules {
		if rx.facts(m).Reexports() {
			eachImport(&g.Modules[m], func(target int32) { passedOnBy[target] = append(passedOnBy[target], m) })
		}
	}
	for i := 0; i < len(pending); i++ {
		if m := pending[i]; !rx.leadsToCode[m] {
			rx.leadsToCode[m], pending = true, append(pending, passedOnBy[m]...)
		}
	}
}

func (rx *reexporters) mayLeadToCode(m int32) bool { return !rx.glue.has(m) && rx.leadsToCode[m] }

// noteImport is note for an import of user.
func (rx *reexporters) noteImport(user int32, imported *analysis.Import) {
	if !imported.Namespace {
		rx.note(user, rx.graph.Modules[user].Targets[imported.Site].Module, imported.Name)
	}
}

// note says that user, which may be glue, uses a name that target exports.
func (rx *reexporters) note(user, target int32, name string) {
	if !rx.mayLeadToCode(target) {
		return
	}
	seen := map[question]bool{}
	for pending := []question{{target, name}}; len(pending) > 0; pending = pending[1:] {
		q := pending[0]
		if seen[q] {
			continue
		}
		seen[q] = true
		if rx.hasCode[q.module] {
			rx.imports.runWith(user, q.module)
		}
		pending = append(pending, rx.sourcesOf(q)...)
	}
}

// sourcesOf returns where a module takes a name from, as far as that may lead to code.
func (rx *reexporters) sourcesOf(q question) (sources []question) {
	t, module := rx.exports.table(q.module), &rx.graph.Modules[q.module]
	if binding, isOwn := t.own[q.name]; isOwn {
		if imported := t.imports[binding]; imported != nil && !imported.Namespace {
			sources = append(sources, question{module.Targets[imported.Site].Module, imported.Name})
		}
		return slices.DeleteFunc(sources, func(source question) bool { return !rx.mayLeadToCode(source.module) })
	}
	isKnown := rx.exports.resolve(q.module, q.name).isFound()
	for _, site := range module.Facts.ES.Stars {
		star := module.Targets[site].Module
		if !rx.mayLeadToCode(star) {
			continue
		}
		if rx.exports.resolve(star, q.name).isFound() || !isKnown && len(rx.exports.table(star).open()) > 0 {
			sources = append(sources, question{star, q.name})
		}
	}
	return sources
}
