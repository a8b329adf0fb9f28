package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file finds the sites that are optional: the code expects that their module may be missing.

// try walks a try statement. Only a catch clause makes what it requires optional.
func (w *walker) try(n *syntax.Node) {
	outer := w.at.catches
	w.at.mayNotRun("try")
	w.at.catches = outer || n.B != 0
	w.statement(n.A)
	w.at.catches = outer
	w.statement(n.B)
	w.statement(n.C)
}

// noteHandledImport looks at an await or a call, before its operands are walked, for these:
//
//	try { await import('a') } catch {}
//	import('a').then(use).catch(ignore)
//	import('a').then(use, ignore)
func (rs *references) noteHandledImport(n *syntax.Node) {
	method := rs.promiseMethod(n)
	handles := method == "catch" || method == "then" && rs.nodes[n.B].Next != 0
	if !handles && (n.Kind != syntax.Await || !rs.at.catches) {
		return
	}
	if n.Kind == syntax.Await {
		n = rs.unparen(n.A)
	}
	for links := 0; rs.promiseMethod(n) != "" && links < maxSteps; links++ {
		n = rs.unparen(rs.nodes[n.A].A)
	}
	rs.handled = syntax.Span{Start: n.Start, End: n.End} // which may also be Promise.all([...])
}

// promiseMethod returns the name of the method if n calls then, catch or finally.
func (c *code) promiseMethod(n *syntax.Node) string {
	if n.Kind != syntax.Call || c.nodes[n.A].Kind != syntax.Member {
		return ""
	}
	switch name := c.nameOf(&c.nodes[n.A]); name {
	case "then", "catch", "finally":
		return name
	}
	return ""
}

// noteProbe records try { require.resolve('a') } catch {}, by which code asks whether a module is there.
func (rs *references) noteProbe(call *syntax.Node) {
	callee, argument := &rs.nodes[call.A], rs.constantArgument(call)
	isResolve := callee.Kind == syntax.Member && rs.variableOf(callee.A) == bind.Require && rs.nameOf(callee) == "resolve"
	if rs.at.catches && isResolve && argument != 0 && rs.nodes[argument].Kind != syntax.Number {
		rs.facts.Probes = append(rs.facts.Probes, Probe{rs.specifier(argument), syntax.Span{Start: rs.nodes[callee.A].End, End: callee.End}})
	}
}
