package analysis

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/syntax"
)

func (w *walker) statements(list syntax.Ref) {
	for r := list; r != 0; r = w.nodes[r].Next {
		w.statement(r)
	}
}

func (w *walker) statement(r syntax.Ref) {
	n := &w.nodes[r]
	lazy := w.lazy
	switch n.Kind {
	case syntax.ExprStmt:
		w.statementStart = n.Start
		w.expression(n.A, UseTest)
	case syntax.VarDecl:
		w.variableDeclaration(n, false)
	case syntax.Return:
		if w.function == 0 {
			w.enclose(Scoped, "top-level-return", n.Start)
		}
		w.optional(n.A, UseValue)
	case syntax.Throw:
		w.expression(n.A, UseValue)
	case syntax.If:
		w.branches(n, w.test(n.A))
	case syntax.Block:
		w.mayNotRun("branch")
		mark := w.openScope()
		w.declareLexical(n.A, KindBlockFunction, false)
		w.statements(n.A)
		w.closeScope(mark)
	case syntax.FuncDecl:
		w.functionDeclaration(n)
	case syntax.ClassDecl:
		name := w.nodes[n.A]
		w.class(n)
		w.nodes[n.A] = name
		w.identifier(n.A, UseWrite, Declares)
	case syntax.For, syntax.ForIn, syntax.ForOf, syntax.While, syntax.DoWhile:
		w.loop(n)
	case syntax.Switch:
		w.switchStatement(n)
	case syntax.Try:
		w.mayNotRun("try")
		w.statement(n.A)
		w.catchClause(&w.nodes[n.B])
		w.statement(n.C)
	case syntax.Labeled:
		w.mayNotRun("branch")
		w.label(n)
		if w.declaration(r).Kind == syntax.FuncDecl && w.function == 0 && w.attempt.flat {
			w.enclose(Scoped, "block-function", n.Start)
		}
		w.statement(n.A)
	case syntax.Break, syntax.Continue:
		w.label(n)
	case syntax.With:
		w.enclose(Sealed, "with", n.Start)
		w.problem(n.Start, true, "`with` is not allowed in strict code")
		w.expression(n.A, UseValue)
		inWith := w.inWith
		w.inWith = true
		w.statement(n.B)
		w.inWith = inWith
	case syntax.Directive:
		w.legacyDirective(n)
	case syntax.Import, syntax.ExportDecl, syntax.ExportDefault, syntax.ExportNamed, syntax.ExportAll:
		w.fail(w.escape.Offset, "a module with import or export declarations cannot use this, since it needs a function scope ("+w.escape.Code+")")
	}
	if n.Flags&syntax.NoSemicolon != 0 && mayContinue(w.tree.Source[n.End:]) {
		w.guardEnd(n)
	}
	w.lazy = lazy
}

// guardEnd asks for a semicolon after n if n is edited. An arrow function, a++ or var a ends a
// statement before a line such as (b), and what takes its place may not.
func (w *walker) guardEnd(n *syntax.Node) {
	w.Edits = append(w.Edits, Edit{Start: n.End, End: n.End, Text: ";", Guards: n.Start + 1})
}

// mayContinue reports whether text may begin with a token that both starts and continues an expression.
func mayContinue(text string) bool {
	for {
		switch text = strings.TrimLeft(text, " \t\r\n\v\f"); {
		case text == "":
			return false
		case strings.HasPrefix(text, "//"):
			text = text[lineEnd(text, 0):]
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text[2:], "*/")
		default:
			return strings.IndexByte("([`+-/<", text[0]) >= 0 || text[0] >= 0x80
		}
	}
}

func (w *walker) optional(r syntax.Ref, use Use) {
	if r != 0 {
		w.expression(r, use)
	}
}

// branches walks the branches of an if statement whose test has been walked.
func (w *walker) branches(n *syntax.Node, test folded) {
	truth, known := w.decide(test)
	lazy := w.mayNotRun("branch")
	for i, branch := range []syntax.Ref{n.B, n.C} {
		switch {
		case branch == 0:
		case known && truth != (i == 0):
			w.dropStatement(branch)
		case w.nodes[branch].Kind == syntax.FuncDecl:
			mark := w.openScope()
			w.declareTarget(w.nodes[branch].A, KindBlockFunction, false)
			w.rewrite(w.nodes[branch].Start, w.nodes[branch].Start, "{")
			w.statement(branch)
			w.rewrite(w.nodes[branch].End, w.nodes[branch].End, "}")
			w.closeScope(mark)
		default:
			w.statement(branch)
		}
	}
	w.lazy = lazy
}

// dropStatement removes a branch that cannot run, but not the variables that it declares.
func (w *walker) dropStatement(r syntax.Ref) {
	if r == 0 {
		return
	}
	var names []string
	w.eachHoistedIn(r, &enclosingBlock{}, func(name, blockFunction *syntax.Node) {
		if blockFunction == nil || blockFunction.Flags&hoistedFromBlock != 0 {
			names = append(names, w.strictName(name.Name))
		}
	})
	slices.Sort(names)
	n, text := &w.nodes[r], "{}"
	// A flat scope declares its own variables, under their new names.
	if len(names) > 0 && (w.function != 0 || !w.attempt.flat) {
		text = "{ var " + strings.Join(slices.Compact(names), ", ") + "; }"
	}
	w.edit(n.Start, n.End, text)
	w.Dead = append(w.Dead, syntax.Span{Start: n.Start, End: n.End})
	become(n, syntax.Empty, 0)
}

func (w *walker) variableDeclaration(n *syntax.Node, loopVariable bool) {
	if n.Op == syntax.OpVar && w.function == 0 && w.attempt.flat {
		w.VarKeywords = append(w.VarKeywords, syntax.Span{Start: n.Start, End: n.Start + int32(len("var"))})
		if w.strict && !loopVariable && w.nodes[w.nodes[n.A].A].Kind != syntax.Ident {
			// A strict island would have to drop the "var", and {a} = b is no statement.
			w.enclose(Scoped, "strict-pattern", n.Start)
		}
	}
	if n.Op == syntax.OpAwaitUsing {
		w.await(n)
	}
	for d := n.A; d != 0; d = w.nodes[d].Next {
		w.declarator(&w.nodes[d], n.Op, loopVariable)
	}
}

func (w *walker) declarator(d *syntax.Node, keyword syntax.Op, loopVariable bool) {
	if keyword == syntax.OpVar {
		w.eachName(d.A, w.checkVarPassesBlocks)
	}
	if d.B == 0 {
		use := UseDeclare
		if loopVariable || keyword != syntax.OpVar {
			use = UseWrite
		} else if w.lazy != "" && w.bindingOf(d.A) == BindExports {
			// In a factory it would hide an exports variable that has been lifted for other factories.
			w.enclose(Scoped, "parameter-reassigned", d.Start)
		}
		w.target(d.A, use, Declares, 0)
		return
	}
	if loopVariable {
		w.modeMatters(false)
		w.problem(d.Start, true, "the variable of a for-in loop cannot have an initial value in strict code")
	}
	if target := &w.nodes[d.A]; target.Kind == syntax.Ident && w.isBasePrototype(d.B) {
		w.prototypeAliases = append(w.prototypeAliases, w.names[target.Name].variable)
	}
	w.expression(d.B, UseValue)
	w.target(d.A, UseWrite, Declares, d.B)
}

// checkVarPassesBlocks looks at what a var declaration's name means inside the blocks around it.
func (w *walker) checkVarPassesBlocks(name *syntax.Node) {
	switch v := &w.variables[w.names[name.Name].variable]; {
	case v.kind.Lexical():
		w.fail(name.Start, "`"+w.nameOf(name)+"` has already been declared")
	case v.kind == KindCatch && w.function == 0:
		// catch (e) { var e = 1 } declares one variable and assigns to another.
		w.enclose(Scoped, "catch-var", name.Start)
	}
}

func (w *walker) loop(n *syntax.Node) {
	mark := w.openScope()
	w.mayNotRun("loop")
	switch n.Kind {
	case syntax.For:
		head := &w.nodes[n.A]
		if init := &w.nodes[head.A]; init.Kind == syntax.VarDecl {
			w.declareLexical(head.A, KindBlockFunction, false)
			w.variableDeclaration(init, false)
		} else {
			w.optional(head.A, UseTest)
		}
		w.optional(head.B, UseTest)
		w.optional(head.C, UseTest)
		w.statement(n.B)
	case syntax.ForIn, syntax.ForOf:
		if n.Flags&syntax.Async != 0 {
			w.await(n)
		}
		if each := &w.nodes[n.A]; each.Kind == syntax.VarDecl {
			w.declareLexical(n.A, KindBlockFunction, false)
			w.variableDeclaration(each, true)
		} else {
			w.target(n.A, UseWrite, 0, 0)
		}
		w.expression(n.B, UseValue)
		w.statement(n.C)
	case syntax.While:
		w.expression(n.A, UseTest)
		w.statement(n.B)
	default:
		w.statement(n.A)
		w.expression(n.B, UseTest)
	}
	w.closeScope(mark)
}

func (w *walker) switchStatement(n *syntax.Node) {
	w.expression(n.A, UseTest)
	w.mayNotRun("branch")
	mark := w.openScope()
	for c := n.B; c != 0; c = w.nodes[c].Next {
		w.declareLexical(w.nodes[c].B, KindBlockFunction, false)
	}
	for c := n.B; c != 0; c = w.nodes[c].Next {
		w.optional(w.nodes[c].A, UseTest)
		w.statements(w.nodes[c].B)
	}
	w.closeScope(mark)
}

func (w *walker) catchClause(n *syntax.Node) {
	if n.Kind == syntax.None {
		return
	}
	mark := w.openScope()
	if n.A != 0 {
		w.declareTarget(n.A, KindCatch, false)
		w.target(n.A, UseWrite, Declares, 0)
	}
	w.statement(n.B)
	w.closeScope(mark)
}
