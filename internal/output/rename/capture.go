package rename

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/live"
)

// mentions records which modules refer to each symbol, to tell where an inner declaration would capture a
// name. Here lib's count has to be renamed, or the parameter would shadow it:
//
//	function show(count) { return require('./lib').count + count }
type mentions struct {
	code   *live.Code
	all    []mention
	latest []mentionID // by symbol: the head of its list
}

// mention is a module that refers to a symbol.
type mention struct {
	module   int32
	earlier  mentionID
	spelling string // the name in the source, which nothing there shadows
}

// mentionID is an index into mentions.all.
type mentionID int32

// noMention ends a list. Its place in mentions.all is unused.
const noMention mentionID = 0

func findMentions(code *live.Code) *mentions {
	ms := &mentions{code: code, all: make([]mention, 1, 1+code.SymbolCount()/2), latest: make([]mentionID, code.SymbolCount())}
	for m, facts := range code.EachModule() {
		for i := range facts.Refs {
			ref, rewrite := &facts.Refs[i], code.Rewrite(m, int32(i))
			if code.UnitIsLive(m, ref.Unit) && rewrite.HasSymbol() {
				ms.add(code.Variable(rewrite.Symbol), m, ref)
			}
		}
	}
	return ms
}

func (ms *mentions) add(symbol plan.Symbol, m int32, ref *analysis.Ref) {
	if ref.Binding >= analysis.FirstOwnBinding && symbol == ms.code.Symbol(m, ref.Binding) {
		return // capture assumes that a module mentions its own bindings
	}
	next := mention{module: m, earlier: ms.latest[symbol]}
	if ref.Binding != 0 {
		next.spelling = ms.code.Facts(m).Bindings[ref.Binding].Name
	}
	last := &ms.all[next.earlier]
	if next.earlier != noMention && last.module == m && last.spelling == next.spelling {
		return
	}
	ms.latest[symbol] = mentionID(len(ms.all))
	ms.all = append(ms.all, next)
}

// capture reports whether name would resolve to something else at any reference to symbol.
func (ms *mentions) capture(name string, symbol plan.Symbol) bool {
	own := mention{module: ms.code.Owner(symbol)}
	if !ms.code.IsExport(symbol) {
		own.spelling = ms.code.Binding(symbol).Name
	}
	if ms.captureAt(&own, name, symbol) {
		return true
	}
	for id := ms.latest[symbol]; id != noMention; id = ms.all[id].earlier {
		if ms.captureAt(&ms.all[id], name, symbol) {
			return true
		}
	}
	return false
}

func (ms *mentions) captureAt(at *mention, name string, symbol plan.Symbol) bool {
	if at.spelling != name && ms.code.Shadows(at.module, name) {
		return true
	}
	// A renamed function keeps its old name as its own: var f$1 = function f() {}.
	return ms.code.Facts(at.module).NamesFunction(name) && !ms.isFunction(symbol, at.module, name)
}

// isFunction reports whether symbol is the function or class of that name in module m.
func (ms *mentions) isFunction(symbol plan.Symbol, m int32, name string) bool {
	if ms.code.Owner(symbol) != m || ms.code.IsExport(symbol) {
		return false
	}
	binding := ms.code.Binding(symbol)
	return binding.Name == name && namesItself(binding)
}
