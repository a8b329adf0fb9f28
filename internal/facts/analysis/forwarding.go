package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// firstTableArgument is where the arguments start that browser-pack passes after require, module and exports.
const firstTableArgument = 3

// forwarding tracks the arguments[3] and up that the top level passes to an IIFE. Such an argument
// is a read of the module table only if the IIFE uses it:
//
//	(function (process, __argument0) { ... }).call(this, require('_process'), arguments[3])
type forwarding struct {
	*code
	facts     *Module
	at        *position
	notes     notes
	assumed   *assumptions
	variables *variables

	forwarded []forwardedArgument
}

type forwardedArgument struct {
	offset   int32
	param    bind.VariableID // Global if there is no parameter for it
	function syntax.Ref
}

// argumentIndex matches arguments[n] outside any function.
func (f *forwarding) argumentIndex(n *syntax.Node) (index float64, ok bool) {
	isIndexed := n.Kind == syntax.Index && f.nodes[n.B].Kind == syntax.Number
	if !isIndexed || f.at.receiver != 0 || !f.isArgumentsObject(n.A) {
		return 0, false
	}
	return f.tree.NumberValue(n.B), true
}

// forward replaces an argument of an IIFE by undefined if it is one of those, and reports whether it was.
func (f *forwarding) forward(iife invocation, param, argument syntax.Ref) bool {
	n := &f.nodes[argument]
	index, ok := f.argumentIndex(n)
	if !ok || index < firstTableArgument || !f.assumed.ignoresTable {
		return false
	}
	f.forwarded = append(f.forwarded, forwardedArgument{n.Start, f.variableOf(param), iife.function})
	f.facts.edit(n.Start, n.End, "void 0")
	f.notes.replace(argument, NodeUnknown, 0)
	return true
}

// checkUnused runs after the walk, when it is known what the IIFEs use.
func (f *forwarding) checkUnused() {
	for _, argument := range f.forwarded {
		function := f.notes[argument.function].index // 0 for one that was inlined
		if f.variables.byID[argument.param].used || function != 0 && f.facts.Functions[function].UsesArguments {
			f.assumed.needWrapping(Table, "module-table", argument.offset)
		}
	}
}
