package interp

import (
	"math"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// A self-replacing function picks its implementation when it is called, assigns that to its own variable, and
// then calls it:
//
//	function kindOf(x) { kindOf = typeof Symbol === 'function' ? function (x) {...} : function (x) {...}; return kindOf(x) }
//
// If that counted as a write, one live call would keep every other call. But calling the implementation is the
// same as calling the function if the pick depends on nothing in the bundle, and the implementation has no
// state, reads only the arguments that are passed on, and gets the same properties. Only identity tells them
// apart.
//
// So the model ignores the assignment, and one object represents the function and its implementations. The
// interpreter bails out on whatever could tell them apart. If live code could, package shake keeps all
// callers.

// allArguments is the count of arguments that f.apply(this, arguments) passes on.
const allArguments = math.MaxInt

// mustNotSelfReplace is called before a use that could tell a self-replacing function from its implementation.
func mustNotSelfReplace(o *model.Object) {
	bailOutIf(o != nil && o.IsSelfReplacing(), "looks at a function that replaces itself")
}

// implementationOf returns the implementation of a self-replacing function, or nil for any other.
func (c *calls) implementationOf(function *model.Object) *model.Object {
	code := function.Code
	if code.Scope != nil || function.Escaped() {
		return nil
	}
	if code.SelfReplacing == nil {
		code.SelfReplacing = c.findImplementation(function)
	}
	if code.SelfReplacing == nil {
		return nil
	}
	c.count++
	c.tx.dependOnCode(code)
	if callers := code.SelfReplacing.Callers; len(callers) == 0 || callers[len(callers)-1] != c.tx.unit {
		code.SelfReplacing.Callers = append(callers, c.tx.unit)
	}
	return code.SelfReplacing.Implementation
}

func (c *calls) findImplementation(function *model.Object) *model.SelfReplacing {
	e := newEvaluator(c.realm, function.Code.Module, nil)
	// The first call that stays in the output may come at any time.
	defer func(now *patches.Set) { c.objects.patches = now }(c.objects.patches)
	c.objects.patches = c.changes
	shape := selfReplacer{e: &e, function: function}
	if !shape.matches() {
		return nil
	}
	var implementation *model.Object
	logged, calls := len(c.tx.undoLog), c.count
	e.tryTo(func() {
		c.engine.depth++
		c.engine.assumesLatest, c.engine.wasTested = true, false
		choose := func() *model.Object {
			shape.runSetup()
			chosen := shape.variables[0].Value.Object
			isSound := c.count == calls && shape.isEquivalent(chosen) && shape.storedOnly(chosen, c.tx.undoLog[logged:])
			bailOutIf(!isSound, "")
			return chosen
		}
		// A call through an old copy chooses again, and must not choose otherwise: f = f.length ? a : b.
		first, second := choose(), choose()
		if isSameCode(first, second) && (!c.engine.wasTested || shape.choosesPonyfill(first)) {
			implementation = first
		}
		bailOut("") // to undo the writes
	})
	if implementation == nil {
		return nil
	}
	if !implementation.IsStandard() {
		implementation.Unit = function.Code.Unit // its text is there
	}
	c.engine.reliesOnHost = true
	for _, variable := range shape.variables {
		variable.SelfReplaced = true
	}
	return &model.SelfReplacing{Implementation: implementation}
}

// isSameCode reports whether two implementations do the same.
func isSameCode(a, b *model.Object) bool {
	if a.Code != nil && b.Code != nil {
		return a.Code.Node == b.Code.Node
	}
	return unbound(a) == unbound(b)
}

// unbound returns the target of f.bind(), and any other function as it is.
func unbound(function *model.Object) *model.Object {
	if function.Class == model.BoundFunction && len(function.Items) == 2 {
		return function.Items[0].Object
	}
	return function
}

// selfReplacer checks that a function does nothing but choose its implementation and pass the call on.
type selfReplacer struct {
	e        *evaluator
	function *model.Object

	// The setup is the statements before the last, and the operands of the last before tailCall.
	last, tailCall syntax.Ref
	passed         int               // how many arguments are passed on
	variables      []*model.Location // all that it mentions. The first is the one that it calls
}

func (s *selfReplacer) matches() bool {
	tree, n := s.e.tree, s.function.Code.Node
	s.e.module.MarkInspected(n)
	body := tree.At(n.C)
	if body.Kind != syntax.Block || n.Flags&syntax.SimpleParams == 0 {
		return false
	}
	s.last = s.lastOf(body.A)
	if tree.At(s.last).Kind != syntax.Return {
		return false
	}
	s.tailCall = s.lastOf(s.operands())
	if !s.passesArguments(tree.At(s.tailCall)) {
		return false
	}
	isSetup := true
	s.eachSetupNode(func(r syntax.Ref) { isSetup = isSetup && s.onlyChooses(r) })
	return isSetup
}

func (s *selfReplacer) lastOf(list syntax.Ref) syntax.Ref {
	for s.e.tree.At(list).Next != 0 {
		s.e.tx.spend(1)
		list = s.e.tree.At(list).Next
	}
	return list
}

// operands returns the list of expressions that the last statement evaluates.
func (s *selfReplacer) operands() syntax.Ref {
	value := s.e.tree.Unparen(s.e.tree.At(s.last).A)
	if n := s.e.tree.At(value); n.Kind == syntax.Sequence {
		return n.A
	}
	return value
}

func (s *selfReplacer) eachSetupNode(visit func(syntax.Ref)) {
	tree := s.e.tree
	for r := tree.At(s.function.Code.Node.C).A; r != s.last; r = tree.At(r).Next {
		visit(r)
	}
	for r := s.operands(); r != s.tailCall; r = tree.At(r).Next {
		visit(r)
	}
}

// passesArguments matches f(a, b) with the function's own parameters, and f.apply(this, arguments).
func (s *selfReplacer) passesArguments(call *syntax.Node) bool {
	tree, facts := s.e.tree, s.e.module.Facts
	if call.Kind != syntax.Call || tree.At(call.A).Kind != analysis.NodeRef {
		return false
	}
	callee := &facts.Refs[tree.At(call.A).A]
	if path := facts.Path(callee); len(path) > 0 {
		receiver := tree.At(call.B)
		list := tree.At(receiver.Next)
		isApply := len(path) == 1 && path[0].Key == "apply" && InheritsStandard(s.function, "apply", s.e.objects.patches)
		s.passed = allArguments
		passesAll := (receiver.Kind == syntax.This || receiver.Kind == syntax.Null) && list.Kind == analysis.NodeArguments && list.Next == 0
		return isApply && passesAll && s.mentions(callee)
	}
	parameter, argument := s.function.Code.Node.B, call.B
	for ; parameter != 0; parameter, argument = tree.At(parameter).Next, tree.At(argument).Next {
		if tree.At(argument).Kind != syntax.Ident || tree.At(argument).A != tree.At(parameter).A {
			return false
		}
		s.passed++
	}
	// One without arguments would be a test of the engine, whose result differs from one to the next.
	return argument == 0 && s.passed > 0 && s.mentions(callee)
}

// mentions adds the variable of a reference, which has to hold the function.
func (s *selfReplacer) mentions(ref *analysis.Ref) bool {
	variable := s.e.program.Root(s.e.module, ref)
	s.variables = append(s.variables, variable)
	return variable != nil && !variable.Volatile && variable.Value.Object == s.function
}

// onlyChooses reports whether code has no variables but those that hold the function, and makes only
// functions that could be its implementation.
func (s *selfReplacer) onlyChooses(r syntax.Ref) bool {
	switch n := s.e.tree.At(r); n.Kind {
	case syntax.Ident, syntax.This, analysis.NodeArguments, syntax.Return, syntax.Class, syntax.FuncDecl, syntax.Arrow:
		return false
	case analysis.NodeRef:
		return s.mentions(&s.e.module.Facts.Refs[n.A])
	case syntax.Func:
		facts := &s.e.module.Facts.Functions[n.Name]
		seesNoMore := s.passed == allArguments || !facts.UsesArguments && n.Flags&syntax.SimpleParams != 0 && int(facts.Length) <= s.passed
		return seesNoMore && !facts.UsesThis && facts.Self == 0 && s.isSelfContained(r)
	}
	return everyChild(s.e, r, s.onlyChooses)
}

// isSelfContained reports whether code mentions no variable from outside the implementation that it is in.
func (s *selfReplacer) isSelfContained(r syntax.Ref) bool {
	switch n := s.e.tree.At(r); n.Kind {
	case analysis.NodeRef, syntax.NewTarget:
		return false
	case syntax.Ident:
		local := &s.e.module.Facts.Locals[n.A]
		return local.Owner != int32(s.function.Code.Node.Name)
	case syntax.Func, syntax.FuncDecl, syntax.Arrow:
		if n.C == 0 { // its text was not kept
			return false
		}
	}
	return everyChild(s.e, r, s.isSelfContained)
}

func (s *selfReplacer) runSetup() {
	s.eachSetupNode(func(r syntax.Ref) {
		if s.e.tree.At(r).Start < s.e.tree.At(s.last).Start {
			statements{s.e}.run(r)
		} else {
			s.e.eval(r)
		}
	})
}

// isEquivalent reports whether the function behaves like the implementation that it has chosen.
func (s *selfReplacer) isEquivalent(chosen *model.Object) bool {
	if chosen == nil || chosen == s.function || !chosen.Class.Callable() || chosen.Proto != s.function.Proto {
		return false
	}
	if target := unbound(chosen); target.Code == nil {
		seesNoMore := target.IsStandard() && standardOf(target).arguments > 0 && standardOf(target).arguments <= s.passed
		if !seesNoMore {
			return false
		}
	}
	return hasPropertiesOf(chosen, s.function) && hasPropertiesOf(s.function, chosen)
}

// hasPropertiesOf reports whether a has the constants of b, and refers to itself where b does.
func hasPropertiesOf(a, b *model.Object) bool {
	for _, theirs := range b.Properties {
		if !theirs.Exists() && !theirs.Volatile {
			continue
		}
		ours := a.Own(theirs.Key)
		if ours == nil || theirs.Volatile || theirs.MayNotExist || ours.Attributes != theirs.Attributes {
			return false
		}
		sameConstant := ours.Value.Kind == model.Constant && model.Same(ours.Value, theirs.Value)
		if !sameConstant && (ours.Value.Object != a || theirs.Value.Object != b) {
			return false
		}
	}
	return !b.Escaped() && b.Shape == nil
}

// storedOnly reports whether the setup has written nothing but its variables, and left chosen in them all.
func (s *selfReplacer) storedOnly(chosen *model.Object, writes []undo) bool {
	return !slices.ContainsFunc(writes, func(u undo) bool { return u.location.Symbol == 0 }) &&
		!slices.ContainsFunc(s.variables, func(l *model.Location) bool { return l.Value.Object != chosen })
}
