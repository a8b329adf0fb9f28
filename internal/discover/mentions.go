package discover

import (
	"slices"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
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

// mentionsAny reports whether insert-module-globals could take anything in tree for one of the names.
// It is not exact about scopes, and takes labels and class fields for variables too:
//
//	process.x; var process    break global    class A { Buffer = 1 }
func mentionsAny(tree *syntax.Tree, names []string) bool {
	for i := range tree.Nodes {
		n := &tree.Nodes[i]
		switch n.Kind {
		case syntax.ClassMember:
			n = tree.At(n.A)
		case syntax.Ident, syntax.Break, syntax.Continue:
		default:
			continue
		}
		if slices.Contains(names, tree.Names[n.Name]) {
			return true
		}
	}
	return false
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
