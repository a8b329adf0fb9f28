package flow

import (
	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file follows values from one module into others.

// toImporters follows a value that the code at a place exports from an ES module. origin.Linker says
// which node an export is.
func (f *tracker) toImporters(at origin.Place, export syntax.Ref, v value) {
	view := f.viewFor(v)
	if view.bundle == nil {
		view.NeededLinker = true
		f.record.escape(at, v)
		return
	}
	mentions, all := view.bundle.Importers(at.To(export))
	if !all {
		f.record.escape(at, v)
	}
	for _, mention := range mentions {
		f.reach(mention, v)
	}
}

// export follows a value that becomes module.exports.
func (f *tracker) export(m *origin.Module, v value) {
	whole := origin.Place{Module: m, Node: m.Tree.Root}
	if f.seen[fact{whole, v}] {
		return
	}
	f.seen[fact{whole, v}] = true
	f.variable(whole, bind.Exports, v)
	f.variable(whole, bind.Module, v.storedUnder("exports"))
	view := f.viewFor(v)
	if view.bundle == nil {
		view.NeededLinker = true
		f.record.escape(whole, v)
		return
	}
	requirers, all := view.bundle.Requirers(m)
	if !all {
		f.record.escape(whole, v)
	}
	for _, requirer := range requirers {
		sites := requiresOf(view.bundle, requirer, m)
		if len(sites) == 0 { // it is no plain require('name')
			f.record.escape(origin.Place{Module: requirer, Node: requirer.Tree.Root}, v)
		}
		for _, site := range sites {
			f.reach(origin.Place{Module: requirer, Node: site}, v)
		}
	}
}

// requiresOf returns the calls with which one module requires another.
func requiresOf(bundle Bundle, requirer, required *origin.Module) (sites []syntax.Ref) {
	for use := range requirer.Reads(bind.Require) {
		site := requirer.Parent(use.Node)
		if n := requirer.At(site); n.Kind == syntax.Call && n.A == use.Node {
			specifier, ok := requirer.Specifier(n.B)
			if ok && bundle.ResolvesTo(origin.Place{Module: requirer, Node: site}, specifier, required) {
				sites = append(sites, site)
			}
		}
	}
	return sites
}
