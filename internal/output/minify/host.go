package minify

import (
	"iter"
	"sort"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// host is the scope whose statements are cut: as a rule, the bundle's own.
type host struct {
	scope      bind.ScopeID // that of its vars
	statements syntax.Ref
	isAsync    bool
}

// findHost returns the innermost plain function that qualifies, or else the top level.
func findHost(table *bind.Table, qualifies func(*syntax.Node) bool) host {
	tree := table.Tree
	found := host{scope: bind.ModuleScope, statements: tree.At(tree.Root).A}
	for _, scope := range table.Scopes[bind.ModuleScope+1:] {
		n := tree.At(scope.Node)
		if !qualifies(n) {
			continue
		}
		// Code in these would mean something else in a plain function.
		isSpecial := scope.Kind == bind.ScopeWith || scope.Kind == bind.ScopeClass || n.Flags&(syntax.Method|syntax.Generator) != 0
		if isSpecial {
			break
		}
		if body := tree.At(n.C); scope.Kind == bind.ScopeFunction && body.Kind == syntax.Block {
			found = host{table.ScopeOf(n.C), body.A, n.Flags&syntax.Async != 0}
		}
	}
	return found
}

func referencesIn(table *bind.Table, span syntax.Span) []bind.Reference {
	from := func(offset int32) int {
		return sort.Search(len(table.References), func(i int) bool { return table.Tree.At(table.References[i].Node).Start >= offset })
	}
	return table.References[from(span.Start):from(span.End)]
}

func referencesOutside(table *bind.Table, span syntax.Span) iter.Seq[bind.Reference] {
	before := referencesIn(table, syntax.Span{End: span.Start})
	after := table.References[len(before)+len(referencesIn(table, span)):]
	return func(yield func(bind.Reference) bool) {
		for _, references := range [...][]bind.Reference{before, after} {
			for _, reference := range references {
				if !yield(reference) {
					return
				}
			}
		}
	}
}
