// Package chunk splits the live code into files: one for each entry, and chunks.
//
// A root is an entry or a target of import(). Each statement goes into the file of the set of roots that need it,
// so a root loads what it needs and no more. The order in which modules run does not depend on the files, since
// the plan has given a factory to each module that more than one root can start.
//
// A statement that its own region does not need is delayed until a root that does is loaded:
//
//	export class Vector {}                 // the entry uses this,
//	export class Mesh extends Shape {}     // and only a route this, which then runs in the route's chunk
//
// Nothing ever runs earlier than it did. Package shake has said what cannot wait (shake.Timing).
//
// The steps are:
//
//   - needs.go makes a graph of what needs what, from the variables that uses.go finds in each statement;
//   - roots.go gives each node its set of roots, and groups the nodes by that;
//   - sheets.go finds the style sheets of each root;
//   - merge.go merges small groups, for fewer requests;
//   - shell.go keeps the order of an only entry's statements, when it shares some with its routes;
//   - regions.go gives each file its regions, and links.go its imports and exports;
//   - again.go keeps the files for a rebuild;
//   - explain.go says why a statement is in the first load, and print.go has the printed form.
//
// No file imports an entry, since a page may load that under another URL (app.js?v=2), and it would run twice.
// Only entries hold the URLs that import() fetches, so an edit of a route renames no other chunk.
package chunk

import (
	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/shake/live"
)

// Output is the split code.
type Output struct {
	// Code has the regions of all files.
	Code *live.Code
	// Files has each chunk after those that it imports, and then the entries in their order.
	Files []File
	// Routes are the targets of import().
	Routes []Route
	// SheetGroups are the style sheets of the routes, file by file.
	SheetGroups [][]int32

	needs *needGraph
	files *assignment
	// These are for Again.
	unmerged *groups
	merges   bool
}

// NoEntry is File.Entry for a chunk.
const NoEntry = -1

// File is an entry or a chunk.
type File struct {
	Entry      int   // an index into format.Options.Entries
	NamedAfter int32 // the route that a chunk is for, or graph.NoModule

	// These are regions. The delayed ones are in the order in which they have to run.
	TopLevel           int32
	Factories, Delayed []int32

	Declares []Variable // apart from symbols
	Imports  []Import
	Exports  []Variable
	// HostImports are indexes into externals.Needs.Imports, and HostSymbols the bindings that it takes from them.
	HostImports []int
	HostSymbols map[plan.Symbol]bool
	// UsesHost says that it needs its own copy of the helpers that deal with the host, such as a require by id.
	UsesHost bool

	// Stubs are the routes that it calls import() for and has to fetch first.
	Stubs []int
	// Fetches says, for an entry, how to get each route that it can come to.
	Fetches []Fetch
	// Sheets are an entry's own, in order.
	Sheets []int32
}

// Import is a file that has to be loaded before another, and the variables that are taken from it.
type Import struct {
	File      int
	Variables []Variable
}

// Route is a target of import().
type Route struct {
	Module int32       // the row that it is named after
	Loader plan.Symbol // the function that runs it and gives its namespace
	File   int         // that has the loader
}

// Fetch is the files that an entry has yet to load for a route. The first has its loader. There are none if the
// entry has loaded them all.
type Fetch struct {
	Route int
	Files []int
	// ForChunks says that some chunk has a stub for the route, which finds this in the RouteTable.
	ForChunks   bool
	SheetGroups []int // indexes into Output.SheetGroups, in order
}

// HasSheets reports whether the route brings any.
func (f Fetch) HasSheets() bool { return len(f.SheetGroups) > 0 }

// Variable is a name that files can share.
type Variable struct {
	Kind  VariableKind
	Index int32
}

// VariableKind says what a Variable holds.
type VariableKind uint8

// The kinds. Those without a comment are the helpers of externals.Helpers, and have no Index.
const (
	Symbol VariableKind = iota // Index is a plan.Symbol
	FactoryHelper
	ESFactoryHelper
	Scheduler
	CheckingRuntime // that of package checking, whose state all files share
	RouteTable      // the function by which a chunk asks the entry for a route
	External        // the value of a required module. Index is into externals.Needs.Imports
	Body            // Index is externals.Body.Module
	TDZChecks       // those of the file Index
	DelayedQueue    // the delayed regions that wait for the factory of the region Index
)

// Split splits code whose graph is Split.
func Split(code *live.Code, needs *externals.Needs, options *format.Options) *Output {
	return split(code, needs, options, debug.MergesChunks())
}

func split(code *live.Code, needs *externals.Needs, options *format.Options, merges bool) *Output {
	g := newNeedGraph(code, needs, options.Entries)
	groups := groupByRoots(g)
	sheets := groups.findSheets()
	files := groups.clone().intoFiles(merges)
	if len(options.Entries) == 1 {
		keepShellInOrder(g, files)
	}
	out := &Output{needs: g, files: files, unmerged: groups, merges: merges}
	out.makeRegions()
	out.link()
	out.addSheets(sheets)
	return out
}

// intoFiles is all that depends on the sizes of the groups.
func (gs *groups) intoFiles(merges bool) *assignment {
	if merges {
		gs.mergeSmall()
	}
	return gs.files()
}
