package minify

import (
	"sort"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
)

// usualRunSize is the mean length of a run. A text of less than shortestCut runs stays whole, since
// esbuild inlines no variable of a scope that is cut.
const (
	usualRunSize = 48 << 10
	smallRunSize = 4 << 10 // after esbuild has refused a chunk
	shortestCut  = 4
)

// chunk is a text for esbuild: ranges of the input, with text of ours between them.
//
//	the shell:  code before the runs     open var exported; shut     code after the runs
//	a run:      function run(foreign) { open     its statements     shut }
type chunk []segment

// segment is text of ours, followed by a range of the input.
type segment struct {
	text string
	syntax.Span
}

// cuts is the input as chunks. Without runs, the shell is all of it.
type cuts struct {
	shell chunk
	runs  []run
}

type run struct {
	chunk
	statements syntax.Span
}

func uncut(code string) cuts { return cuts{shell: chunk{{Span: syntax.Span{End: int32(len(code))}}}} }

func cut(table *bind.Table, marks *markers, top TopLevel, runSize int) cuts {
	tree := table.Tree
	size := int32(len(tree.Source))
	host := findHost(table)
	spans := cutStatements(tree, longestStretch(tree, host.statements), runSize)
	if len(spans) < 2 || int(size) < shortestCut*runSize {
		return uncut(tree.Source)
	}
	all := syntax.Span{Start: spans[0].Start, End: spans[len(spans)-1].End}
	// Without an effect in it, esbuild would drop the call of the host.
	place := ";" + marks.open + declarationsForShell(table, all) + marks.stem + "runs();" + marks.shut
	c := cuts{shell: chunk{
		{Span: syntax.Span{End: all.Start}},
		{place, syntax.Span{Start: all.End, End: size}},
	}}
	keyword, directive := "function ", ""
	if host.isAsync || top == Module && host.scope == bind.ModuleScope {
		keyword = "async function "
	}
	if table.Scopes[host.scope].Strict {
		directive = `"use strict";`
	}
	lastSeen := make([]int32, len(table.Variables))
	for _, span := range spans {
		head := keyword + marks.stem + "run(" + foreignNames(table, host.scope, span, lastSeen) + "){" + directive + marks.open
		// A function at the end keeps esbuild from taking "return" for the end of the host.
		c.runs = append(c.runs, run{chunk{{head, span}, {text: "\n;" + marks.shut + "}"}}, span})
	}
	return c
}

// host is the scope whose statements are cut.
type host struct {
	scope      bind.ScopeID // that of its vars
	statements syntax.Ref
	isAsync    bool
}

// findHost returns the innermost plain function that holds most of the text, or else the top level.
func findHost(table *bind.Table) host {
	tree := table.Tree
	found := host{scope: bind.ModuleScope, statements: tree.At(tree.Root).A}
	for _, scope := range table.Scopes[bind.ModuleScope+1:] {
		n := tree.At(scope.Node)
		if int(n.End-n.Start) < len(tree.Source)/8*7 {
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

// longestStretch returns the longest row of statements that could stand in a function.
func longestStretch(tree *syntax.Tree, statement syntax.Ref) (longest []syntax.Ref) {
	var row []syntax.Ref
	for r := afterDirectives(tree, statement); r != 0; r = tree.At(r).Next {
		if kind := tree.At(r).Kind; kind >= syntax.Import && kind <= syntax.ExportAll {
			row = nil
		} else if row = append(row, r); len(row) > len(longest) {
			longest = row
		}
	}
	return longest
}

// cutStatements groups statements into runs. Whether a run ends with a statement depends on that
// statement alone, so an edit moves no other cut.
func cutStatements(tree *syntax.Tree, statements []syntax.Ref, runSize int) (runs []syntax.Span) {
	isOpen := false
	for _, r := range statements {
		n, text := tree.At(r), tree.Text(r)
		if !isOpen {
			runs = append(runs, syntax.Span{Start: n.Start})
		}
		runs[len(runs)-1].End = n.End
		isOpen = xxhash.Sum64String(text[:min(len(text), 64)])%uint64(runSize) >= uint64(len(text))
	}
	return runs
}

func referencesIn(table *bind.Table, span syntax.Span) []bind.Reference {
	from := func(offset int32) int {
		return sort.Search(len(table.References), func(i int) bool { return table.Tree.At(table.References[i].Node).Start >= offset })
	}
	return table.References[from(span.Start):from(span.End)]
}

// foreignNames lists the variables that a run uses and does not declare. As parameters, they are not
// taken for globals. lastSeen holds, by variable, the end of the last run that has dealt with it.
func foreignNames(table *bind.Table, host bind.ScopeID, run syntax.Span, lastSeen []int32) string {
	references := referencesIn(table, run)
	for _, reference := range references {
		if reference.Role == bind.Declares {
			lastSeen[reference.Variable] = run.End
		}
	}
	var names []string
	for _, reference := range references {
		id := reference.Variable
		isOutside := id != bind.Global && table.Variables[id].Scope <= host
		if isOutside && lastSeen[id] != run.End && table.Variables[id].Kind != bind.Arguments {
			lastSeen[id], names = run.End, append(names, table.NameOf(id))
		}
	}
	return strings.Join(names, ",")
}

// declarationsForShell declares what the shell uses of the runs, as in export { a }.
func declarationsForShell(table *bind.Table, runs syntax.Span) string {
	var text strings.Builder
	for _, span := range []syntax.Span{{End: runs.Start}, {Start: runs.End, End: int32(len(table.Tree.Source))}} {
		for _, reference := range referencesIn(table, span) {
			declared := table.Tree.At(table.Variables[reference.Variable].Node)
			if declared.Kind == syntax.Ident && declared.Start >= runs.Start && declared.Start < runs.End {
				text.WriteString("var " + table.NameOf(reference.Variable) + ";")
			}
		}
	}
	return text.String()
}
