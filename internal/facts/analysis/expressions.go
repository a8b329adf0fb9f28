package analysis

import (
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/packflat/packflat/internal/js/strict"
	"github.com/packflat/packflat/internal/js/syntax"
)

// maxSteps is the longest path that a reference records.
const maxSteps = 8

// expression walks r, whose value is put to the given use.
func (w *walker) expression(r syntax.Ref, use Use) {
	n := &w.nodes[r]
	w.expressions++
	switch n.Kind {
	case syntax.Ident, syntax.Member, syntax.Index, syntax.This, syntax.ImportMeta:
		w.path(r, use, 0)
	case syntax.String, syntax.Number:
		w.references.literal(r)
	case syntax.Call:
		if w.isRequireCall(n) && !use.Writes() {
			w.path(r, use, 0)
		} else {
			w.call(r)
		}
	case syntax.New:
		w.callee(r, UseValue)
		w.list(n.B, UseValue)
		w.parts.noteObservable(n.Start)
	case syntax.Paren:
		w.expression(n.A, use)
	case syntax.Func, syntax.Arrow, syntax.FuncDecl: // the declarations come from export default
		w.function(r)
	case syntax.Class, syntax.ClassDecl:
		w.class(r)
	case syntax.Assign:
		w.assignment(n)
	case syntax.Update:
		w.target(n.A, UseUpdate, 0, 0)
		w.parts.noteObservable(n.Start)
	case syntax.Unary:
		w.unary(r)
	case syntax.Binary:
		w.binary(n)
	case syntax.Logical:
		w.logical(r, use)
	case syntax.Conditional:
		w.conditional(n, use)
	case syntax.Sequence:
		last := n.A
		for ; w.nodes[last].Next != 0; last = w.nodes[last].Next {
			w.partly(last, needsNothing)
		}
		w.expression(last, passedOn(use))
	case syntax.Object:
		w.object(n)
	case syntax.Array:
		w.list(n.A, UseValue)
	case syntax.Template:
		for item := n.A; item != 0; item = w.nodes[item].Next {
			w.expression(item, UseValue)
			w.parts.noteObservable(w.nodes[item].Start) // its toString runs
		}
	case syntax.TaggedTemplate:
		w.callee(r, UseCall)
		w.list(w.nodes[n.B].A, UseValue)
		w.parts.noteObservable(n.Start)
	case syntax.Chain:
		if use == UseDelete {
			w.parts.modeMatters()
		}
		condition := w.at.condition // which a ?. inside it changes
		first, startsStatement := w.branches.mark(), n.Start == w.at.statementStart
		w.expression(n.A, use)
		w.branches.addChain(r, first, use, startsStatement)
		w.at.condition = condition
	case syntax.Spread, syntax.Yield, syntax.Await, syntax.ImportCall:
		switch n.Kind {
		case syntax.Await:
			w.await(n)
			w.references.noteHandledImport(n)
		case syntax.ImportCall:
			w.references.dynamicImport(n)
		}
		w.list(n.A, UseValue)
		w.list(n.B, UseValue)
		w.parts.noteObservable(n.Start)
	case syntax.NewTarget:
		if w.at.receiver == 0 {
			w.assumed.needWrapping(Scoped, "new-target", n.Start)
		}
	case syntax.Super:
		w.parts.modeMatters() // super.f() passes this
		function := &w.facts.Functions[w.at.receiver]
		function.UsesThis, function.KeepsThis, function.UsesSuper = true, true, true
	}
}

// list walks a list of expressions, or one that may be missing.
func (w *walker) list(r syntax.Ref, use Use) {
	for ; r != 0; r = w.nodes[r].Next {
		w.expression(r, use)
	}
}

// path walks a name, this, a require call or a property access.
func (w *walker) path(r syntax.Ref, use Use, flags RefFlags) {
	var buffer [maxSteps]syntax.Ref
	first, root, optional := maxSteps, r, false
	for ; first > 0 && w.isStep(&w.nodes[root]); root = w.nodes[root].A {
		first--
		buffer[first] = root
		optional = optional || w.nodes[root].Flags&syntax.Optional != 0
	}
	a := &access{root, buffer[first:], use, flags}
	outer := &w.nodes[r]
	if outer.Kind == syntax.Member || outer.Kind == syntax.Index {
		w.references.property(outer, use)
	}
	for i := 0; i < len(a.steps)-1; i++ {
		w.references.property(&w.nodes[a.steps[i]], UseValue)
	}

	unobservableSteps := 0
	switch n := &w.nodes[root]; {
	case n.Kind == syntax.Ident:
		unobservableSteps = w.references.name(a)
	case n.Kind == syntax.This:
		w.references.this(a)
	case n.Kind == syntax.ImportMeta:
		w.references.importMeta(a)
	case w.isRequireCall(n):
		if !w.assumed.keepsModule { // the call stays, with its argument
			w.references.literal(w.constantArgument(n))
		}
		w.references.requireCall(a)
	case n.Kind == syntax.Index && !w.isStep(n):
		itemUse := UseValue // by the step that follows
		if root == r {
			itemUse = use
		}
		w.index(n, itemUse)
	case n.Kind == syntax.Member && n.Flags&syntax.Private != 0:
		w.expression(n.A, UseValue)
		w.parts.noteObservable(n.Start)
		optional = optional || n.Flags&syntax.Optional != 0
	default:
		w.expression(root, UseValue)
	}
	if use == UseWrite {
		unobservableSteps++ // the last key is written, and only after the value has been evaluated
	}
	if len(a.steps) > unobservableSteps {
		w.parts.noteObservable(outer.Start)
	}
	if optional {
		w.at.mayNotRun("optional-chain") // until the Chain around it ends
	}
}

// index walks a[b] where b is not a constant string.
func (w *walker) index(n *syntax.Node, use Use) {
	if use != UseCall && w.isNumeric(n.B) {
		w.references.itemOf = n.A
	}
	if index, ok := w.forwarding.argumentIndex(n); ok && index < firstTableArgument {
		w.assumed.needWrapping(Sealed, "arguments", n.Start) // it is require, module or exports
	} else {
		w.expression(n.A, UseValue)
	}
	if n.Flags&syntax.Optional != 0 {
		w.at.mayNotRun("optional-chain")
	}
	w.expression(n.B, UseValue)
	if use != UseWrite || w.nodes[n.B].Kind != syntax.Number {
		w.parts.noteObservable(n.Start)
	}
}

func (w *walker) object(n *syntax.Node) {
	if !w.isStrict(w.at.scope) && w.repeatsKey(n) {
		w.parts.modeMatters()
	}
	for p := n.A; p != 0; p = w.nodes[p].Next {
		property := &w.nodes[p]
		if property.Kind == syntax.Spread {
			w.expression(p, UseValue)
			continue
		}
		outer := w.enterProperty(p)
		w.key(property.A)
		if property.Flags&syntax.Shorthand != 0 {
			w.path(property.B, UseValue, Shorthand)
		} else {
			w.expression(property.B, UseValue)
		}
		w.leaveProperty(outer)
	}
}

// repeatsKey matches { a: 1, "a": 2 }, which an ES5 engine refuses in strict code.
func (w *walker) repeatsKey(object *syntax.Node) bool {
	w.keys = w.keys[:0]
	for p := object.A; p != 0; p = w.nodes[p].Next {
		property := &w.nodes[p]
		if property.Kind != syntax.Property || property.Op != syntax.OpNone {
			continue
		}
		if key := w.nodes[property.A].Kind; key == syntax.Key || key == syntax.String {
			w.keys = append(w.keys, xxhash.Sum64String(w.tree.ExportName(property.A)))
		} else if key == syntax.Number {
			w.keys = append(w.keys, xxhash.Sum64String(w.tree.Text(property.A)))
		}
	}
	slices.Sort(w.keys)
	return len(slices.Compact(w.keys)) < len(w.keys)
}

// enterProperty starts the unit of a property, if it has one. It returns the unit to go back to.
func (w *walker) enterProperty(r syntax.Ref) (outer int32) {
	outer = w.at.unit
	if own := w.notes[r].index; own != 0 {
		unit := &w.facts.Units[own]
		w.at.unit, unit.Refs, unit.Branches = own, startOf(w.facts.Refs), startOf(w.facts.Branches)
	}
	return outer
}

func (w *walker) leaveProperty(outer int32) {
	if w.at.unit != outer {
		w.facts.Units[w.at.unit].end(w.facts)
		w.at.unit = outer
	}
}

func (w *walker) key(r syntax.Ref) {
	switch n := &w.nodes[r]; n.Kind {
	case syntax.ComputedKey:
		w.expression(n.A, UseValue)
		w.parts.noteObservable(n.Start)
	case syntax.String, syntax.Number:
		w.references.literal(r)
	}
}

func (w *walker) assignment(n *syntax.Node) {
	target := w.unparen(n.A)
	switch {
	case n.Op == syntax.OpAnd || n.Op == syntax.OpOr || n.Op == syntax.OpNullish:
		w.target(n.A, UseUpdate, 0, n.B)
		condition := w.at.mayNotRun("branch")
		w.expression(n.B, UseValue)
		w.at.condition = condition
	case n.Op != syntax.OpNone:
		w.target(n.A, UseUpdate, 0, 0)
		w.parts.noteObservable(n.Start)
		w.expression(n.B, UseValue)
	case target.Kind == syntax.ArrayPattern || target.Kind == syntax.ObjectPattern:
		w.expression(n.B, UseValue)
		w.target(n.A, UseWrite, 0, 0)
	default:
		w.target(n.A, UseWrite, 0, n.B)
		w.expression(n.B, UseValue)
		if ref := w.references.of(w.tree.Unparen(n.A)); ref != nil && ref.Steps == 0 {
			ref.Time = w.parts.tick() // the write follows its value
		}
	}
	w.parts.noteObservable(n.Start)
}

// target walks what a declaration or assignment writes to. value is the expression that is assigned, or 0.
func (w *walker) target(r syntax.Ref, use Use, flags RefFlags, value syntax.Ref) {
	inner := w.tree.Unparen(r)
	switch n := &w.nodes[inner]; n.Kind {
	case syntax.Ident, syntax.Member, syntax.Index:
		w.path(inner, use, flags)
		if value != 0 {
			w.references.assignedValue(r, value)
		}
	case syntax.Default:
		condition := w.at.mayNotRun("default-value")
		w.expression(n.B, UseValue)
		w.at.condition = condition
		w.target(n.A, use, flags, n.B)
	case syntax.Rest:
		w.target(n.A, use, flags, 0)
	case syntax.ArrayPattern, syntax.ObjectPattern:
		w.parts.noteObservable(n.Start)
		for item := n.A; item != 0; item = w.nodes[item].Next {
			w.target(item, use, flags&^Shorthand, 0)
		}
	case syntax.Property:
		outer := w.enterProperty(inner)
		w.key(n.A)
		if n.Flags&syntax.Shorthand != 0 {
			flags |= Shorthand
		}
		w.target(n.B, use, flags, 0)
		w.leaveProperty(outer)
	case syntax.Call: // f() = 1 throws only when it runs, in sloppy code
		w.parts.modeMatters()
		w.toStrict.Report(n.Start, strict.AssignedCall)
		w.call(inner)
	}
}
