package unpack

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// exposure says which modules the code outside a bundle can ask for.
type exposure uint8

const (
	exposeNone  exposure = iota
	exposeNamed          // require=...: those with string ids, if they explain the bundle; else all
	exposeAll            // the require function goes somewhere that cannot be followed
)

func (b *Bundle) expose(e exposure) {
	if e == exposeNamed && !b.namesExplainIt() {
		e = exposeAll
	}
	for i := range b.Modules {
		b.Modules[i].Exposed = e == exposeAll || e == exposeNamed && !isNumericID(b.Modules[i].ID)
	}
}

// namesExplainIt reports whether the modules with string ids are the whole reason why the bundle
// publishes its require function. If not, other bundles must be asking for modules by number.
//
// An entry's name is no reason, since the entry is there to run. And a numbered module that neither
// an entry nor a name leads to, as in a common bundle from factor-bundle, can only be for others.
func (b *Bundle) namesExplainIt() bool {
	unreached := make(map[string]*Module, len(b.Modules))
	for i := range b.Modules {
		unreached[b.Modules[i].ID] = &b.Modules[i]
	}
	var pending []*Module
	reach := func(id string) {
		if module := unreached[id]; module != nil {
			delete(unreached, id)
			pending = append(pending, module)
		}
	}
	for _, id := range b.Entries {
		reach(id)
	}
	entries := len(pending)
	for _, module := range b.Modules {
		if !isNumericID(module.ID) {
			reach(module.ID)
		}
	}
	if len(pending) == entries {
		return false
	}
	for i := 0; i < len(pending); i++ {
		for request, id := range pending[i].Deps {
			reach(cmp.Or(id, request))
		}
	}
	return len(unreached) == 0
}

// exposeRequested also exposes the numbered modules that the rest of the file visibly asks for: a
// page bundle from factor-bundle that follows its common bundle, or a call such as require(3).
func (f *finder) exposeRequested() {
	if len(f.targets) == 0 {
		return
	}
	requested := map[string]bool{}
	for _, b := range f.file.Bundles {
		own := make(map[string]bool, len(b.Modules))
		for _, module := range b.Modules {
			own[module.ID] = true
		}
		for _, module := range b.Modules {
			for request, id := range module.Deps {
				if id = cmp.Or(id, request); !own[id] {
					requested[id] = true
				}
			}
		}
	}
	for _, id := range f.calledIDs() {
		requested[id] = true
	}
	for index := range f.targets {
		modules := f.file.Bundles[index].Modules
		for i := range modules {
			modules[i].Exposed = modules[i].Exposed || requested[modules[i].ID]
		}
	}
}

// A place is a variable or a property that may hold a bundle's require function. All that the page can
// see goes by its last name alone, since r, window.r and self["r"] may be the same.
type place struct {
	local bind.VariableID
	name  string
}

// placeOf returns the zero place if r is neither a name nor a property with a constant key.
func (f *finder) placeOf(r syntax.Ref) place {
	switch n, id := f.tree.At(r), f.names.VariableOf(r); {
	case f.names.Variables[id].Scope > bind.ModuleScope:
		return place{local: id}
	case n.Kind == syntax.Ident, n.Kind == syntax.Member:
		return place{name: f.tree.Names[n.Name]}
	case n.Kind == syntax.Index:
		key, _ := literalID(f.tree, n.B)
		return place{name: key}
	}
	return place{}
}

// calledIDs returns the numbers that the code outside the bundles calls their targets with. Once a
// target is handed on, any call of a number may be one:
//
//	r = bundle; (function (load) { load(3) })(r)
func (f *finder) calledIDs() (direct []string) {
	t := f.tree
	isTarget, handedOn := map[place]bool{}, false
	for _, target := range f.targets {
		isTarget[f.placeOf(target)] = true
		handedOn = handedOn || f.placeOf(target) == place{} // as in all[name] = bundle
	}
	delete(isTarget, place{})
	var all []string
	staysPut := map[syntax.Ref]bool{} // the targets that are called, set or tested where they stand
	visit(t, t.Root, func(r syntax.Ref, n *syntax.Node) bool {
		handedOn = handedOn || isTarget[f.placeOf(r)] && !staysPut[r]
		operand := t.Unparen(n.A)
		onTarget := isTarget[f.placeOf(operand)]
		if onTarget && keepsOperand(n) {
			staysPut[operand] = true
		}
		if argument := t.At(n.B); n.Kind == syntax.Call && argument.Kind == syntax.Number && argument.Next == 0 {
			id, _ := literalID(t, n.B)
			all = append(all, id)
			if onTarget {
				direct = append(direct, id)
			}
		}
		return !f.isBundle(n)
	})
	if handedOn {
		return all
	}
	return direct
}

// keepsOperand reports whether the value of n's first child goes no further than n.
func keepsOperand(n *syntax.Node) bool {
	return slices.Contains([]syntax.Kind{syntax.Call, syntax.Assign, syntax.Declarator, syntax.Unary, syntax.If}, n.Kind)
}

func (f *finder) isBundle(n *syntax.Node) bool {
	if n.Kind != syntax.Call {
		return false
	}
	i, found := slices.BinarySearchFunc(f.file.Bundles, spanOf(n), compareCallToInner)
	return found && f.file.Bundles[i].Call == spanOf(n)
}
