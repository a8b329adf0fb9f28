package rename

import (
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
)

// nameSymbols names first the symbols that cost most to rename.
func (n *namer) nameSymbols() {
	// A function or class that is renamed needs more text to keep its name: var f$1 = function f() {}.
	seenByEval, functions, others := n.ownBindings()
	n.keepNames(seenByEval)
	n.keepNames(functions)
	n.keepNames(others)
	n.nameExports()
	n.nameTheRest()
}

func namesItself(binding *analysis.Binding) bool {
	return binding.Kind == analysis.KindFunction || binding.Kind == analysis.KindClass
}

// ownBindings returns the live symbols that have a name in the source, in three groups.
func (n *namer) ownBindings() (seenByEval, functions, others []plan.Symbol) {
	for m, facts := range n.code.EachModule() {
		for index := analysis.FirstOwnBinding; int(index) < len(facts.Bindings); index++ {
			switch symbol, binding := n.code.Symbol(m, index), &facts.Bindings[index]; {
			case !n.code.IsLive(symbol) || binding.Name == "":
			case facts.IsES && len(facts.ES.Evals) > 0:
				seenByEval = append(seenByEval, symbol)
			case namesItself(binding):
				functions = append(functions, symbol)
			default:
				others = append(others, symbol)
			}
		}
	}
	return seenByEval, functions, others
}

// keepNames lets the symbols keep the names that they have in the source, where those are free.
func (n *namer) keepNames(symbols []plan.Symbol) {
	for _, symbol := range symbols {
		if name := n.code.Binding(symbol).Name; n.isFree(name, symbol) {
			n.names.Symbols[symbol] = name
			n.taken.reserve(name)
		}
	}
}

// nameExports names the variables that shaking made of exports, after their keys.
func (n *namer) nameExports() {
	for symbol := plan.Symbol(n.code.Symbols); int(symbol) < n.code.SymbolCount(); symbol++ {
		switch export := n.code.Export(symbol); {
		case !n.code.IsLive(symbol):
		case export.Key == "default":
			n.names.Symbols[symbol] = n.fresh(n.modules.of(export.Module), symbol)
		default:
			n.names.Symbols[symbol] = n.fresh(identifierFrom(export.Key), symbol)
		}
	}
}

func (n *namer) nameTheRest() {
	// In a minified module whose parameters were renamed, module and exports can be globals.
	usedAsGlobal := map[string]bool{}
	if hasFactories := len(n.code.Regions) > 1; hasFactories {
		usedAsGlobal["module"], usedAsGlobal["exports"] = n.code.UsesGlobal("module"), n.code.UsesGlobal("exports")
	}
	for m, facts := range n.code.EachModule() {
		place := &n.code.Places[m]
		for index := range int32(len(facts.Bindings)) {
			symbol := plan.Symbol(place.FirstSymbol + index)
			if !n.code.IsLive(symbol) || n.names.Symbols[symbol] != "" {
				continue
			}
			// Every factory can call its parameters the same, as the modules hoisted into it never mention them.
			switch usual := parameterName(index); {
			case usual != "" && facts.Wrapping != analysis.Unwrapped:
				n.names.Symbols[symbol] = facts.Bindings[index].Name
			case usual != "" && place.Factory && !usedAsGlobal[usual] && !n.isCaptured(usual, symbol):
				n.names.Symbols[symbol] = usual
			default:
				n.names.Symbols[symbol] = n.fresh(n.baseName(m, index), symbol)
			}
		}
	}
}

// parameterName returns the usual name of a binding that a factory gets as a parameter, or "".
func parameterName(index int32) string {
	switch index {
	case analysis.BindModule:
		return "module"
	case analysis.BindExports:
		return "exports"
	}
	return ""
}

// baseName returns what a symbol of module m would best be called.
func (n *namer) baseName(m, index int32) string {
	switch index {
	case plan.FactoryBinding:
		return "require_" + strings.TrimPrefix(n.modules.of(m), "_")
	case analysis.BindRequire:
		return "require"
	case analysis.BindModule:
		return n.modules.of(m) + "_module"
	case analysis.BindExports, analysis.BindThis, analysis.BindModuleExports:
		// The module's plain name goes to the variable that its requirers read.
		if n.code.Symbol(m, index) == n.code.Symbol(m, analysis.BindModuleExports) {
			return n.modules.of(m)
		}
		return n.modules.of(m) + "_exports"
	}
	switch name := n.code.Facts(m).Bindings[index].Name; name {
	case "": // the temporary that stores a require
		return "required"
	case analysis.DefaultName: // export default 1
		return n.modules.of(m)
	case graph.LoaderName:
		return "import_" + strings.TrimPrefix(n.modules.of(m), "_")
	default:
		return name
	}
}

// fresh returns base, or base with a suffix, whichever is first free for symbol.
func (n *namer) fresh(base string, symbol plan.Symbol) string {
	return n.taken.fresh(base, func(name string) bool { return n.isFree(name, symbol) })
}

func (n *namer) isFree(name string, symbol plan.Symbol) bool {
	if n.taken.has(name) || syntax.IsReserved(name) {
		return false
	}
	changesPage := n.format == format.Bare && isBuiltInGlobal(name)
	return !changesPage && !n.isCaptured(name, symbol)
}

func (n *namer) isCaptured(name string, symbol plan.Symbol) bool {
	n.names.tried = append(n.names.tried, name)
	return n.mentions.capture(name, symbol)
}
