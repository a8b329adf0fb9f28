package minify

import (
	"math"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
)

// constants finds the variables of the bundle's own scope that can give way to their literals:
//
//	const STALE = 1
//	function isStale(node) { return node.state === STALE }
//
// esbuild does that only for those at the very start of a scope, and cannot see from one run to the next.
type constants struct {
	table *bind.Table
	host  host
	// literals has, by variable, the value of each that is to be inlined, and else 0.
	literals []syntax.Ref
}

func newConstants(table *bind.Table) *constants {
	return &constants{table: table, host: findHost(table), literals: make([]syntax.Ref, len(table.Variables))}
}

func (c *constants) choose(replaceable []bool) {
	table := c.table
	if table.Scopes[c.host.scope].SeenByEval {
		return
	}
	c.eachDeclaration(func(declaration *syntax.Node) {
		for d := declaration.A; d != 0; d = table.Tree.At(d).Next {
			n := table.Tree.At(d)
			id := table.VariableOf(n.A)
			isSetOnce := !replaceable[id] && table.Variables[id].Node == n.A
			if id != bind.Global && isSetOnce && table.Tree.At(n.A).Name != syntax.NameProto && isLiteral(table.Tree.At(n.B)) {
				c.literals[id] = n.B
			}
		}
	})
	c.ruleOutEarlyReads()
	c.ruleOutOtherUses()
}

func (c *constants) eachDeclaration(visit func(*syntax.Node)) {
	for r := c.host.statements; r != 0; r = c.table.Tree.At(r).Next {
		if n := c.table.Tree.At(r); n.Kind == syntax.VarDecl && n.Op <= syntax.OpConst {
			visit(n)
		}
	}
}

func isLiteral(n *syntax.Node) bool {
	switch n.Kind {
	case syntax.Number, syntax.String, syntax.True, syntax.False, syntax.Null:
		return n.Flags&syntax.Legacy == 0 // strict code may use it
	}
	return false
}

// ruleOutEarlyReads keeps a variable that could be read before it is set. Code can run no earlier than
// where it stands, but for a function declaration, which can as soon as any such code mentions it.
func (c *constants) ruleOutEarlyReads() {
	table, tree := c.table, c.table.Tree
	waiting := make([][]syntax.Span, len(table.Variables)) // by variable: its function declarations
	var exports, others []syntax.Span
	for r := c.host.statements; r != 0; r = tree.At(r).Next {
		n := tree.At(r)
		switch span := (syntax.Span{Start: n.Start, End: n.End}); {
		case tree.At(bind.Unlabel(tree, r)).Kind == syntax.FuncDecl && n.Kind != syntax.FuncDecl, n.Kind == syntax.ExportNamed:
			exports = append(exports, span) // a module in a cycle with the bundle can call these at once
		case n.Kind == syntax.FuncDecl:
			waiting[table.VariableOf(n.A)] = append(waiting[table.VariableOf(n.A)], span)
		default:
			others = append(others, span)
		}
	}
	var pending []syntax.Span
	read := func(reference bind.Reference, time int32) {
		id := reference.Variable
		if reference.Role != bind.Declares && c.literals[id] != 0 && time < tree.At(c.literals[id]).End {
			c.literals[id] = 0
		}
		pending, waiting[id] = append(pending, waiting[id]...), nil
	}
	for i, span := range append(exports, others...) {
		for _, reference := range referencesIn(table, span) {
			time := tree.At(reference.Node).Start
			if i < len(exports) {
				time = math.MinInt32
			}
			for read(reference, time); len(pending) > 0; {
				function := pending[len(pending)-1]
				pending = pending[:len(pending)-1]
				for _, inner := range referencesIn(table, function) {
					read(inner, time)
				}
			}
		}
	}
}

// ruleOutOtherUses keeps a variable that is more than read, or that is shorter than its copies would be.
func (c *constants) ruleOutOtherUses() {
	table, tree := c.table, c.table.Tree
	reads, withs := make([]int32, len(table.Variables)), innermostWiths(table)
	for _, reference := range table.References {
		if withs[reference.Scope] != bind.NoScope {
			c.literals[reference.Variable] = 0
		}
		if reference.Role == bind.Reads {
			reads[reference.Variable]++
		}
	}
	for i := range tree.Nodes {
		// delete 1 is true, and a string on its own could be a directive.
		if n := &tree.Nodes[i]; n.Kind == syntax.Unary && n.Op == syntax.OpDelete || n.Kind == syntax.ExprStmt {
			c.literals[table.VariableOf(tree.Unparen(n.A))] = 0
		}
	}
	for id, literal := range c.literals {
		const name, declarator = 2, 4 // the usual lengths of a name, and of ab=,
		size := tree.At(literal).End - tree.At(literal).Start
		if kind := tree.At(literal).Kind; kind == syntax.True || kind == syntax.False {
			size = int32(len("!0"))
		}
		if int64(size-name)*int64(reads[id]) > int64(size+declarator) {
			c.literals[id] = 0
		}
	}
}

// removeDeclarations takes out those of the inlined variables.
func (c *constants) removeDeclarations(replace func(start, end int32, text string)) {
	tree := c.table.Tree
	c.eachDeclaration(func(declaration *syntax.Node) {
		var kept, firstGone, last *syntax.Node
		for d := declaration.A; d != 0; d = last.Next {
			last = tree.At(d)
			switch isGone := c.literals[c.table.VariableOf(last.A)] != 0; {
			case isGone && firstGone == nil:
				firstGone = last
			case !isGone && firstGone != nil:
				replace(firstGone.Start, last.Start, "")
				fallthrough
			case !isGone:
				kept, firstGone = last, nil
			}
		}
		switch {
		case kept == nil:
			replace(declaration.Start, declaration.End, ";")
		case firstGone != nil:
			replace(kept.End, last.End, ";")
		}
	})
}
