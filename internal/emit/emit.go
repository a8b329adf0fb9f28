// Package emit writes a planned bundle as pieces of the original text with edits between them.
//
// It names the symbols (names.go), lays out each region's statements so that every part keeps its
// strict or sloppy mode (layout.go), and prints them (part.go, region.go) inside the wrapper of the
// chosen format (formats.go, esm.go). All that it writes itself is ES5, except in an ES module.
package emit

import (
	"slices"

	"github.com/packflat/packflat/internal/bundlemap"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/parallel"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/shake"
)

// Format is the shape of the output.
type Format uint8

// The formats.
const (
	Script     Format = iota // an IIFE
	Expression               // an IIFE without its semicolon, to stand in a finished bundle's text
	Standalone               // UMD
	CommonJS
	Bare
	Module
)

// Options says what to write around the modules.
type Options struct {
	Format Format
	// Main is the module whose exports the bundle gives, or -1.
	Main int32
	// Publish makes the bundle's require function its value, and RequireName is what a Script assigns that to.
	Publish     bool
	RequireName string
	Namespace   []string // the global path of a Standalone bundle
	// PageRequire is the variable that is asked for modules which the bundle lacks, if it is not "require".
	PageRequire string
	// Undefined are free names that the modules must see as undefined.
	Undefined []string
	ES        ESOptions
}

// Bundle is the output.
type Bundle struct {
	// Pieces make up the text. The Source of each is the module whose text it is from.
	Pieces []bundlemap.Piece
	Bytes  []int // by module
	Live   []bool
	// Warnings and Errors are about places in modules.
	Warnings, Errors []graph.Problem
}

type emitter struct {
	Bundle
	plan    *plan.Plan
	shaken  *shake.Result
	options Options

	owners     []int32 // by symbol, also for those of shaken.Variables
	names      []string
	namer      *namer
	layouts    []layout // by region
	usesCallee bool
	islands    int32
	// These are by symbol: whether a statement has declared it, and what decides where it has to be.
	declared, crossesRegions, partlyLifted []bool
	scopes                                 []int32
	symbolsByRegion                        [][]plan.Symbol
	assignedFunctions                      map[plan.Symbol]bool

	moduleNames                     []string
	globalAnywhere, printedLicences map[string]bool

	helpers helpers
	imports imports
	// outside holds the bodies of modules that must not see the bundle's names.
	outside []int32
	bodies  map[int32]string // the name of each shared or outside body

	module int32 // the one that is being printed; -1 for none
	edits  []edit
}

// Emit writes the bundle.
func Emit(p *plan.Plan, shaken *shake.Result, options Options) *Bundle {
	e := newEmitter(p.Graph, options)
	e.plan, e.shaken, e.owners = p, shaken, p.Owners()
	for _, v := range shaken.Variables {
		e.owners = append(e.owners, v.Module)
	}
	e.Pieces = make([]bundlemap.Piece, 0, 5*p.Units/2+64)
	e.findLiveModules()
	steps := []func(){e.nameSymbols, e.layOut}
	parallel.Each(len(steps), func(i int) { steps[i]() })
	for r := range e.layouts {
		if !e.layouts[r].mixed {
			e.placeFunctions(&e.layouts[r], false)
		}
	}
	e.wrap()
	return &e.Bundle
}

func newEmitter(g *graph.Graph, options Options) *emitter {
	return &emitter{
		Bundle:  Bundle{Bytes: make([]int, len(g.Modules)), Live: make([]bool, len(g.Modules))},
		options: options, module: -1, bodies: map[int32]string{}, assignedFunctions: map[plan.Symbol]bool{},
		globalAnywhere: map[string]bool{}, printedLicences: map[string]bool{},
	}
}

func (e *emitter) findLiveModules() {
	for symbol, live := range e.shaken.LiveSymbols {
		if live {
			e.Live[e.owners[symbol]] = true
		}
	}
	for m := range e.plan.Modules {
		if !e.plan.Modules[m].Reached {
			continue
		}
		for u := e.plan.Places[m].FirstUnit; u < e.plan.PrologueUnit(int32(m)) && !e.Live[m]; u++ {
			e.Live[m] = e.shaken.LiveUnits[u]
		}
	}
}

func (e *emitter) regionIsLive(region int) bool {
	return region == 0 || e.shaken.LiveSymbols[e.plan.Factory(e.plan.Regions[region].Module)]
}

// write adds text of packflat's own.
func (e *emitter) write(texts ...string) {
	for _, text := range texts {
		if text != "" {
			e.add(bundlemap.Piece{Text: text})
		}
	}
}

func (e *emitter) add(piece bundlemap.Piece) {
	if e.module >= 0 {
		e.Bytes[e.module] += len(piece.Text)
	}
	if len(e.Pieces) == cap(e.Pieces) {
		e.Pieces = slices.Grow(e.Pieces, len(e.Pieces)) // append would copy a long list many times
	}
	e.Pieces = append(e.Pieces, piece)
}

// reserve leaves room for text that is known only later, and returns the function that fills it.
func (e *emitter) reserve() func(text string) {
	at := len(e.Pieces)
	e.Pieces = append(e.Pieces, bundlemap.Piece{})
	return func(text string) { e.Pieces[at].Text = text }
}
