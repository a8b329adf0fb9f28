package esm

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/graph"
)

// thisCheck proves from the text that a variable never holds a function that uses this. A call ns.f() then
// needs no namespace object. Where it fails, package shake may still prove it.
type thisCheck struct {
	*linker
	steps int
}

// maxSteps ends cycles such as var a = b, b = a.
const maxSteps = 32

func (c *thisCheck) variable(found resolution) bool {
	c.steps++
	if found.kind != aVariable || c.steps > maxSteps {
		return false
	}
	facts := c.facts(found.module)
	binding := &facts.Bindings[found.binding]
	if binding.Writes != 1 || binding.Part < 0 || facts.Parts[binding.Part].Binding != found.binding {
		return false
	}
	value := facts.Parts[binding.Part].Node
	if n := facts.Tree.At(value); n.Kind == syntax.Declarator {
		value = n.B
	}
	return c.value(found.module, value)
}

func (c *thisCheck) value(m int32, r syntax.Ref) bool {
	facts := c.facts(m)
	switch n := facts.Tree.At(facts.Tree.Unparen(r)); n.Kind {
	case syntax.Arrow, syntax.Null:
		return true
	case syntax.Func, syntax.FuncDecl:
		return !facts.Functions[n.Name].UsesThis && len(facts.ES.Evals) == 0
	case syntax.Conditional:
		return c.value(m, n.B) && c.value(m, n.C)
	case syntax.Logical: // the left side of && is the result only if it cannot be called
		return (n.Op == syntax.OpAnd || c.value(m, n.A)) && c.value(m, n.B)
	case analysis.NodeGlobal:
		return globalFunctions[facts.Tree.Names[n.Name]]
	case syntax.Member:
		object := facts.Tree.At(n.A)
		return object.Kind == analysis.NodeGlobal && ignoresThis(facts.Tree.Names[object.Name], facts.Tree.Names[n.Name])
	case analysis.NodeRef:
		return c.reference(m, &facts.Refs[n.A])
	}
	return false
}

func (c *thisCheck) reference(m int32, ref *analysis.Ref) bool {
	facts, imports := c.facts(m), c.exports.table(m).imports
	found := resolution{kind: aVariable, module: m, binding: ref.Binding}
	switch {
	case ref.Binding < analysis.FirstOwnBinding:
		return false
	case int(ref.Binding) >= len(imports): // linking has replaced ns.a by a new binding
		link := c.graph.Modules[m].LinkOf(ref.Binding)
		return ref.Steps == 0 && link.Form == graph.Direct && !c.synthetic.has(link.Module) && c.variable(resolution{kind: aVariable, module: link.Module, binding: link.Binding})
	case imports[ref.Binding] != nil:
		found = c.exports.ofImport(m, imports[ref.Binding])
	}
	for _, step := range facts.Path(ref) {
		if found.kind != aNamespace {
			return false
		}
		found = c.exports.resolve(found.module, step.Key)
	}
	return c.variable(found)
}

var globalFunctions = map[string]bool{
	"isNaN": true, "isFinite": true, "parseInt": true, "parseFloat": true, "Symbol": true, "String": true, "Number": true,
	"Boolean": true, "BigInt": true, "encodeURIComponent": true, "decodeURIComponent": true, "undefined": true,
}

// ignoresThis reports whether a standard function such as Math.floor does the same with a namespace as its this
// as with undefined. Array.from asks only whether its this is a constructor. One that a program adds may
// differ:
//
//	Object.extend = function (more) { return Object.assign(this, more) }
func ignoresThis(object, key string) bool {
	switch key {
	case "call", "apply", "bind", "toString", "toLocaleString", "valueOf", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable":
		return false // inherited
	}
	switch object {
	case "Math", "JSON", "Reflect", "Object", "Number", "String", "Symbol", "Date":
		return key[0] != '_' && standard.IsMethodName(key)
	case "Array":
		return key == "isArray" || key == "from" || key == "of"
	case "Error":
		return key == "captureStackTrace" // which is V8's
	}
	return false
}
