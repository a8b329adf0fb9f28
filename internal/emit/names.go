package emit

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// namer hands out names that no other symbol has and that no module takes from the global scope.
type namer struct {
	taken map[string]int32 // the last suffix that was tried for each
	// mentions lists, for each symbol, the modules that will refer to it under a new spelling.
	mentions []mention
	first    []int32 // by symbol: an index into mentions, plus one
}

type mention struct {
	module   int32
	spelling string // what the source has there, which cannot be captured
	next     int32
}

// alwaysTaken are the names that the wrappers and helpers use or that mean something special.
var alwaysTaken = strings.Fields(`require module exports arguments eval undefined NaN Infinity globalThis Object Error define async of __proto__ ` + analysis.GlobalAlias)

// windowProperties would not behave as variables in a script without an outer function.
var windowProperties = strings.Fields(`alert blur caches close closed confirm console crypto customElements document event
	external fetch find focus frameElement frames history indexedDB isSecureContext length localStorage location name
	navigator open opener origin parent performance print prompt screen scroll self sessionStorage setInterval setTimeout
	speechSynthesis status stop top window`)

// isBuiltInGlobal reports whether a variable of this name in a bare script would change the page.
func isBuiltInGlobal(name string) bool {
	return analysis.IsStandardGlobal(name) || strings.HasPrefix(name, "on") && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz") == "" // as onclick
}

func (e *emitter) nameSymbols() {
	n := &namer{taken: make(map[string]int32, len(e.owners)/2), first: make([]int32, len(e.owners)), mentions: make([]mention, 0, len(e.owners)/2)}
	e.namer, e.names = n, make([]string, len(e.owners))
	for _, name := range slices.Concat(alwaysTaken, e.options.Undefined, []string{e.options.pageRequire()}) {
		n.taken[name] = 0
	}
	for m, live := range e.Live {
		if live {
			for _, name := range e.plan.Modules[m].Facts.Globals {
				n.taken[name] = 0
			}
			e.collectMentions(int32(m))
		}
	}
	if e.options.Format == CommonJS { // parameters of the function that Node.js puts around a file
		n.taken["__filename"], n.taken["__dirname"] = 0, 0
	}
	if e.options.Format == Bare {
		for _, name := range windowProperties {
			n.taken[name] = 0
		}
	}
	// Functions and classes go first, since keeping their names through a rename costs the most.
	for _, functions := range []bool{true, false} {
		e.eachLiveSymbol(func(symbol plan.Symbol, binding *analysis.Binding, index int32) {
			if index >= analysis.FirstOwnBinding && binding.Name != "" && namesItself(binding) == functions && e.isFree(binding.Name, symbol) {
				e.names[symbol], n.taken[binding.Name] = binding.Name, 0
			}
		})
	}
	for i, v := range e.shaken.Variables {
		if symbol := plan.Symbol(e.plan.Symbols) + plan.Symbol(i); e.shaken.LiveSymbols[symbol] {
			base := identifierFrom(v.Key)
			if v.Key == "default" {
				base = e.nameOfModule(v.Module)
			}
			e.names[symbol] = e.fresh(base, symbol)
		}
	}
	e.eachLiveSymbol(func(symbol plan.Symbol, binding *analysis.Binding, index int32) {
		if e.names[symbol] == "" {
			e.names[symbol] = e.newName(symbol, binding, index)
		}
	})
}

func namesItself(b *analysis.Binding) bool {
	return b.Kind == analysis.KindFunction || b.Kind == analysis.KindClass
}

func (e *emitter) eachLiveSymbol(visit func(symbol plan.Symbol, binding *analysis.Binding, index int32)) {
	for m, live := range e.Live {
		if !live {
			continue
		}
		bindings, first := e.plan.Modules[m].Facts.Bindings, e.plan.Places[m].FirstSymbol
		for b := range bindings {
			if symbol := plan.Symbol(first + int32(b)); e.shaken.LiveSymbols[symbol] {
				visit(symbol, &bindings[b], int32(b))
			}
		}
	}
}

func (e *emitter) collectMentions(m int32) {
	facts, place, n := e.plan.Modules[m].Facts, &e.plan.Places[m], e.namer
	for i := range facts.Refs {
		ref, rewrite := &facts.Refs[i], &e.shaken.Rewrites[place.FirstRef+int32(i)]
		if !e.shaken.LiveUnits[place.FirstUnit+ref.Unit] || rewrite.Form == plan.Absent {
			continue
		}
		symbol, spelling := e.printedSymbol(rewrite.Symbol), ""
		if ref.Binding != 0 {
			spelling = facts.Bindings[ref.Binding].Name
		}
		if e.owners[symbol] == m && ref.Binding >= analysis.FirstOwnBinding && symbol == plan.Symbol(place.FirstSymbol+ref.Binding) {
			continue // isCaptured knows that a module mentions its own bindings
		}
		if last := n.first[symbol]; last == 0 || n.mentions[last-1].module != m || n.mentions[last-1].spelling != spelling {
			n.mentions = append(n.mentions, mention{m, spelling, last})
			n.first[symbol] = int32(len(n.mentions))
		}
	}
}

// printedSymbol returns the exports object for an export that stays its property, and else symbol.
func (e *emitter) printedSymbol(symbol plan.Symbol) plan.Symbol {
	if i := int32(symbol) - e.plan.Symbols; i >= 0 && e.shaken.Variables[i].Property {
		return e.plan.Symbol(e.shaken.Variables[i].Module, analysis.BindThis)
	}
	return symbol
}

func (e *emitter) isFree(name string, symbol plan.Symbol) bool {
	if _, taken := e.namer.taken[name]; taken || syntax.IsReserved(name) || e.options.Format == Bare && isBuiltInGlobal(name) {
		return false
	}
	return !e.isCaptured(name, symbol)
}

// isCaptured reports whether some place that mentions symbol would see something else under name.
func (e *emitter) isCaptured(name string, symbol plan.Symbol) bool {
	own := mention{module: e.owners[symbol], next: e.namer.first[symbol]}
	if int32(symbol) < e.plan.Symbols {
		own.spelling = e.binding(symbol).Name
	}
	for mention := &own; ; mention = &e.namer.mentions[mention.next-1] {
		facts := e.plan.Modules[mention.module].Facts
		if mention.spelling != name && (facts.DeclaresInside(name) || facts.Enclosure != analysis.Flat && slices.Contains(facts.Params[:], name)) {
			return true
		}
		// A renamed function keeps its old name as its own: var f$1 = function f() {}.
		if facts.NamesFunction(name) && !e.isOwnFunction(symbol, mention.module, name) {
			return true
		}
		if mention.next == 0 {
			return false
		}
	}
}

func (e *emitter) isOwnFunction(symbol plan.Symbol, m int32, name string) bool {
	if e.owners[symbol] != m || int32(symbol) >= e.plan.Symbols {
		return false
	}
	binding := e.binding(symbol)
	return binding.Name == name && namesItself(binding)
}

func (e *emitter) binding(symbol plan.Symbol) *analysis.Binding {
	m := e.owners[symbol]
	return &e.plan.Modules[m].Facts.Bindings[int32(symbol)-e.plan.Places[m].FirstSymbol]
}

// fresh returns base, or base with a number, whichever is first free for symbol.
func (e *emitter) fresh(base string, symbol plan.Symbol) string {
	return e.namer.fresh(base, func(name string) bool { return e.isFree(name, symbol) })
}

func (n *namer) fresh(base string, isFree func(string) bool) string {
	name := base
	if !isFree(name) {
		suffix := n.taken[base]
		for free := false; !free; free = isFree(name) {
			suffix++
			name = base + "$" + strconv.Itoa(int(suffix))
		}
		n.taken[base] = suffix
	}
	n.taken[name] = 0
	return name
}

// helperName returns a name that nothing in any module can hide.
func (e *emitter) helperName(base string) string {
	return e.namer.fresh(base, func(name string) bool {
		if _, taken := e.namer.taken[name]; taken || syntax.IsReserved(name) {
			return false
		}
		for m, live := range e.Live {
			if live && e.canHide(int32(m), name) {
				return false
			}
		}
		return true
	})
}

func (e *emitter) canHide(m int32, name string) bool {
	facts := e.plan.Modules[m].Facts
	return facts.DeclaresInside(name) || facts.NamesFunction(name) || facts.Enclosure != analysis.Flat && slices.Contains(facts.Params[:], name)
}

func (e *emitter) newName(symbol plan.Symbol, binding *analysis.Binding, index int32) string {
	m := e.owners[symbol]
	place, facts := &e.plan.Places[m], e.plan.Modules[m].Facts
	switch index {
	case 0:
		return e.fresh("require_"+strings.TrimPrefix(e.nameOfModule(m), "_"), symbol)
	case analysis.BindRequire:
		return e.fresh("require", symbol)
	case analysis.BindModule, analysis.BindExports:
		usual := [...]string{analysis.BindModule: "module", analysis.BindExports: "exports"}[index]
		switch {
		case facts.Enclosure != analysis.Flat:
			return binding.Name
		case place.Factory && !e.isCaptured(usual, symbol) && !e.isGlobalAnywhere(usual):
			return usual // a parameter, which the modules spliced into the factory never mention
		case index == analysis.BindModule:
			return e.fresh(e.nameOfModule(m)+"_module", symbol)
		}
		fallthrough
	case analysis.BindThis:
		if symbol != e.plan.Symbol(m, analysis.BindModuleExports) {
			return e.fresh(e.nameOfModule(m)+"_exports", symbol)
		}
		fallthrough
	case analysis.BindModuleExports:
		return e.fresh(e.nameOfModule(m), symbol)
	}
	if binding.Name == "" {
		return e.fresh("required", symbol)
	}
	if binding.Name == "default" {
		return e.fresh(e.nameOfModule(m), symbol)
	}
	return e.fresh(binding.Name, symbol)
}

// isGlobalAnywhere reports whether a module takes name from outside, as minified ones may do with "exports".
func (e *emitter) isGlobalAnywhere(name string) bool {
	found, known := e.globalAnywhere[name]
	if !known {
		for m, live := range e.Live {
			found = found || live && slices.Contains(e.plan.Modules[m].Facts.Globals, name)
		}
		e.globalAnywhere[name] = found
	}
	return found
}

// nameOfModule returns an identifier that recalls a module's file, or how it is required.
func (e *emitter) nameOfModule(m int32) string {
	if e.moduleNames == nil {
		e.moduleNames = make([]string, len(e.plan.Modules))
		for i := range e.plan.Modules {
			for s, target := range e.plan.Modules[i].Targets {
				if site := &e.plan.Modules[i].Facts.Sites[s]; target.Module >= 0 && e.moduleNames[target.Module] == "" && !site.Number {
					e.moduleNames[target.Module] = site.Specifier
				}
			}
		}
	}
	// A file name alone could be the checkout's folder, if the module is its index.js.
	file := strings.ReplaceAll(e.plan.Modules[m].File, `\`, "/")
	for _, name := range []string{stem(file), stem(e.moduleNames[m]), stem(path.Dir(e.moduleNames[m]))} {
		if name != "" && name != "index" {
			return identifierFrom(name)
		}
	}
	return "index"
}

func stem(file string) string {
	base := file[strings.LastIndexByte(strings.TrimRight(file, "/"), '/')+1:]
	if dot := strings.LastIndexByte(base, '.'); dot > 0 && (strings.HasSuffix(base, "js") || strings.HasSuffix(base, ".json") || strings.HasSuffix(base, ".ts")) {
		base = base[:dot]
	}
	return strings.Trim(base, "./")
}

// identifierFrom makes an ASCII identifier of any text: "is-buffer" gives isBuffer.
func identifierFrom(text string) string {
	name, upper := make([]byte, 0, len(text)+1), false
	for i := 0; i < len(text) && len(name) < 48; i++ {
		switch c := text[i]; {
		case c >= 'a' && c <= 'z' && upper:
			name, upper = append(name, c-'a'+'A'), false
		case c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '_' || c == '$':
			name, upper = append(name, c), false
		default:
			upper = len(name) > 0
		}
	}
	if len(name) == 0 || name[0] <= '9' && name[0] != '$' || syntax.IsReserved(string(name)) {
		return "_" + string(name)
	}
	return string(name)
}
