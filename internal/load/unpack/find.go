// Package unpack finds browserify bundles in a script and takes them apart.
//
// A bundle is a call with three arguments: a table of modules, an empty cache and a list of entries.
//
//	prelude({1: [function (require, module, exports) {...}, {"./b": 2}], 2: [...]}, {}, [1])
//
// The prelude's text differs with every version of browser-pack and every minifier, so it is not
// compared with anything. It is executed symbolically, in each situation that it can tell apart: a module
// that is cached, new or missing, with and without another bundle on the page. It passes only if it
// does there what browserify's does and nothing more. A UMD wrapper is recognised in the same way.
package unpack

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Find returns the bundles in text, without parsing their modules. Each module's Body is therefore
// a guess that parsing it confirms: if one does not parse, call FindExact. The error is an *Error.
func Find(text string) (*File, error) {
	f := &finder{}
	if f.find(text, true) == nil && len(f.skimmed) == 0 && !f.unconfirmed {
		return &f.file, nil
	}
	return FindExact(text)
}

// FindExact is Find with a full parse.
func FindExact(text string) (*File, error) {
	f := &finder{}
	if err := f.find(text, false); err != nil {
		return nil, err
	}
	return &f.file, nil
}

type finder struct {
	tree  *syntax.Tree
	names *names
	path  []syntax.Ref // from the root to the node being looked at
	file  File

	skimmed     map[syntax.Ref]bool // the bodies that were passed over and are not known to be modules
	unconfirmed bool                // one has to be parsed here: it was dropped from its table, or its function has a name
	targets     map[int]syntax.Ref  // what each bundle is assigned to, by its index
}

func (f *finder) find(text string, skim bool) *Error {
	t, err := new(syntax.Parser).Parse(text, syntax.Options{Module: true, Skim: skim})
	if err != nil {
		return syntaxError(text, err.(*syntax.Error))
	}
	f.tree, f.names = t, bindNames(t, nil)
	f.skimmed, f.targets = map[syntax.Ref]bool{}, map[int]syntax.Ref{}
	for _, body := range t.Skimmed {
		f.skimmed[body] = true
	}
	if err := f.search(t.Root); err != nil {
		return err
	}
	if len(f.file.Bundles) == 0 {
		return notABundle(f.names)
	}
	f.file.OnlyBundle = f.file.OnlyBundle && len(f.file.Bundles) == 1
	f.exposeRequested()
	f.sortComments()
	return nil
}

// search looks for bundles in a list of nodes.
func (f *finder) search(first syntax.Ref) *Error {
	for r := first; r != 0; r = f.tree.At(r).Next {
		n := f.tree.At(r)
		f.path = append(f.path, r)
		var found bool
		var err *Error
		if n.Kind == syntax.Call {
			found, err = f.call(n)
		}
		for _, child := range [...]syntax.Ref{n.A, n.B, n.C} {
			if !found && err == nil {
				err = f.search(child)
			}
		}
		if err != nil {
			return err
		}
		f.path = f.path[:len(f.path)-1]
	}
	return nil
}

// call reads the call at the end of f.path as a bundle, if it is one.
func (f *finder) call(n *syntax.Node) (found bool, err *Error) {
	t := f.tree
	var args []syntax.Ref
	for _, r := range list(t, n.B) {
		args = append(args, r)
	}
	// The oldest preludes take the page's require as a further first argument.
	at := len(args) - 3
	shaped := (at == 0 || at == 1) && t.At(args[at]).Kind == syntax.Object &&
		t.At(args[at+1]).Kind == syntax.Object && t.At(args[at+2]).Kind == syntax.Array
	switch {
	case shaped && looksLikeTable(t, args[at]):
		return true, f.bundle(n, args[:at], args[at], args[at+1], args[at+2])
	case shaped && t.At(args[at]).A == 0: // a bundle without modules, or some other call
		return f.bundle(n, args[:at], args[at], args[at+1], args[at+2]) == nil, nil
	case len(args) >= 3 && looksLikeTable(t, args[0]) && isFunction(t.At(t.Unparen(n.A))):
		return true, f.errorAt(args[1], "this loader takes other arguments than browserify's prelude does, as Parcel's does"+preludeAdvice)
	}
	return false, nil
}

func (f *finder) bundle(call *syntax.Node, leading []syntax.Ref, table, cache, entries syntax.Ref) *Error {
	t := f.tree
	if t.At(cache).A != 0 {
		return f.errorAt(cache, "the bundle starts with modules in its cache, which browserify's never does"+preludeAdvice)
	}
	b := Bundle{Call: spanOf(call)}
	p := &prelude{machine: machine{tree: t, names: f.names}}
	for range list(t, t.At(entries).A) {
		p.entries++
	}
	if at, ok := p.check(call.A, leading, f.isUsed(len(f.path)-1)); !ok {
		if isWebpack(t) {
			return &Error{-1, webpackAdvice}
		}
		return f.errorAt(at, "the bundle's prelude does something here that browserify's does not"+preludeAdvice)
	}
	b.OuterRequire = p.outerRequire
	exposure, target, alone := f.readSurroundings(&b)

	index, err := f.readTable(&b, table, p.mapsOnly)
	if err != nil {
		return err
	}
	listed := map[string]bool{}
	for _, r := range list(t, t.At(entries).A) {
		id, _ := literalID(t, r)
		if _, ok := index[id]; !ok {
			return f.errorAt(r, "this entry is not a module of the bundle"+rebuildAdvice)
		}
		if !listed[id] {
			b.Entries, listed[id] = append(b.Entries, id), true
		}
	}
	if _, ok := index[b.Main]; b.HasMain && !ok {
		return &Error{int(call.End), fmt.Sprintf("the bundle exports the module %s, which it does not hold", syntax.Quote(b.Main)) + rebuildAdvice}
	}
	if b.OuterRequire == "" {
		if request, ok := missingDependency(&b, index); ok {
			return f.errorAt(call.A, fmt.Sprintf(`the bundle lacks the module %s, and its prelude does not ask the page's "require" for it as browserify's does`, syntax.Quote(request))+preludeAdvice)
		}
	}
	b.expose(exposure)
	if target != 0 {
		f.targets[len(f.file.Bundles)] = target
	}
	f.file.Bundles = append(f.file.Bundles, b)
	f.file.OnlyBundle = alone
	return nil
}

// missingDependency returns the least request that leads out of the bundle.
func missingDependency(b *Bundle, index map[string]int) (least string, found bool) {
	for _, module := range b.Modules {
		for request, id := range module.Deps {
			if _, ok := index[cmp.Or(id, request)]; !ok && (!found || request < least) {
				least, found = request, true
			}
		}
	}
	return least, found
}

// sortComments finds the comments of note that belong to no module.
func (f *finder) sortComments() {
	var bodies []syntax.Span
	for _, b := range f.file.Bundles {
		for _, module := range b.Modules {
			bodies = append(bodies, module.Body)
		}
	}
	slices.SortFunc(bodies, func(a, b syntax.Span) int { return cmp.Compare(a.Start, b.Start) })
	for _, comment := range f.tree.MapComments {
		if _, inside := slices.BinarySearchFunc(bodies, comment, compareToInner); !inside {
			f.file.MapComments = append(f.file.MapComments, comment)
		}
	}
	for _, comment := range f.tree.Licences {
		_, inModule := slices.BinarySearchFunc(bodies, comment, compareToInner)
		i, inCall := slices.BinarySearchFunc(f.file.Bundles, comment, compareCallToInner)
		if inCall && !inModule {
			f.file.Bundles[i].Licences = append(f.file.Bundles[i].Licences, comment)
		}
	}
}

func compareCallToInner(b Bundle, inner syntax.Span) int { return compareToInner(b.Call, inner) }

// compareToInner orders two spans, and takes them as equal if inner starts inside outer.
func compareToInner(outer, inner syntax.Span) int {
	switch {
	case outer.End <= inner.Start:
		return -1
	case outer.Start > inner.Start:
		return 1
	}
	return 0
}
