package emit

import (
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/bundlemap"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

const (
	openStrictValue = `function () { "use strict"; return `
	closeStrict     = "; }()"
)

var keywords = map[syntax.Op]string{syntax.OpVar: "var ", syntax.OpLet: "let ", syntax.OpConst: "const "}

// printer prints one part.
type printer struct {
	*emitter
	*statement
	module *graph.Module
	part   *analysis.Part
}

// printPart prints a part. joined says that it continues the statement of the part before; the
// result says whether the next part does, so that the statement is left open.
func (e *emitter) printPart(s, next *statement, joined bool) (open bool) {
	p := printer{e, s, &e.plan.Modules[s.Module], e.partOf(s.Item)}
	if !joined {
		p.comments(p.part.Lead, p.leadEnd(), true)
	}
	if s.guard == pushed {
		for _, f := range p.module.Facts.Outermost[p.part.Outermost.From:p.part.Outermost.To] {
			if f.ModeMatters || e.usesCallee {
				e.edits = append(e.edits, edit{start: f.BodyStart, end: f.BodyStart, text: ` "use strict";`, rank: -1 << 31})
			}
		}
	}
	terminated := false
	switch p.part.Kind {
	case analysis.PartDeclarator:
		p.declarator(joined)
	case analysis.PartExpression:
		p.expression()
	case analysis.PartValue:
		p.value()
	case analysis.PartFunction:
		terminated = p.function()
	case analysis.PartClass:
		terminated = p.class()
	default:
		terminated = p.compound()
	}
	if next != nil && next.Item == (plan.Item{Module: s.Module, Part: s.Part + 1}) && e.partOf(next.Item).Joined && p.isPlain(s) && p.isPlain(next) && s.island == next.island {
		if gap := p.module.Facts.Tree.Source[p.part.End:e.partOf(next.Item).Start]; !strings.ContainsAny(gap, "/<-") {
			e.copyText(p.module, p.part.End, e.partOf(next.Item).Start)
		} else {
			e.write(", ")
		}
		return true
	}
	if source := p.module.Facts.Tree.Source; !terminated && int(p.part.End) < len(source) && source[p.part.End] == ';' {
		e.copyText(p.module, p.part.End, p.part.End+1)
	} else if !terminated {
		e.write(";")
	}
	p.comments(p.part.StatementEnd, p.part.Trail, false)
	if source := p.module.Facts.Tree.Source; int(p.part.Trail) < len(source) && source[p.part.Trail] == '\n' {
		e.copyText(p.module, p.part.Trail, p.part.Trail+1)
	} else {
		e.write("\n")
	}
	return false
}

// isPlain reports whether a declarator is printed as it was written, so that a comma can join it.
func (p *printer) isPlain(s *statement) bool {
	part := p.partOf(s.Item)
	return part.Kind == analysis.PartDeclarator && part.Binding != 0 && !p.mustLift(s, p.plan.Symbol(s.Module, part.Binding))
}

// leadEnd is where the comments before a part end.
func (p *printer) leadEnd() int32 { return max(p.part.Lead, p.part.StatementStart) }

// comments prints the text between statements, without the line break that ended the one before.
func (p *printer) comments(start, end int32, leading bool) {
	source := p.module.Facts.Tree.Source
	for leading && start < end && (source[start] == ' ' || source[start] == '\r') {
		start++
	}
	if leading && start < end && source[start] == '\n' {
		start++
	}
	if start < end {
		p.copyComments(p.module, start, end)
	}
}

func (p *printer) body(skip int32) {
	p.editRefs(p.Module, p.part, skip)
	p.copyRange(p.module, p.part.Start, p.part.End)
}

// declare prints the keyword for a symbol, unless it is lifted.
func (p *printer) declare(keyword string, symbol plan.Symbol) {
	if p.mustLift(p.statement, symbol) {
		return
	}
	p.declared[symbol] = true
	if source := p.module.Facts.Tree.Source; strings.HasSuffix(source[:p.part.Start], keyword) && p.part.StatementStart == p.part.Start-int32(len(keyword)) {
		p.copyText(p.module, p.part.StatementStart, p.part.Start)
	} else {
		p.write(keyword)
	}
}

func (p *printer) declarator(joined bool) {
	tree := &p.module.Facts.Tree
	value, pattern := tree.At(tree.At(p.part.Node).B), p.part.Binding == 0
	if p.guard == wrapped && value.Kind != syntax.None {
		p.wrapValue(value)
	}
	switch {
	case pattern && p.island != 0:
		p.write("(")
		p.body(-1)
		p.write(")")
		return
	case pattern:
		p.eachDeclared(p.Item, func(symbol plan.Symbol) { p.declared[symbol] = true })
		p.write(keywords[p.part.Op])
	case joined:
		p.declared[p.plan.Symbol(p.Module, p.part.Binding)] = true
	default:
		p.declare(keywords[p.part.Op], p.plan.Symbol(p.Module, p.part.Binding))
	}
	p.body(-1)
}

// wrapValue evaluates a declarator's value in a strict function. An anonymous function there would
// lose the name of its variable, so it gets that as a property's value.
func (p *printer) wrapValue(value *syntax.Node) {
	before, after := openStrictValue, closeStrict
	facts := p.module.Facts
	if binding := &facts.Bindings[p.part.Binding]; p.part.Binding != 0 && p.names[p.plan.Symbol(p.Module, p.part.Binding)] == binding.Name &&
		analysis.IsAnonymousFunction(&facts.Tree, facts.Tree.At(p.part.Node).B) {
		before, after = before+"{ "+binding.Name+": ", " }."+binding.Name+after
	}
	p.surround(value.Start, value.End, before, after)
}

func (p *printer) value() {
	symbol := p.plan.Symbol(p.Module, p.part.Binding)
	if !p.shaken.LiveSymbols[symbol] {
		p.expression()
		return
	}
	p.declare("var ", symbol)
	p.write(p.names[symbol], " = ")
	before, after := "", ""
	if tree := &p.module.Facts.Tree; analysis.IsAnonymousFunction(tree, p.part.Node) {
		before, after = "(0, ", ")"
		if p.binding(symbol).Name == "default" {
			before, after = "{ default: ", " }.default"
		}
	}
	if p.guard == wrapped {
		before, after = openStrictValue+before, after+closeStrict
	}
	p.write(before)
	p.body(-1)
	p.write(after)
}

func (p *printer) expression() {
	facts := p.module.Facts
	switch text := facts.Tree.Source[p.part.Start:p.part.End]; {
	case p.guard == wrapped:
		p.write(`(function () { "use strict"; (`)
		p.body(-1)
		p.write("); })()")
	case p.part.Start != p.part.StatementStart && (!StartsSafely(text) || !p.part.StartsStatement) || text[0] == '"' || text[0] == '\'':
		p.write("(")
		p.body(-1)
		p.write(")")
	default:
		if symbol, ok := p.firstWrite(); ok && !p.declared[symbol] {
			p.declare("var ", symbol)
		}
		p.body(-1)
	}
}

// StartsSafely reports whether an expression can begin a statement.
func StartsSafely(text string) bool {
	for _, start := range []string{"{", "function", "class", "let", "async"} {
		if strings.HasPrefix(text, start) {
			return false
		}
	}
	return true
}

// firstWrite matches exports.a = ... and module.exports = ... where that is now a variable of our own.
func (p *printer) firstWrite() (plan.Symbol, bool) {
	facts := p.module.Facts
	n := facts.Tree.At(p.part.Node)
	if n.Kind != syntax.Assign || n.Op != syntax.OpNone || facts.Tree.At(n.A).Kind != analysis.NodeRef {
		return 0, false
	}
	index := int32(facts.Tree.At(n.A).A)
	ref, rewrite := &facts.Refs[index], &p.shaken.Rewrites[p.plan.Places[p.Module].FirstRef+index]
	symbol := rewrite.Symbol
	ours := int32(symbol) >= p.plan.Symbols || ref.Binding == analysis.BindModuleExports && ref.Steps == 0
	return symbol, ours && !rewrite.Elided && rewrite.Form == plan.Variable && rewrite.Steps == ref.Steps && p.printedSymbol(symbol) == symbol &&
		p.plan.Places[p.owners[symbol]].Region == p.plan.Places[p.Module].Region
}

// nameRef returns the reference that is the name in a function or class declaration.
func (p *printer) nameRef() int32 {
	tree := &p.module.Facts.Tree
	return int32(tree.At(tree.At(p.part.Node).A).A)
}

func (p *printer) function() (terminated bool) {
	symbol := p.plan.Symbol(p.Module, p.part.Binding)
	if p.guard != wrapped && !p.becomesAssignment(p.Item) && !p.mustLift(p.statement, symbol) && !p.assignedFunctions[symbol] {
		p.declared[symbol] = true
		p.body(-1)
		return true
	}
	p.assignedFunctions[symbol] = true // a later declaration of the same name must not be hoisted above this
	p.declare("var ", symbol)
	p.write(p.names[symbol], " = ")
	if p.guard == wrapped {
		p.write(openStrictValue)
	}
	// Inside, the function's own name would hide the variable, and could not be assigned to.
	if binding := p.binding(symbol); p.names[symbol] == binding.Name && binding.Writes > 1 || p.isNamedAfterItsKeyword(binding.Name) {
		ref := &p.module.Facts.Refs[p.nameRef()]
		p.replace(ref.Start, ref.End, "", bundlemap.Generated)
		p.surround(p.part.Start, p.part.End, "{ "+binding.Name+": ", " }."+binding.Name)
	}
	p.body(p.nameRef())
	if p.guard == wrapped {
		p.write(closeStrict)
	}
	return false
}

// isNamedAfterItsKeyword matches async function await() {} and function* yield() {}, which are allowed
// as declarations but not as expressions.
func (p *printer) isNamedAfterItsKeyword(name string) bool {
	flags := p.module.Facts.Tree.At(p.part.Node).Flags
	return name == "await" && flags&syntax.Async != 0 || name == "yield" && flags&syntax.Generator != 0
}

func (p *printer) class() (terminated bool) {
	symbol := p.plan.Symbol(p.Module, p.part.Binding)
	if terminated = p.names[symbol] == p.binding(symbol).Name && !p.mustLift(p.statement, symbol); terminated {
		p.declared[symbol] = true
	} else {
		p.declare("let ", symbol)
		p.write(p.names[symbol], " = ")
	}
	p.body(p.nameRef())
	return terminated
}

// compound prints any other statement.
func (p *printer) compound() (terminated bool) {
	facts := p.module.Facts
	if p.guard == wrapped || p.island != 0 {
		for _, keyword := range facts.VarKeywords[p.part.VarKeywords.From:p.part.VarKeywords.To] {
			p.replace(keyword.Start, keyword.End, "", bundlemap.Generated)
		}
	} else {
		p.eachDeclared(p.Item, func(symbol plan.Symbol) { p.declared[symbol] = true })
	}
	if p.guard == wrapped {
		p.write(`(function () { "use strict"; `)
		p.body(-1)
		p.write("\n})()")
		return false
	}
	p.body(-1)
	switch facts.Tree.At(p.part.Node).Kind {
	case syntax.Block, syntax.Try, syntax.Switch:
		return true
	}
	return facts.Tree.Source[p.part.End-1] == ';'
}
