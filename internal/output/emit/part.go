package emit

import (
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/output/layout"
)

// These go around an expression to evaluate it in strict mode.
const (
	openStrictValue  = `function () { "use strict"; return `
	closeStrictValue = "; }()"
)

// partPrinter writes one part, in the form that the layout has chosen.
type partPrinter struct {
	refEditor
	statement *layout.Statement
	part      *analysis.Part
}

// writeLeadingComments writes those above the part, without the line break that ended the statement before.
func (p *partPrinter) writeLeadingComments() {
	source, start, end := p.source(), p.part.Lead, p.part.StatementStart
	for start < end && (source[start] == ' ' || source[start] == '\r') {
		start++
	}
	if start < end && source[start] == '\n' {
		start++
	}
	p.copyComments(start, end)
}

// writePart writes the part and what follows it: a comma, or the end of its line.
func (p *partPrinter) writePart() {
	if p.statement.StrictBy == layout.Directives {
		p.insertDirectives()
	}
	p.writeKeyword()
	switch p.part.Kind {
	case analysis.PartDeclarator:
		p.writeDeclarator()
	case analysis.PartExpression:
		p.writeExpression()
	case analysis.PartValue:
		p.writeValue()
	case analysis.PartFunction, analysis.PartClass:
		p.writeFunctionOrClass()
	default:
		p.writeCompound()
	}
	if p.statement.JoinsNext {
		p.writeComma()
		return
	}
	if p.needsSemicolon() {
		p.copyOrWrite(p.part.End, ";")
	}
	p.copyComments(p.part.StatementEnd, p.part.Trail)
	p.copyOrWrite(p.part.Trail, "\n")
}

func (p *partPrinter) insertDirectives() {
	for _, function := range p.module.Facts.Outermost[p.part.Outermost.From:p.part.Outermost.To] {
		if p.code.ModeIsObservable(function) {
			p.insert(function.BodyStart, ` "use strict";`, rankFirst)
		}
	}
}

// writeKeyword copies the keyword where the source has it, so that it is mapped.
func (p *partPrinter) writeKeyword() {
	keyword := p.statement.KeywordText()
	isPattern := p.part.Kind == analysis.PartDeclarator && p.part.Binding == 0
	start, end := p.part.Start-int32(len(keyword)), p.part.Start
	if !isPattern && start == p.part.StatementStart && strings.HasSuffix(p.source()[:end], keyword) {
		p.copyVerbatim(start, end)
	} else {
		p.write(keyword)
	}
}

// writeComma copies the text up to the next declarator, unless there may be a comment in it.
func (p *partPrinter) writeComma() {
	next := p.module.Facts.Parts[p.statement.Part+1].Start
	if strings.ContainsAny(p.source()[p.part.End:next], "/<-") {
		p.write(", ")
	} else {
		p.copyVerbatim(p.part.End, next)
	}
}

func (p *partPrinter) needsSemicolon() bool {
	switch p.part.Kind {
	case analysis.PartDeclarator, analysis.PartExpression, analysis.PartValue:
		return true
	case analysis.PartFunction, analysis.PartClass:
		return p.statement.Form != layout.AsWritten
	}
	if p.hasOwnIIFE() {
		return true
	}
	switch p.node().Kind {
	case syntax.Block, syntax.Try, syntax.Switch:
		return false
	}
	return p.source()[p.part.End-1] != ';'
}

func (p *partPrinter) node() *syntax.Node { return p.module.Facts.Tree.At(p.part.Node) }

func (p *partPrinter) hasOwnIIFE() bool { return p.statement.StrictBy == layout.OwnIIFE }

// writeText writes the part's own text, edited, between two texts of ours.
func (p *partPrinter) writeText(before, after string, skip int32) {
	p.write(before)
	p.editPart(p.part, skip)
	p.copyCode(p.part.Start, p.part.End)
	p.write(after)
}

func (p *partPrinter) writeDeclarator() {
	if p.hasOwnIIFE() && p.part.OnlyAssigns {
		p.writeExpression()
		return
	}
	if p.hasOwnIIFE() {
		p.wrapInitializer()
	}
	switch {
	case p.statement.Form == layout.Parenthesized:
		p.writeText("(", ")", noRef)
	case p.node().B == 0 && p.code.Outside.TDZChecked[p.code.Symbol(p.m, p.part.Binding)]: // let a
		p.writeText("", " = void 0", noRef)
	default:
		p.writeText("", "", noRef)
	}
}

// wrapInitializer evaluates a declarator's value in a strict function.
func (p *partPrinter) wrapInitializer() {
	facts := p.module.Facts
	value := facts.Tree.At(p.node().B)
	if value.Kind == syntax.None {
		return
	}
	// An anonymous function there would not get its variable's name. If the variable is renamed, editRef keeps the name.
	before, after := "", ""
	name := facts.Bindings[p.part.Binding].Name
	keepsName := p.part.Binding != 0 && p.name(p.code.Symbol(p.m, p.part.Binding)) == name
	if keepsName && analysis.IsAnonymousFunction(&facts.Tree, p.node().B) {
		before, after = nameKeeper(name)
	}
	p.enclose(value.Start, value.End, openStrictValue+before, after+closeStrictValue)
}

func (p *partPrinter) writeExpression() {
	switch {
	case p.hasOwnIIFE():
		p.writeText(`(function () { "use strict"; (`, "); })()", noRef)
	case p.statement.Form == layout.Parenthesized:
		p.writeText("(", ")", noRef)
	default:
		p.writeText("", "", noRef)
	}
}

// writeValue writes a wrapper's argument or a default export, which had no "=" in the source.
func (p *partPrinter) writeValue() {
	if p.statement.Form != layout.Assigned {
		p.writeExpression()
		return
	}
	before, after := "", ""
	switch binding := p.code.Binding(p.statement.Target); {
	case !analysis.IsAnonymousFunction(&p.module.Facts.Tree, p.part.Node):
	case binding.Name != analysis.DefaultName:
		before, after = "(0, ", ")" // it must not take the variable's name
	case p.code.NameIsObservable(binding):
		before, after = nameKeeper(analysis.DefaultName)
	}
	p.writeAssignment(before, after, noRef)
}

func (p *partPrinter) writeFunctionOrClass() {
	facts := p.module.Facts
	ownName := p.part.Refs.From // the reference that is the name in the declaration, or stands in its place
	if p.node().A != 0 {
		ownName = int32(facts.Tree.At(p.node().A).A)
	}
	switch {
	case p.statement.Form == layout.AssignedAnonymous:
		before, after := nameKeeper(facts.Bindings[p.part.Binding].Name)
		p.remove(facts.Refs[ownName].Start, facts.Refs[ownName].End)
		p.surround(p.part.Start, p.part.End, before, after)
		p.writeAssignment("", "", ownName)
	case p.statement.Form == layout.Assigned:
		p.writeAssignment("", "", ownName)
	case p.part.Kind == analysis.PartClass: // it has kept its name
		p.writeText("", "", ownName)
	default: // a function whose name is not observable may have a new one
		p.writeText("", "", noRef)
	}
}

// writeAssignment writes the part as the value of its statement's target.
func (p *partPrinter) writeAssignment(before, after string, skip int32) {
	p.write(p.name(p.statement.Target), " = ")
	if p.hasOwnIIFE() && p.part.Kind != analysis.PartClass { // a class is strict by itself
		before, after = openStrictValue+before, after+closeStrictValue
	}
	p.writeText(before, after, skip)
}

// writeCompound writes any other statement.
func (p *partPrinter) writeCompound() {
	if p.statement.Form == layout.WithoutVar {
		for _, keyword := range p.module.Facts.VarKeywords[p.part.VarKeywords.From:p.part.VarKeywords.To] {
			text := ""
			if keyword.BeforePattern {
				text = "0,"
			}
			p.replace(keyword.Start, keyword.End, text, remap.Generated)
		}
	}
	if p.hasOwnIIFE() {
		p.writeText(`(function () { "use strict"; `, "\n})()", noRef)
	} else {
		p.writeText("", "", noRef)
	}
}
