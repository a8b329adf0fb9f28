package interp

import (
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

const maxIterations = 400

// statements runs statements with an evaluator.
type statements struct{ e *evaluator }

// completion is how a statement has ended.
type completion struct {
	kind  completionKind
	value model.Value
}

type completionKind uint8

const (
	normal completionKind = iota
	continued
	broke
	returned
	mayHaveReturned // under a test that is not decided; see uncertain.go
)

func (c completion) endsLoop() bool { return c.kind != normal && c.kind != continued }

// afterLoop returns the completion of a loop whose body has last ended with c.
func (c completion) afterLoop() completion {
	bailOutIf(c.kind == mayHaveReturned, leavesUncertainly)
	if c.kind == returned {
		return c
	}
	return completion{}
}

func (s statements) list(first syntax.Ref) completion {
	for r := first; r != 0; r = s.e.tree.At(r).Next {
		switch c := s.run(r); c.kind {
		case normal:
		case mayHaveReturned:
			return s.afterUncertainReturn(s.e.tree.At(r).Next)
		default:
			return c
		}
	}
	return completion{}
}

func (s statements) run(r syntax.Ref) completion {
	e := s.e
	if r == 0 {
		return completion{}
	}
	n := e.tree.At(r)
	e.at(n)
	e.tx.spend(1)
	switch n.Kind {
	case syntax.Empty, syntax.Directive:
	case syntax.FuncDecl:
		bailOutIf(e.engine.depth == 0, unknownSyntax) // in a block of the top level; a call has made its own
	case syntax.ExprStmt:
		e.condition(n.A)
	case syntax.VarDecl:
		for d := n.A; d != 0; d = e.tree.At(d).Next {
			s.declarator(e.tree.At(d), n.Op)
		}
	case syntax.ClassDecl:
		patterns{e, true}.bind(n.A, e.class(n))
	case syntax.Return:
		if n.A == 0 {
			return completion{kind: returned}
		}
		return completion{returned, e.eval(n.A)}
	case syntax.If:
		return s.ifStatement(n)
	case syntax.Block:
		return s.block(n)
	case syntax.Try:
		bailOutIf(n.C != 0, unknownSyntax)
		if v, isSure := s.returnsWithoutThrowing(e.tree.At(n.A)); isSure {
			return completion{returned, v}
		}
		// The block does not throw here, but may do so anywhere in an engine that lacks a built-in.
		return s.either(func() completion { return s.run(n.A) }, func() completion { return s.catchClause(e.tree.At(n.B)) })
	case syntax.Switch:
		return s.switchStatement(n)
	case syntax.For, syntax.While:
		return s.loop(n)
	case syntax.ForIn, syntax.ForOf:
		return s.each(n)
	case syntax.Break:
		bailOutIf(n.Name != syntax.NoName, unknownSyntax)
		return completion{kind: broke}
	case syntax.Continue:
		bailOutIf(n.Name != syntax.NoName, unknownSyntax)
		return completion{kind: continued}
	case syntax.Throw:
		bailOut("throws")
	default:
		bailOut(unknownSyntax)
	}
	return completion{}
}

func (s statements) declarator(d *syntax.Node, keyword syntax.Op) {
	bailOutIf(keyword > syntax.OpConst, unknownSyntax) // using
	s.e.tx.spend(1)
	switch {
	case d.B != 0:
		patterns{s.e, true}.bind(d.A, s.e.eval(d.B))
	case keyword != syntax.OpVar:
		patterns{s.e, true}.bind(d.A, model.Undefined)
	}
}

func (s statements) block(n *syntax.Node) completion {
	outer := s.e.scope
	for r := n.A; r != 0; r = s.e.tree.At(r).Next {
		s.e.tx.spend(1)
		if d := s.e.tree.At(r); d.Kind == syntax.ClassDecl || d.Kind == syntax.VarDecl && d.Op != syntax.OpVar {
			s.e.openBlock()
			break
		}
	}
	c := s.list(n.A)
	s.e.scope = outer
	return c
}

func (s statements) ifStatement(n *syntax.Node) completion {
	switch test := s.e.condition(n.A); {
	case !s.e.engine.isUndecided(test):
		return s.run(branchFor(n, test))
	case s.e.prefersConstruct(n):
		return s.run(n.B)
	}
	branch := func(truth bool, r syntax.Ref) func() completion {
		return func() (c completion) {
			s.e.assuming(n.A, truth, func() { c = s.run(r) })
			return c
		}
	}
	return s.either(branch(true, n.B), branch(false, n.C))
}

func (s statements) catchClause(n *syntax.Node) completion {
	outer := s.e.scope
	s.e.openBlock()
	if n.A != 0 {
		patterns{s.e, true}.bind(n.A, model.Anything)
	}
	c := s.run(n.B)
	s.e.scope = outer
	return c
}

func (s statements) switchStatement(n *syntax.Node) (c completion) {
	e := s.e
	v, outer := e.eval(n.A), e.scope
	e.openBlock()
	var start syntax.Ref
	for r := n.B; r != 0; r = e.tree.At(r).Next {
		test := e.tree.At(r).A
		if test == 0 {
			start = r // unless a later case matches
			continue
		}
		matches := e.engine.truthy(equality(e.engine, syntax.OpStrictEq, v, e.eval(test)))
		if matches {
			start = r
			break
		}
	}
	for r := start; r != 0 && c.kind == normal; r = e.tree.At(r).Next {
		e.tx.spend(1)
		c = s.list(e.tree.At(r).B)
	}
	e.scope = outer
	bailOutIf(c.kind == mayHaveReturned, leavesUncertainly)
	if c.kind == broke {
		return completion{}
	}
	return c
}

// loop runs for (;;) and while.
func (s statements) loop(n *syntax.Node) (c completion) {
	e := s.e
	outer, inLetLoop := e.scope, e.inLetLoop
	test, update := n.A, syntax.Ref(0)
	if n.Kind == syntax.For {
		head := e.tree.At(n.A)
		test, update = head.B, head.C
		s.startLoop(head.A)
	}
	for round := 0; test == 0 || e.engine.truthy(e.eval(test)); round++ {
		bailOutIf(round > maxIterations, tooMuchWork)
		c = s.run(n.B)
		if c.endsLoop() {
			break
		}
		if update != 0 {
			e.eval(update)
		}
	}
	e.scope, e.inLetLoop = outer, inLetLoop
	return c.afterLoop()
}

func (s statements) startLoop(init syntax.Ref) {
	switch n := s.e.tree.At(init); n.Kind {
	case syntax.None:
	case syntax.VarDecl:
		s.e.openBlock()
		s.e.inLetLoop = s.e.inLetLoop || n.Op != syntax.OpVar
		s.run(init)
	default:
		s.e.eval(init)
	}
}

// each runs for-in and for-of.
func (s statements) each(n *syntax.Node) (c completion) {
	e := s.e
	bailOutIf(n.Flags&syntax.Async != 0, unknownSyntax)
	left, binder := n.A, patterns{e, false}
	if declaration := e.tree.At(n.A); declaration.Kind == syntax.VarDecl {
		declarator := e.tree.At(declaration.A)
		bailOutIf(declarator.B != 0 || declaration.Op > syntax.OpConst, unknownSyntax)
		left, binder.declares = declarator.A, true
	}
	items, beforeItem := s.itemsToVisit(n)
	outer := e.scope
	for i := 0; i < len(items) && !c.endsLoop(); i++ {
		beforeItem(i)
		e.openBlock()
		binder.bind(left, items[i])
		c = s.run(n.C)
		e.scope = outer
	}
	beforeItem(len(items))
	return c.afterLoop()
}

// itemsToVisit returns what a loop visits, and a check that the loop's body has not changed that.
func (s statements) itemsToVisit(loop *syntax.Node) (items []model.Value, beforeItem func(i int)) {
	over := s.e.eval(loop.B)
	s.e.at(loop)
	switch {
	case loop.Kind == syntax.ForOf:
		items = s.e.objects.iterate(over)
		check := s.e.objects.watchItems(over.Object, items)
		return items, func(int) { check() }
	case over.Nullish():
		return nil, func(int) {}
	}
	keys := s.e.objects.enumerate(asObject(over))
	return stringValues(keys), func(i int) {
		if i < len(keys) {
			mustStayEnumerable(over.Object, keys[i])
		}
	}
}
