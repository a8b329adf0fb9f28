package minify

import (
	"cmp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// guard is text to insert. One that inlines a constant also replaces the input up to end.
type guard struct {
	at, end int32
	rank    rank
	text    string
}

// rank orders the guards at one place.
type rank uint8

const (
	endsExpression rank = iota
	isStatement
	startsExpression
	startsName
)

// guarder finds the places where esbuild assumes more than packflat promises.
type guarder struct {
	table      *bind.Table
	tree       *syntax.Tree
	markers    *markers
	keepsNames bool
	standings  []standing  // by variable
	skipped    syntax.Span // needs no guards
	guards     []guard
	// mayThrow marks, by node, the reads of a variable that may still be in its dead zone.
	mayThrow []bool
	pinned   map[syntax.Ref]bool
	values   []syntax.Ref // see lexicalValues
	// held marks those of them that a guard keeps in their place.
	held map[syntax.Ref]bool
}

func newGuarder(table *bind.Table, marks *markers, options Options) *guarder {
	return &guarder{
		table: table, tree: table.Tree, markers: marks, keepsNames: options.KeepNames,
		mayThrow: make([]bool, len(table.Tree.Nodes)), pinned: map[syntax.Ref]bool{},
		values: lexicalValues(table), held: map[syntax.Ref]bool{},
	}
}

// find returns the guards in order. statements are those of the host.
func (g *guarder) find(statements syntax.Ref) []guard {
	g.removeDeclarations(statements)
	g.guardReferences()
	g.disguiseBlockFunctions()
	for r := range syntax.Ref(len(g.tree.Nodes)) {
		if start := g.tree.At(r).Start; start > g.skipped.Start && start < g.skipped.End {
			continue
		}
		g.guardUnusedValues(g.tree.At(r))
		g.guardFolds(g.tree.At(r))
		g.guardDeclaration(r)
		if n := g.tree.At(r); n.Kind == syntax.Directive && strings.Contains(g.tree.Text(r), `\`) {
			g.add(n.Start+1, isStatement, " ") // esbuild takes 'use\x20strict' for the real thing
		}
		if g.keepsNames {
			g.guardName(r)
		}
	}
	return g.sorted()
}

func (g *guarder) sorted() []guard {
	slices.SortStableFunc(g.guards, func(a, b guard) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.rank, b.rank)) })
	return g.guards
}

func (g *guarder) add(at int32, rank rank, text string) {
	g.guards = append(g.guards, guard{at, at, rank, text})
}

func (g *guarder) replace(start, end int32, text string) {
	g.guards = append(g.guards, guard{start, end, startsName, text})
}

// guardReferences inlines the literals, and hides the globals. esbuild takes it that the usual ones exist and are standard, and
// would make nothing of both of these:
//
//	try { window } catch (e) { inWorker = true }
//	try { new WeakMap() } catch (e) { polyfill() }
func (g *guarder) guardReferences() {
	holders := nameHolders(g.tree)
	for reference := range referencesOutside(g.table, g.skipped) {
		n := g.tree.At(reference.Node)
		key := "" // what a shorthand property needs once its value is spelled otherwise
		if g.tree.At(holders[reference.Node]).Flags&syntax.Shorthand != 0 {
			key = g.tree.Text(reference.Node) + ":"
		}
		switch literal := g.standings[reference.Variable].literal; {
		case literal != "" && reference.Role == bind.Reads:
			g.replace(n.Start, n.End, key+literal+" ") // as in 1 .toFixed()
		case g.hides(reference):
			g.add(n.Start, startsName, key+g.markers.hide)
		case reference.Role == bind.Reads && key == "":
			g.mayThrow[reference.Node] = g.mayBeInDeadZone(reference)
		}
	}
}

func (g *guarder) hides(reference bind.Reference) bool {
	switch g.tree.Names[g.tree.At(reference.Node).Name] {
	case "undefined", "NaN", "Infinity", "eval", "__proto__":
		return false
	case "let", "async": // these need parentheses in some places: (let)[0]
		return false
	}
	// Even with a pin, esbuild makes class _A {} of the expression class A {}.
	scope := &g.table.Scopes[g.table.Variables[reference.Variable].Scope]
	isOwnClassName := g.tree.At(scope.Node).Kind == syntax.Class
	return g.standings[reference.Variable].isGlobal || isOwnClassName && (g.keepsNames || scope.SeenByEval)
}

func (g *guarder) mayBeInDeadZone(reference bind.Reference) bool {
	if g.table.Variables[reference.Variable].Scope != bind.WrapperScope {
		isInOwnValue := g.tree.At(reference.Node).Start < g.tree.At(g.values[reference.Variable]).End // let a = (a, 1)
		return isInOwnValue || mayBeInDeadZone(g.table, reference)
	}
	foreign := &g.standings[reference.Variable]
	return foreign.mayBeUnset || foreign.isLexical && isInInnerFunction(g.table, reference)
}

// guardUnusedValues looks at the values that n may not use.
func (g *guarder) guardUnusedValues(n *syntax.Node) {
	switch n.Kind {
	case syntax.ExprStmt:
		g.keepIfThrows(n.A)
	case syntax.ForHead:
		g.keepIfThrows(n.A)
		g.keepIfThrows(n.C)
	case syntax.Sequence:
		for item := n.A; g.tree.At(item).Next != 0; item = g.tree.At(item).Next {
			g.keepIfThrows(item)
		}
	case syntax.Unary:
		if n.Op == syntax.OpVoid {
			g.keepIfThrows(n.A)
		}
	case syntax.If:
		if then := g.tree.At(n.B); then.Kind == syntax.Empty || then.Kind == syntax.Block && then.A == 0 {
			g.keepIfThrows(n.A)
		}
	case syntax.Declarator: // esbuild may move the value to its one use, which may not run
		if g.tree.At(n.B).Kind == syntax.Ident {
			g.keepIfThrows(n.B)
		}
	}
}

// keepIfThrows keeps what esbuild would drop of an unused expression although it can throw:
//
//	try { later } catch (e) { console.log('not yet') }
//	let later
func (g *guarder) keepIfThrows(r syntax.Ref) {
	switch n := g.tree.At(r); n.Kind {
	case syntax.Ident:
		if g.mayThrow[r] {
			g.mayThrow[r] = false
			g.add(n.End, endsExpression, g.markers.keep)
		}
	case syntax.This: // before super()
		g.add(n.End, endsExpression, g.markers.keep)
	case syntax.Call: // (() => later)()
		if callee := g.tree.At(g.tree.Unparen(n.A)); callee.Kind == syntax.Arrow || callee.Kind == syntax.Func {
			g.keepIfThrows(callee.C)
		}
	case syntax.Property:
		if n.Flags&syntax.Shorthand == 0 {
			g.keepIfThrows(n.B)
		}
	case syntax.Unary:
		if n.Op == syntax.OpNot || n.Op == syntax.OpTypeof {
			g.keepIfThrows(n.A)
		}
	case syntax.Binary:
		if n.Op == syntax.OpStrictEq || n.Op == syntax.OpStrictNe {
			g.keepIfThrows(n.A)
			g.keepIfThrows(n.B)
		}
	case syntax.Logical:
		if !isEffect(g.tree.At(g.tree.Unparen(n.B))) {
			g.keepIfThrows(n.A)
		}
		g.keepIfThrows(n.B)
	case syntax.Object:
		if hasProperty(g.tree, n, isComputed) { // esbuild would make key + "" of it, which throws for a symbol
			g.add(n.End, endsExpression, g.markers.keep)
			return
		}
		fallthrough
	case syntax.Paren, syntax.Array, syntax.Conditional, syntax.Sequence, syntax.Block, syntax.Return:
		for _, list := range [...]syntax.Ref{n.A, n.B, n.C} {
			for ; list != 0; list = g.tree.At(list).Next {
				g.keepIfThrows(list)
			}
		}
	}
}

func isEffect(n *syntax.Node) bool { return n.Kind == syntax.Call || n.Kind == syntax.Assign }

// guardDeclaration pins a function whose calls esbuild could inline, though another chunk replaces it:
//
//	function log() {}
//
// It also pins a class expression, whose name an eval inside it may use.
func (g *guarder) guardDeclaration(r syntax.Ref) {
	switch n := g.tree.At(r); {
	case n.Kind == syntax.FuncDecl && g.standings[g.table.VariableOf(n.A)].isReplaceable:
		g.pin(r)
	case n.Kind == syntax.Class && g.table.Scopes[g.table.ScopeOf(r)].SeenByEval:
		g.pin(r)
	}
}

// pin puts a pin inside a function or a class.
func (g *guarder) pin(r syntax.Ref) {
	if g.pinned[r] {
		return
	}
	g.pinned[r] = true
	n := g.tree.At(r)
	switch body := g.tree.At(n.C); {
	case n.Kind == syntax.Class || n.Kind == syntax.ClassDecl:
		member := g.markers.pinMember
		if n.Kind == syntax.Class && n.A != 0 { // esbuild drops its name unless that is used, and then drops the use
			member = strings.TrimSuffix(member, "}") + g.markers.hide + g.tree.Text(n.A) + "}"
		}
		g.add(n.End-1, isStatement, ";"+member)
	case body.Kind != syntax.Block:
		g.add(body.Start, startsExpression, "(")
		g.add(body.End, endsExpression, ")"+g.markers.pinSuffix)
	default:
		g.addStatement(body, g.markers.pinStatement)
	}
}

// addStatement puts one at the start of a function's body.
func (g *guarder) addStatement(body *syntax.Node, text string) {
	at := body.End - 1
	if first := afterDirectives(g.tree, body.A); first != 0 {
		at = g.tree.At(first).Start
	}
	g.add(at, isStatement, ";"+text)
}

func afterDirectives(tree *syntax.Tree, statement syntax.Ref) syntax.Ref {
	for tree.At(statement).Kind == syntax.Directive {
		statement = tree.At(statement).Next
	}
	return statement
}
