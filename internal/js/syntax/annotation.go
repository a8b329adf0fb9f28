package syntax

import "strings"

// An annotation is a comment that promises that a call has no effect: __PURE__ for the call after
// it, and __NO_SIDE_EFFECTS__ for every call of the function after it. Both set the Pure flag.

// annotationIn returns the mark that a comment's text gives to the next token, if any.
func (p *Parser) annotationIn(text string) marks {
	switch {
	case p.options.IgnoreAnnotations || strings.IndexByte(text, '_') < 0:
		return 0
	case isPureAnnotation(text):
		return afterPure
	case hasNoSideEffectsLine(text):
		return afterNoSideEffects
	}
	return 0
}

// isPureAnnotation does not accept prose that only mentions the annotation.
func isPureAnnotation(text string) bool {
	if len(text) > 32 || !strings.Contains(text, "__PURE__") {
		return false
	}
	text = strings.Trim(text, " \t\r\n*")
	return text == "#__PURE__" || text == "@__PURE__"
}

// hasNoSideEffectsLine finds the annotation on a line of its own, as among the tags of a JSDoc comment.
func hasNoSideEffectsLine(text string) bool {
	const word = "__NO_SIDE_EFFECTS__"
	if !strings.Contains(text, word) {
		return false
	}
	for line := range strings.Lines(text) {
		line = strings.Trim(line, " \t\r\n*!")
		if line == "#"+word || line == "@"+word {
			return true
		}
	}
	return false
}

func (t *token) isAnnotated(annotation marks) bool { return t.marks&annotation != 0 }

// markPure gives an annotation to the last call of the chain after it, as minifiers do.
func (p *Parser) markPure(r Ref) {
	n := &p.nodes[p.unparen(r)]
	if n.Kind == Chain {
		n = &p.nodes[n.A]
	}
	if n.Kind == Call || n.Kind == New {
		n.Flags |= Pure
	}
}

// annotatedValue parses the value of a variable or of "export default".
func (p *Parser) annotatedValue(in inRule) Ref {
	annotated := p.tok.isAnnotated(afterNoSideEffects)
	value := p.assignment(in)
	if annotated {
		p.markFunction(value)
	}
	return value
}

// markFunction gives an annotation to the function that r is, declares or exports.
func (p *Parser) markFunction(r Ref) {
	switch n := &p.nodes[r]; n.Kind {
	case Func, FuncDecl, Arrow:
		n.Flags |= Pure
	case Paren, ExportDecl, ExportDefault:
		p.markFunction(n.A)
	case VarDecl:
		if n.Op == OpConst {
			p.markFunction(p.nodes[n.A].B)
		}
	}
}
