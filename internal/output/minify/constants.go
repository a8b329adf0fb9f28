package minify

import (
	"math"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// constants has, by variable, the literal that takes its place, if any:
//
//	const STALE = 1
//	function isStale(node) { return node.state === STALE }
//
// esbuild does that only for those at the very start of a scope, and cannot see from one run to the next.
type constants []*literal

// chooseConstants looks at the variables of the host.
func chooseConstants(o *outline, standings []standing) constants {
	c := make(constants, len(standings))
	for i := range o.literals {
		if id := o.literals[i].variable; !standings[id].isReplaceable {
			c[id] = &o.literals[i]
		}
	}
	c.ruleOutEarlyReads(o)
	c.ruleOutOtherUses(o)
	return c
}

// ruleOutEarlyReads keeps a variable that could be read before it is set. Code can run no earlier than
// where it stands, but for a function declaration, which can as soon as any such code mentions it.
func (c constants) ruleOutEarlyReads(o *outline) {
	waiting := make([][]syntax.Span, len(c)) // by variable: its function declarations
	var exports, others []syntax.Span
	for _, s := range o.statements {
		switch {
		case s.runsAnyTime:
			exports = append(exports, s.Span)
		case s.function != bind.Global:
			waiting[s.function] = append(waiting[s.function], s.Span)
		default:
			others = append(others, s.Span)
		}
	}
	var pending []syntax.Span
	read := func(m mention, time int32) {
		id := m.variable
		if m.role != bind.Declares && c[id] != nil && time < c[id].end {
			c[id] = nil
		}
		pending, waiting[id] = append(pending, waiting[id]...), nil
	}
	for i, span := range append(exports, others...) {
		for _, m := range o.mentionsIn(span) {
			time := m.at
			if i < len(exports) {
				time = math.MinInt32
			}
			for read(m, time); len(pending) > 0; {
				function := pending[len(pending)-1]
				pending = pending[:len(pending)-1]
				for _, inner := range o.mentionsIn(function) {
					read(inner, time)
				}
			}
		}
	}
}

// ruleOutOtherUses keeps a variable that is more than read, or that is shorter than its copies would be.
func (c constants) ruleOutOtherUses(o *outline) {
	reads := make([]int, len(c))
	for _, m := range o.mentions {
		if m.needsVariable {
			c[m.variable] = nil
		}
		if m.role == bind.Reads {
			reads[m.variable]++
		}
	}
	for id, value := range c {
		if value == nil {
			continue
		}
		const name, declarator = 2, 4 // the usual lengths of a name, and of ab=,
		size := len(value.text)
		if value.text == "true" || value.text == "false" {
			size = len("!0")
		}
		if (size-name)*reads[id] > size+declarator {
			c[id] = nil
		}
	}
}

// removeDeclarations takes those of the inlined variables out of a list of statements.
func (g *guarder) removeDeclarations(statements syntax.Ref) {
	for r := statements; r != 0; r = g.tree.At(r).Next {
		if n := g.tree.At(r); n.Kind == syntax.VarDecl {
			g.removeDeclarators(n)
		}
	}
}

func (g *guarder) removeDeclarators(declaration *syntax.Node) {
	var kept, firstGone, last *syntax.Node
	for d := declaration.A; d != 0; d = last.Next {
		last = g.tree.At(d)
		switch isGone := g.standings[g.table.VariableOf(last.A)].literal != ""; {
		case isGone && firstGone == nil:
			firstGone = last
		case !isGone && firstGone != nil:
			g.replace(firstGone.Start, last.Start, "")
			fallthrough
		case !isGone:
			kept, firstGone = last, nil
		}
	}
	switch {
	case kept == nil:
		g.replace(declaration.Start, declaration.End, ";")
	case firstGone != nil:
		g.replace(kept.End, last.End, ";")
	}
}
