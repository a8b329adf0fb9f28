package unpack

import (
	"fmt"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// The symbols of a prelude's run.
const (
	symModules  symbol = "modules"
	symCache    symbol = "cache"
	symEntries  symbol = "entries"
	symName     symbol = "name"
	symJumped   symbol = "jumped"   // the loader's second argument: another bundle is asking
	symPrevious symbol = "previous" // the page's require when the bundle loads
	symCurrent  symbol = "current"  // the page's require when a module is missing
	symCached   symbol = "cache[name]"
	symDefined  symbol = "modules[name]"
	symWrapper  symbol = "modules[name][0]"
	symRequest  symbol = "request"
	symMapped   symbol = "modules[name][1][request]"
	symExports  symbol = "exports" // what a module leaves in module.exports
	symLoaded   symbol = "loaded"  // what the loader returns
	symSetName  symbol = "setName"
)

// What a loader does about a missing module.
const (
	asksCurrent  = 'c'
	asksPrevious = 'p'
	throws       = 't'
	givesNothing = 'u'
	breaks       = 'x' // with a TypeError, since it does not check
)

// knownFallbacks has one row for each generation of browser-pack, with an outcome for each case in
// the order in which checkLoader tries them: previous, then jumped, then current; absent, then present.
var knownFallbacks = []string{
	"tctt" + "pcpp", // since 0.7
	"tctt" + "tctt", // 0.6
	"tttt" + "pppp", // 0.4
	"tttt" + "tttt",
	"uuuu" + "uuuu", // 0.2
	"xxxx" + "xxxx", // before that
}

// prelude checks that a function loads modules as browserify's does. It is the world of its machine.
type prelude struct {
	machine

	outerRequire string // the one outside variable that it may look at
	pageRequire  symbol // what that variable holds now, if anything
	entries      int
	started      int // how many entries have been loaded
	outer        value
	loader       *closure
	// onCall is what the running part of the prelude may call, beyond its own closures.
	onCall   func(callee, this value, args []value) (value, bool)
	fallback string // a row of knownFallbacks
	// mapsOnly is set for the oldest prelude, which looks a request up in deps and nowhere else.
	mapsOnly bool
}

// check runs callee(leading..., modules, cache, entries) with and without a require on the page.
func (p *prelude) check(callee syntax.Ref, leading []syntax.Ref, valueUsed bool) (at syntax.Ref, ok bool) {
	p.world, p.steps = p, 50_000+100*p.entries
	return p.try(func() {
		for _, previous := range []symbol{"", symPrevious} {
			p.fallback += p.checkStart(callee, leading, previous, valueUsed)
		}
		p.at = p.loader.node
		p.require(slices.Contains(knownFallbacks, p.fallback))
	})
}

func (p *prelude) checkStart(callee syntax.Ref, leading []syntax.Ref, previous symbol, valueUsed bool) string {
	p.facts = map[symbol]bool{symPrevious: true}
	p.stored = map[symbol]value{symEntries + ".length": constant.OfNumber(float64(p.entries))}
	p.pageRequire, p.started, p.loader = previous, 0, nil
	var early string
	p.onCall = func(callee, _ value, args []value) (value, bool) {
		if len(args) != 1 || args[0] != symbol(fmt.Sprintf("%s[%d]", symEntries, p.started)) {
			return nil, false
		}
		p.setLoader(callee)
		p.started++
		if p.started == 1 {
			early = p.checkLoader() // it has to work from now on, not only once the prelude has returned
		}
		return symLoaded, true
	}
	p.outer = p.eval(callee, nil)
	var args []value
	for _, r := range leading {
		args = append(args, p.eval(r, nil))
	}
	result := p.invoke(p.outer, append(args, symModules, symCache, symEntries)...)
	if valueUsed || p.loader == nil {
		p.setLoader(result)
	}
	late := p.checkLoader()
	p.require(p.started == p.entries && (early == "" || early == late))
	return late
}

func (p *prelude) setLoader(v value) {
	loader, ok := v.(*closure)
	p.require(ok && (p.loader == nil || p.loader == loader))
	p.loader = loader
}

// checkLoader tries the loader in every situation, and returns what it does about missing modules.
func (p *prelude) checkLoader() (fallback string) {
	facts, stored, era, pageRequire, onCall := p.facts, p.stored, p.era, p.pageRequire, p.onCall
	for _, jumped := range []bool{false, true} {
		for _, current := range []symbol{"", symCurrent} {
			begin := func(cached, defined bool) {
				p.facts = map[symbol]bool{
					symCached: cached, symDefined: defined, symJumped: jumped, symPrevious: true, symCurrent: true,
				}
				p.stored, p.era, p.pageRequire, p.onCall = map[symbol]value{}, era+1, current, nil
			}
			begin(true, true)
			p.require(p.invoke(p.loader, symName, symJumped) == symCached+".exports" && len(p.stored) == 0)
			begin(false, true)
			p.checkFirstLoad()
			begin(false, false)
			fallback += string(p.checkMissing())
		}
	}
	p.facts, p.stored, p.era, p.pageRequire, p.onCall = facts, stored, era, pageRequire, onCall
	return fallback
}

func (p *prelude) checkFirstLoad() {
	var module map[string]value
	p.onCall = func(callee, this value, args []value) (value, bool) {
		if callee != symWrapper {
			return nil, false
		}
		p.require(module == nil)
		module = p.properties(p.stored[symCached])
		exports := module["exports"]
		p.require(len(module) == 1 && len(p.properties(exports)) == 0)
		p.require(this == exports || this == symDefined) // before 0.8 there was no .call
		want := []value{argument(args, 0), p.stored[symCached], exports, p.outer, symModules, symCache, symEntries}
		p.require(slices.Equal(args, want) || slices.Equal(args, want[:3]))
		p.checkLocalRequire(args[0])
		module["exports"] = symExports
		return symbol("returned"), true
	}
	result := p.invoke(p.loader, symName, symJumped)
	p.require(result == symExports && len(module) == 1 && module["exports"] == symExports)
}

// checkLocalRequire checks the function that a module gets as require.
func (p *prelude) checkLocalRequire(require value) {
	onCall := p.onCall
	p.era++
	for _, mapped := range []bool{true, false} {
		var loads []value
		p.facts[symMapped] = mapped
		p.onCall = func(callee, _ value, args []value) (value, bool) {
			p.require(callee == p.loader && len(args) == 1)
			loads = append(loads, args[0])
			return symLoaded, true
		}
		p.require(p.invoke(require, symRequest) == symLoaded && len(loads) == 1)
		p.require(loads[0] == symMapped || !mapped && loads[0] == symRequest)
		p.mapsOnly = loads[0] == symMapped
	}
	p.onCall = onCall
}

func (p *prelude) checkMissing() rune {
	var asked value
	p.onCall = func(callee, _ value, args []value) (value, bool) {
		switch callee {
		case symCurrent, symPrevious:
			p.require(asked == nil && argument(args, 0) == symName && (len(args) == 1 || len(args) == 2 && p.truthy(args[1])))
			asked = callee
			return symLoaded, true
		case symbol("Error"):
			message, _ := argument(args, 0).(symbol)
			p.require(strings.HasPrefix(string(message), `"Cannot find module`))
			return &object{map[string]value{"message": message}}, true
		}
		return nil, false
	}
	var result value
	var end ending
	p.brokeOn = ""
	if _, ok := p.try(func() { result, end = p.run(p.loader, symName, symJumped) }); !ok {
		p.require(p.brokeOn == symDefined && asked == nil)
		return breaks
	}
	p.require(len(p.stored) == 0)
	switch {
	case end == threw:
		fields := p.properties(result)
		p.require(asked == nil && fields["message"] != nil)
		p.require(len(fields) == 1 || len(fields) == 2 && fields["code"] == constant.OfString("MODULE_NOT_FOUND"))
		return throws
	case asked == nil:
		p.require(result == nil)
		return givesNothing
	}
	p.require(result == symLoaded)
	if asked == symCurrent {
		return asksCurrent
	}
	return asksPrevious
}

func (p *prelude) typeOf(name syntax.Ref) string {
	p.require(p.outerRequire == "" || p.outerRequire == p.names.spelling(name))
	p.outerRequire = p.names.spelling(name)
	if p.pageRequire == "" {
		return "undefined"
	}
	return "function"
}

func (p *prelude) outside(name syntax.Ref) value {
	switch spelling := p.names.spelling(name); {
	case spelling == "Error" && p.names.IsGlobal(name):
		return symbol(spelling)
	case spelling == p.outerRequire && p.pageRequire != "":
		return p.pageRequire
	}
	p.require(p.names.isNameSetter(name))
	return symSetName
}

func (p *prelude) store(property symbol, v value) {
	_, again := p.stored[property]
	p.require(property == symCached && !again)
	p.stored[property] = v
}

func (p *prelude) call(callee, this value, args []value) (value, bool) {
	if callee == symSetName {
		_, isClosure := argument(args, 0).(*closure)
		p.require(isClosure)
		return args[0], true
	}
	if p.onCall == nil {
		return nil, false
	}
	return p.onCall(callee, this, args)
}
