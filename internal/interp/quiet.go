package interp

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/patches"
	builtins "github.com/packflat/packflat/internal/patches/standard"
	"github.com/packflat/packflat/internal/syntax"
)

// An expression is quiet if its text shows that it has no effect, whatever its variables hold:
//
//	const storage = typeof window === 'undefined' ? memory : browser
//
// If the interpreter gives up on a part that stores such a value, the value counts as unknown code
// and only the storing is run. So the part stays only if something reads what it has stored.

// storedValue returns the x of var a = x, a.b = x or export default x, or 0.
func storedValue(tree *syntax.Tree, part *analysis.Part) syntax.Ref {
	switch n := tree.At(part.Node); {
	case part.Kind == analysis.PartValue:
		return part.Node
	case part.Kind == analysis.PartDeclarator && part.Binding != 0:
		return n.B
	case part.Kind == analysis.PartExpression && n.Kind == syntax.Assign && n.Op == syntax.OpNone && tree.At(n.A).Kind == analysis.NodeRef:
		return n.B
	}
	return 0
}

// handOver lets a quiet expression run as unknown code.
func (e *evaluator) handOver(value *syntax.Node) model.Value {
	all, refs := e.module.Facts.Refs, e.part.Refs
	isOutside := func(i int32) bool { return all[i].Start < value.Start || all[i].Start >= value.End }
	e.journal.pay(int(refs.To-refs.From) / 8)
	for refs.From < refs.To && isOutside(refs.From) {
		refs.From++
	}
	for refs.From < refs.To && isOutside(refs.To-1) {
		refs.To--
	}
	for unit := e.part.Units.From; unit < e.part.Units.To; unit++ {
		e.journal.heap.Units[e.module.FirstUnit+unit].Inseparable = true
	}
	e.journal.announce() // it can read what the part overwrites later
	giveUpIf(!e.journal.outside.Call(e.module, refs, nil), "makes a function that may load a module")
	return model.Anything
}

// quietArguments evaluates those of an annotated call. One that cannot be run need not keep the call.
func (e *evaluator) quietArguments(first syntax.Ref) (values arguments) {
	check := quietCheck{e: e}
	isSpread := func(r syntax.Ref) bool { return e.tree.At(r).Kind == syntax.Spread }
	if e.part == nil || e.scope != nil || !check.all(first, func(r syntax.Ref) bool { return !isSpread(r) }) {
		return e.list(first)
	}
	for r := first; r != 0; r = e.tree.At(r).Next {
		var v model.Value
		switch {
		case !check.isQuiet(r):
			v = e.eval(r)
		case !e.tryTo(func() { v = e.eval(r) }):
			v = e.handOver(e.tree.At(r))
		}
		values = append(values, v)
	}
	return values
}

// quietCheck reads an expression of the top level.
type quietCheck struct {
	e *evaluator
	// present are the globals that a typeof around the expression has found.
	present []string
}

func (c quietCheck) isQuiet(r syntax.Ref) bool {
	tree := c.e.tree
	switch n := tree.At(r); n.Kind {
	case syntax.None, syntax.Hole, syntax.Null, syntax.True, syntax.False, syntax.Number, syntax.BigInt, syntax.String, syntax.RegExp,
		syntax.Func, syntax.Arrow, analysis.NodeData, analysis.NodeConstant:
		return true
	case syntax.Template:
		return n.A == 0
	case analysis.NodeRef:
		return c.isInitialised(&c.e.module.Facts.Refs[n.A])
	case analysis.NodeGlobal:
		name := tree.Names[n.Name]
		_, isModelled := globalObject.members[name]
		return c.isPlainGlobal(name) && (isModelled || slices.Contains(c.present, name))
	case syntax.Member:
		return c.isStandardMember(n)
	case syntax.New:
		return n.B == 0 && (c.isUnchangedGlobal(n.A, "TextEncoder") || c.isUnchangedGlobal(n.A, "TextDecoder"))
	case syntax.Paren, syntax.Array, syntax.Sequence:
		return c.all(n.A, c.isQuiet)
	case syntax.Object:
		return c.all(n.A, c.isQuietProperty)
	case syntax.Unary:
		return c.isQuietUnary(n)
	case syntax.Binary:
		return c.convertsNothing(n) && c.isQuiet(n.A) && c.isQuiet(n.B)
	case syntax.Logical:
		if n.Op == syntax.OpNullish {
			return c.isQuiet(n.A) && c.isQuiet(n.B)
		}
		return c.isQuiet(n.A) && c.where(n.A, n.Op == syntax.OpAnd).isQuiet(n.B)
	case syntax.Conditional:
		return c.isQuiet(n.A) && c.where(n.A, true).isQuiet(n.B) && c.where(n.A, false).isQuiet(n.C)
	}
	return false
}

func (c quietCheck) all(first syntax.Ref, test func(syntax.Ref) bool) bool {
	for r := first; r != 0; r = c.e.tree.At(r).Next {
		if !test(r) {
			return false
		}
	}
	return true
}

func (c quietCheck) isInitialised(ref *analysis.Ref) bool {
	if ref.Steps > 0 || ref.Binding == 0 {
		return false
	}
	variable := c.e.program.Root(c.e.module, ref)
	return variable != nil && variable.Exists()
}

// hostGlobals are those by which code tells what its host offers. Reading one has no effect in any, which
// is not so for localStorage: that may throw.
var hostGlobals = keySet(`globalThis window self global document navigator process Deno Bun require module exports define Buffer
	setTimeout clearTimeout setImmediate clearImmediate reportError
	queueMicrotask requestAnimationFrame MessageChannel MutationObserver performance TextEncoder TextDecoder URL
	atob btoa console crypto fetch structuredClone setInterval clearInterval cancelAnimationFrame requestIdleCallback
	addEventListener postMessage importScripts location history getComputedStyle matchMedia customElements
	AbortController AbortSignal Blob BroadcastChannel CSS CSSStyleSheet CustomEvent Document DOMException DOMParser Element Event
	EventTarget File FileList FileReader FormData Headers HTMLCanvasElement HTMLElement HTMLImageElement Image ImageBitmap ImageData
	IntersectionObserver Node OffscreenCanvas PointerEvent ReadableStream Request ResizeObserver Response ShadowRoot SVGElement
	SuppressedError TransformStream URLSearchParams WebAssembly WebSocket Window Worker WorkerGlobalScope WritableStream XMLHttpRequest`)

// unmodelledBuiltIns count as present in a stored value, since unused code need not throw for a missing one.
var unmodelledBuiltIns = strings.Fields(`AggregateError BigInt BigInt64Array BigUint64Array DataView FinalizationRegistry Intl WeakRef
	decodeURI decodeURIComponent encodeURI encodeURIComponent`)

func (c quietCheck) isPlainGlobal(name string) bool {
	_, isModelled := globalObject.members[name]
	isKnown := isModelled || hostGlobals[name] || analysis.IsStandardGlobal(name)
	return isKnown && !c.e.objects.patches.Intercepts(patches.Global, name)
}

func (c quietCheck) isUnchangedGlobal(r syntax.Ref, name string) bool {
	return isGlobal(c.e.tree, r, name) && !c.e.objects.patches.Changes(patches.Global, name)
}

// isStandardMember matches Symbol.asyncDispose or Object.hasOwn, which an engine has or lacks.
func (c quietCheck) isStandardMember(n *syntax.Node) bool {
	tree := c.e.tree
	holder := tree.At(n.A)
	if holder.Kind != analysis.NodeGlobal || n.Flags&syntax.Private != 0 {
		return false
	}
	name, key := tree.Names[holder.Name], tree.Names[n.Name]
	object := globalObject.members[name].Object
	if object == nil || functionKeys[key] && key != "prototype" || strings.HasPrefix(key, "_") {
		return false
	}
	if object == globalObject.object && !c.isPlainGlobal(key) { // globalThis.localStorage
		return false
	}
	return !c.e.objects.patches.Changes(patches.Global, name) && !changesAnywhere(c.e.objects.patches, object, key)
}

func (c quietCheck) isQuietProperty(r syntax.Ref) bool {
	n := c.e.tree.At(r)
	if n.Kind != syntax.Property {
		return false
	}
	key := c.e.tree.At(n.A)
	return (key.Kind != syntax.ComputedKey || c.isPrimitive(key.A)) && c.isQuiet(n.B)
}

// isPrimitive matches a quiet expression that becomes a key without any code being run.
func (c quietCheck) isPrimitive(r syntax.Ref) bool {
	switch n := c.e.tree.At(r); {
	case !c.isQuiet(r):
	case n.Kind == syntax.Member: // Symbol.asyncIterator
		return isGlobal(c.e.tree, n.A, "Symbol") && builtins.IsWellKnownSymbol(c.e.tree.Names[n.Name])
	case n.Kind == analysis.NodeRef:
		variable := c.e.program.Root(c.e.module, &c.e.module.Facts.Refs[n.A])
		return !variable.IsInDoubt() && variable.Value.Kind != model.Known && variable.Value.Kind != model.Unknown
	}
	return false
}

func (c quietCheck) isQuietUnary(n *syntax.Node) bool {
	if name := c.typeofGlobal(n); name != "" {
		return c.isPlainGlobal(name)
	}
	switch n.Op {
	case syntax.OpTypeof, syntax.OpNot, syntax.OpVoid:
		return c.isQuiet(n.A)
	}
	return n.Op == syntax.OpNeg && c.e.tree.At(n.A).Kind == syntax.Number
}

// convertsNothing matches a === b, a == null and typeof a == 'b'.
func (c quietCheck) convertsNothing(n *syntax.Node) bool {
	a, b := c.e.tree.At(n.A), c.e.tree.At(n.B)
	isText := func(n *syntax.Node) bool {
		return n.Kind == syntax.String || n.Kind == syntax.Unary && n.Op == syntax.OpTypeof
	}
	switch n.Op {
	case syntax.OpStrictEq, syntax.OpStrictNe:
		return true
	case syntax.OpLooseEq, syntax.OpLooseNe:
		return a.Kind == syntax.Null || b.Kind == syntax.Null || isText(a) && isText(b)
	}
	return (n.Op == syntax.OpLt || n.Op == syntax.OpGt) && isText(a) && isText(b) // typeof a < 'u'
}

// where returns the check for code that runs only if test has that truth.
func (c quietCheck) where(test syntax.Ref, truth bool) quietCheck {
	tree := c.e.tree
	n := tree.At(tree.Unparen(test))
	switch {
	case n.Kind == syntax.Logical && (n.Op == syntax.OpAnd && truth || n.Op == syntax.OpOr && !truth):
		return c.where(n.A, truth).where(n.B, truth)
	case n.Kind == syntax.Binary:
		operand, text := n.A, n.B
		if tree.At(operand).Kind == syntax.String {
			operand, text = text, operand
		}
		name := c.typeofGlobal(tree.At(operand))
		isEqual, isUnequal := n.Op == syntax.OpStrictEq || n.Op == syntax.OpLooseEq, n.Op == syntax.OpStrictNe || n.Op == syntax.OpLooseNe
		if name == "" || tree.At(text).Kind != syntax.String || !isEqual && !isUnequal {
			break
		}
		if hasThatType := isEqual == truth; hasThatType != (tree.StringValue(text) == "undefined") {
			c.present = append(slices.Clip(c.present), name)
		}
	}
	return c
}

// typeofGlobal returns the x of typeof x, if that is a global.
func (c quietCheck) typeofGlobal(n *syntax.Node) string {
	if n.Kind != syntax.Unary || n.Op != syntax.OpTypeof || c.e.tree.At(n.A).Kind != analysis.NodeGlobal {
		return ""
	}
	return c.e.tree.Names[c.e.tree.At(n.A).Name]
}
