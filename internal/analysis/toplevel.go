package analysis

import (
	"strings"

	"github.com/packflat/packflat/internal/syntax"
)

// program declares the wrapper's parameters and walks the module.
func (w *walker) program() {
	root := &w.nodes[w.tree.Root]
	w.strict = root.Flags&syntax.Strict != 0
	w.Strict, w.StrictFromOutside = w.strict, w.strict && root.Flags&syntax.HasDirective == 0
	w.openScope()
	w.addBinding("", KindVar)
	for _, param := range w.options.Params {
		binding := w.addBinding(param, KindParam)
		if name := w.findName(param); name != syntax.NoName {
			w.variables = append(w.variables, variable{name: name, kind: KindParam, scope: w.scope, binding: binding})
			w.names[name].variable = int32(len(w.variables) - 1)
		}
	}
	w.addBinding("this", KindParam)
	w.addBinding("module.exports", KindParam)
	if w.hasModuleSyntax(root.A) {
		w.openScope() // an ES module may declare its own require or exports
	}

	if !w.attempt.flat {
		end := int32(len(w.tree.Source))
		w.beginPart(PartWhole, w.tree.Root, 0, end)
		w.lazy = "enclosed"
		w.declareBody(root.A, 1, false)
		w.beginSloppy(0, root.A)
		w.statements(root.A)
		w.endSloppy()
		w.endPart()
		return
	}
	w.declareBody(root.A, 1, true)
	w.topStatements(root.A, 0, int32(len(w.tree.Source)))
}

func (w *walker) findName(text string) syntax.Name {
	for i, name := range w.tree.Names {
		if name == text {
			return syntax.Name(i)
		}
	}
	return syntax.NoName
}

// topStatements cuts a list of statements, which stands between from and to, into parts.
func (w *walker) topStatements(list syntax.Ref, from, to int32) {
	sole := w.soleStatement(list)
	for r := list; r != 0; r = w.nodes[r].Next {
		n := &w.nodes[r]
		if n.Kind == syntax.Directive || n.Kind == syntax.Empty {
			from = n.End
			continue
		}
		limit := to
		if n.Next != 0 {
			limit = w.nodes[n.Next].Start
		}
		first, trail := len(w.Parts), trailingComment(w.tree.Source, n.End, limit)
		if opened := w.topStatement(r, r == sole); !opened && len(w.Parts) > first {
			head, tail := &w.Parts[first], &w.Parts[len(w.Parts)-1]
			head.Lead, head.StatementStart, tail.StatementEnd, tail.Trail = from, n.Start, n.End, trail
		}
		from = trail
	}
}

// soleStatement returns the only statement of a list that is not a directive or empty.
func (w *walker) soleStatement(list syntax.Ref) (sole syntax.Ref) {
	for r := list; r != 0; r = w.nodes[r].Next {
		if kind := w.nodes[r].Kind; kind != syntax.Directive && kind != syntax.Empty {
			if sole != 0 {
				return 0
			}
			sole = r
		}
	}
	return sole
}

// topStatement makes the parts of one statement. It reports whether it took the statement apart,
// so that the text around the parts is not just comments.
func (w *walker) topStatement(r syntax.Ref, sole bool) (opened bool) {
	n := &w.nodes[r]
	switch n.Kind {
	case syntax.Directive, syntax.Empty:
	case syntax.VarDecl:
		w.topDeclarators(n)
	case syntax.FuncDecl, syntax.ClassDecl:
		kind := PartFunction
		if n.Kind == syntax.ClassDecl {
			kind = PartClass
		}
		w.beginPart(kind, r, n.Start, n.End).Binding = w.bindingOf(n.A)
		w.statement(r)
		w.endPart()
	case syntax.ExprStmt:
		if sole && w.attempt.unwrap && w.unwrap(n.A) {
			return true
		}
		w.topExpressions(n)
	case syntax.If:
		return w.topIf(r, sole)
	case syntax.Import, syntax.ExportDecl, syntax.ExportDefault, syntax.ExportNamed, syntax.ExportAll:
		w.moduleDeclaration(n)
		return true
	default:
		w.beginPart(PartStatement, r, n.Start, n.End)
		w.statement(r)
		w.endPart()
	}
	return false
}

func (w *walker) bindingOf(target syntax.Ref) int32 {
	if n := &w.nodes[target]; n.Kind == syntax.Ident {
		return w.variables[w.names[n.Name].variable].binding
	}
	return 0
}

func (w *walker) topDeclarators(declaration *syntax.Node) {
	if declaration.Op == syntax.OpUsing || declaration.Op == syntax.OpAwaitUsing {
		w.enclose(Scoped, "using", declaration.Start) // the resource is disposed of when the module ends
	}
	for d := declaration.A; d != 0; d = w.nodes[d].Next {
		n := &w.nodes[d]
		part := w.beginPart(PartDeclarator, d, n.Start, n.End)
		part.Op, part.Binding, part.Joined = declaration.Op, w.bindingOf(n.A), d != declaration.A
		if part.Binding != 0 {
			w.splitLiteral(n.B)
		}
		w.declarator(n, declaration.Op, false)
		if w.endPart(); w.nodes[n.A].Kind != NodeRef && w.strict && w.partNeedsIsland() {
			w.enclose(Scoped, "strict-pattern", n.Start)
		}
	}
}

// partNeedsIsland reports whether the last part is strict in a way that no inner directive can keep.
func (w *walker) partNeedsIsland() bool {
	part := &w.Parts[len(w.Parts)-1]
	value := w.nodes[w.nodes[part.Node].B].Start
	if w.nodes[part.Node].B == 0 {
		value = part.End
	}
	// The value can be wrapped in a strict function, but defaults and computed keys in the pattern cannot.
	return w.contains(w.nodes[part.Node].A, value, func(n *syntax.Node) bool {
		switch n.Kind {
		case syntax.Func, syntax.Arrow, syntax.Assign, syntax.Update:
			return true
		}
		return n.Kind == syntax.Unary && n.Op == syntax.OpDelete
	})
}

// contains reports whether a node in the list r that starts before limit matches.
func (w *walker) contains(r syntax.Ref, limit int32, match func(*syntax.Node) bool) bool {
	for ; r != 0 && w.nodes[r].Start < limit; r = w.nodes[r].Next {
		n := &w.nodes[r]
		if match(n) {
			return true
		}
		if n.Kind != syntax.Ident && n.Kind < NodeRef && (w.contains(n.A, limit, match) || w.contains(n.B, limit, match) || w.contains(n.C, limit, match)) {
			return true
		}
	}
	return false
}

func (w *walker) topExpressions(statement *syntax.Node) {
	first := statement.A
	if w.nodes[first].Kind == syntax.Sequence {
		first = w.nodes[first].A
	}
	for r := first; r != 0; r = w.nodes[r].Next {
		n := &w.nodes[r]
		if w.at(r).Kind == syntax.String && w.at(r).Flags&syntax.Legacy == 0 && r == statement.A {
			continue // it does nothing, and could become a directive
		}
		w.beginPart(PartExpression, r, n.Start, n.End).StartsStatement = true
		w.statementStart = n.Start
		value := n
		for value.Kind == syntax.Assign && value.Op == syntax.OpNone {
			if w.nodes[value.B].Kind == syntax.Object {
				w.splitLiteral(value.B)
			}
			value = &w.nodes[value.B]
		}
		w.expression(r, UseTest)
		w.endPart()
	}
}

// topIf replaces an if statement whose test is constant by the parts of the branch that is taken.
func (w *walker) topIf(r syntax.Ref, sole bool) (opened bool) {
	n := &w.nodes[r]
	w.beginPart(PartStatement, r, n.Start, n.End)
	refs := len(w.Refs)
	test := w.test(n.A)
	truth, known := w.decide(test)
	taken, dead := n.B, n.C
	if !truth {
		taken, dead = dead, taken
	}
	if !known || len(w.Refs) > refs || !w.canOpen(taken) {
		w.branches(n, test)
		w.endPart()
		return false
	}
	w.Parts, w.Units = w.Parts[:len(w.Parts)-1], w.Units[:len(w.Units)-1]
	w.dropStatement(dead)
	switch branch := &w.nodes[taken]; branch.Kind {
	case syntax.None:
	case syntax.Block:
		mark := w.openScope()
		w.declareLexical(branch.A, KindFunction, true)
		if !sole && w.soleStatement(branch.A) != 0 {
			w.topStatement(w.soleStatement(branch.A), false)
		} else {
			w.topStatements(branch.A, branch.Start+1, branch.End-1)
		}
		w.closeScope(mark)
	default:
		w.topStatement(taken, sole)
	}
	return true
}

// canOpen reports whether a branch's statements can stand at the top level.
func (w *walker) canOpen(branch syntax.Ref) bool {
	if w.nodes[branch].Kind != syntax.Block {
		return w.declaration(branch).Kind != syntax.FuncDecl
	}
	for r := w.nodes[branch].A; r != 0; r = w.nodes[r].Next {
		if n := w.declaration(r); n.Kind == syntax.FuncDecl || n.Kind == syntax.VarDecl && n.Op > syntax.OpConst {
			return false
		}
	}
	return true
}

func (w *walker) beginPart(kind PartKind, node syntax.Ref, start, end int32) *Part {
	w.blocked, w.unit = -1, int32(len(w.Units))
	w.Units = append(w.Units, Unit{Part: int32(len(w.Parts)), Refs: startOf(w.Refs)})
	w.Parts = append(w.Parts, Part{
		Kind: kind, Node: node, Start: start, End: end, Lead: start, StatementStart: -1, StatementEnd: end, Trail: end, Time: w.tick(), Strict: w.strict,
		Units: Range{From: w.unit}, Refs: startOf(w.Refs), Sites: startOf(w.Sites),
		Outermost: startOf(w.Outermost), VarKeywords: startOf(w.VarKeywords),
	})
	return &w.Parts[len(w.Parts)-1]
}

func startOf[T any](list []T) Range { return Range{From: int32(len(list))} }

func (w *walker) endPart() {
	part := &w.Parts[len(w.Parts)-1]
	part.Units.To, part.Refs.To, part.Sites.To = int32(len(w.Units)), int32(len(w.Refs)), int32(len(w.Sites))
	part.Outermost.To, part.VarKeywords.To = int32(len(w.Outermost)), int32(len(w.VarKeywords))
	w.Units[part.Units.From].Refs = part.Refs
}

// splitLiteral makes units of the properties of an object literal that can be dropped one by one.
func (w *walker) splitLiteral(r syntax.Ref) {
	object := &w.nodes[r]
	if object.Kind != syntax.Object {
		return
	}
	for p := object.A; p != 0; p = w.nodes[p].Next {
		n := &w.nodes[p]
		if n.Kind != syntax.Property || n.Op == syntax.OpGet || n.Op == syntax.OpSet || w.nodes[n.A].Kind == syntax.ComputedKey {
			continue
		}
		// Constants stay: tables of them are large, and are mostly used whole.
		switch value := w.at(n.B); {
		case value.Kind == syntax.Func, value.Kind == syntax.Arrow, value.Kind == syntax.Ident, value.Kind == syntax.Member, w.isRequireCall(value):
			end := object.End - 1
			if n.Next != 0 {
				end = w.nodes[n.Next].Start
			}
			n.Name = syntax.Name(len(w.Units))
			w.Units = append(w.Units, Unit{Part: int32(len(w.Parts) - 1), Span: syntax.Span{Start: n.Start, End: end}})
		}
	}
}

// trailingComment returns the end of a line comment that follows a statement on its line, or from.
func trailingComment(source string, from, limit int32) int32 {
	i := from
	for i < limit && (source[i] == ' ' || source[i] == '\t') {
		i++
	}
	if strings.HasPrefix(source[i:limit], "//") {
		return lineEnd(source, i)
	}
	return from
}

func lineEnd(source string, from int32) int32 {
	if i := strings.IndexAny(source[from:], "\n\r\u2028\u2029"); i >= 0 {
		return from + int32(i)
	}
	return int32(len(source))
}
