package discover

import (
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// withDeadRequires adds the calls that browserify follows although they cannot run. They decide which
// files it transforms, watches and numbers:
//
//	if (false) require('./debug')
func withDeadRequires(requests []request, tree *syntax.Tree) []request {
	known := map[string]bool{}
	for _, r := range requests {
		known[r.Specifier] = known[r.Specifier] || r.Kind == "require"
	}
	for i := range tree.Nodes {
		call := &tree.Nodes[i]
		if call.Kind != syntax.Call {
			continue
		}
		callee, argument := tree.At(tree.Unparen(call.A)), tree.Unparen(call.B)
		if callee.Kind != syntax.Ident || callee.Name != syntax.NameRequire || !isConstantString(tree.At(argument)) {
			continue
		}
		if specifier := tree.StringValue(argument); !known[specifier] {
			known[specifier], requests = true, append(requests, request{Specifier: specifier, Kind: "require"})
		}
	}
	return requests
}

func isConstantString(n *syntax.Node) bool {
	return n.Kind == syntax.String || n.Kind == syntax.Template && n.A == 0
}

// plainUses is globalUses for a tree in which each of the names is only tested with typeof or has a property
// read, so that none is declared. Of any other mention, insert-module-globals may make something else than
// the language does:
//
//	process.x; var process    table[process]    ({ process })    break global    class A { Buffer = 1 }
func plainUses(tree *syntax.Tree, names []string) (uses []string, allPlain bool) {
	isName := func(n *syntax.Node) bool { return slices.Contains(names, tree.Names[n.Name]) }
	mentions := 0
	for i := range tree.Nodes {
		n := &tree.Nodes[i]
		first := tree.At(n.A)
		switch {
		case n.Kind == syntax.Ident, n.Kind == syntax.Break, n.Kind == syntax.Continue:
			if isName(n) {
				mentions++
			}
		case n.Kind == syntax.ClassMember && isName(first):
			mentions++
		case first.Kind != syntax.Ident:
		case n.Kind == syntax.Member && n.Flags&syntax.Private == 0 && isName(first):
			uses = append(uses, tree.Names[first.Name]+"."+tree.Names[n.Name])
		case n.Kind == syntax.Unary && n.Op == syntax.OpTypeof && isName(first):
			uses = append(uses, tree.Names[first.Name])
		}
	}
	allPlain = mentions == len(uses)
	slices.Sort(uses)
	return slices.Compact(uses), allPlain
}

// globalUses lists the ways in which tree uses the globals: "Buffer" for the value, and "Buffer.isBuffer"
// for a property, which may have a shim of its own.
func globalUses(tree *syntax.Tree, globals []string, isES bool) (uses []string) {
	if len(globals) == 0 {
		return nil
	}
	table, _ := new(bind.Binder).Bind(tree, bind.Options{Module: isES}) // the analysis has accepted the text
	properties := map[syntax.Ref]syntax.Name{}
	for i := range tree.Nodes {
		if n := &tree.Nodes[i]; n.Kind == syntax.Member && n.Flags&syntax.Private == 0 {
			properties[n.A] = n.Name
		}
	}
	for _, reference := range table.References {
		use := tree.Names[tree.At(reference.Node).Name]
		if reference.Variable != bind.Global || !slices.Contains(globals, use) {
			continue
		}
		if property, ok := properties[reference.Node]; ok {
			use += "." + tree.Names[property]
		}
		uses = append(uses, use)
	}
	slices.Sort(uses)
	return slices.Compact(uses)
}
