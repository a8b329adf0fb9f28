// Package testbundle takes the files of a golden case through the steps, for the tests of each.
//
// Each file is a row whose id is its name, and the first is the entry. require("./a") finds a.js. The
// lines of the case's comment can set:
//
//	format: esm             or cjs, bare, standalone; the default is a script
//	source-type: module     allows import and export declarations
//	entries: a.js b.js      instead of the first file
//	expose: a.js            under the name "a"
//	external: x y           other bundles have these; any other name that is not found is excluded
//	unclear: x y            their deps are false
//	side-effect-free: a.js  as "sideEffects": false in its package says
//	movable: a.js           the planner treats these modules, and no others, as movable
//	exports: a b            the names that an ES module takes from its entry's exports
//	shake: true             the default is to keep all code, so that a case shows one step alone
package testbundle

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/esm"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/output/layout"
	"github.com/packflat/packflat/internal/output/rename"
	"github.com/packflat/packflat/internal/shake/live"
	"github.com/packflat/packflat/internal/shake/patches"
	"github.com/packflat/packflat/internal/shake/shake"
	"github.com/packflat/packflat/internal/test/golden"
)

func words(c golden.Case, key string) []string { return strings.Fields(c.Setting(key)) }

// Options returns the format that the case asks for.
func Options(c golden.Case) *format.Options {
	kinds := map[string]format.Kind{"esm": format.Module, "cjs": format.CommonJS, "bare": format.Bare, "standalone": format.Standalone}
	options := &format.Options{Kind: kinds[c.Setting("format")], Main: 0, RequireName: "require", ES: format.ESOptions{Names: words(c, "exports")}}
	switch options.Kind {
	case format.Script, format.Bare:
		options.Main, options.Publish = format.NoMain, c.Setting("expose") != ""
	case format.Standalone:
		options.Namespace, options.Undefined = []string{"My", "lib"}, []string{"define", "module", "exports"}
	}
	return options
}

var relativeSpecifier = regexp.MustCompile(`['"]\./([\w/-]+)['"]`)

// Input returns the rows of the case.
func Input(c golden.Case) *graph.Input {
	options := Options(c)
	input := &graph.Input{Analysis: analysis.Options{ToStrict: options.Kind == format.Module, ModuleSyntax: c.Setting("source-type") == "module"}}
	for i, file := range c.Files {
		row := graph.Row{ID: file.Name, File: file.Name, Source: file.Text, Deps: map[string]string{}}
		for _, match := range relativeSpecifier.FindAllStringSubmatch(file.Text, -1) {
			row.Deps["./"+match[1]] = match[1] + ".js"
		}
		row.DeclaredSideEffectFree = slices.Contains(words(c, "side-effect-free"), file.Name)
		for _, name := range words(c, "external") {
			row.Deps[name] = name
		}
		for _, name := range words(c, "unclear") {
			row.Deps[name] = ""
		}
		if slices.Contains(words(c, "expose"), file.Name) {
			row.Expose = []string{strings.TrimSuffix(file.Name, ".js")}
		}
		if entries := words(c, "entries"); slices.Contains(entries, file.Name) || len(entries) == 0 && i == 0 {
			input.Run = append(input.Run, int32(i))
		}
		input.Rows = append(input.Rows, row)
	}
	if options.HasMain() {
		input.Exported = []int32{options.Main}
	}
	return input
}

// Graph builds the graph of a case that has no faults.
func Graph(t *testing.T, c golden.Case) *graph.Graph {
	g, linked := Linked(t, c)
	if len(linked.Errors) > 0 {
		t.Fatal(linked.Errors)
	}
	return g
}

// Linked builds the graph of a case that parses, and links its ES modules.
func Linked(t *testing.T, c golden.Case) (*graph.Graph, esm.Result) {
	input, options := Input(c), Options(c)
	g, problems := graph.Build(input)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	linking := esm.Options{Format: options.Kind, ModuleSyntax: input.Analysis.ModuleSyntax}
	if options.HasMain() {
		linking.Mains = []int32{options.Main}
	}
	return g, esm.Link(g, linking)
}

// Plan plans the case, and checks the plan.
func Plan(t *testing.T, c golden.Case) *plan.Plan { return planOf(t, c, Graph(t, c)) }

func planOf(t *testing.T, c golden.Case, g *graph.Graph) *plan.Plan {
	isMovable := map[*analysis.Module]bool{}
	for _, module := range g.Modules {
		isMovable[module.Facts] = slices.Contains(words(c, "movable"), module.File)
	}
	p := plan.New(g, func(facts *analysis.Module) bool { return isMovable[facts] })
	if err := p.Check(); err != nil {
		t.Fatal(err)
	}
	return p
}

// Code returns what is live of the case.
func Code(t *testing.T, c golden.Case) *live.Code {
	p := Plan(t, c)
	if c.Setting("shake") == "true" {
		shaken := shake.Shake(p, shake.Options{})
		return live.New(shaken.Plan, shaken)
	}
	return live.New(p, shake.KeepAll(p))
}

// ForSplitting runs every step before chunk, for a case whose format is esm or cjs. It always shakes.
func ForSplitting(t *testing.T, c golden.Case) (*live.Code, *externals.Needs, *format.Options) {
	input, options := Input(c), Options(c)
	input.Exported = slices.Clone(input.Run)
	g, problems := graph.Build(input)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	linked := esm.Link(g, esm.Options{Format: options.Kind, Mains: slices.Clone(input.Run), Split: true})
	if len(linked.Errors) > 0 {
		t.Fatal(linked.Errors)
	}
	options.Entries = linked.Entries
	shaken := shake.Shake(planOf(t, c, g), shake.Options{Patches: patches.Find(g)})
	code := live.New(shaken.Plan, shaken)
	needs, problems := externals.Bundle(code, options)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return code, needs, options
}

// Decide runs every step before emit, and checks the names.
func Decide(t *testing.T, c golden.Case) emit.Input { return DecideFor(t, Code(t, c), Options(c)) }

// DecideFor is Decide for code that has been shaken.
func DecideFor(t *testing.T, code *live.Code, options *format.Options) emit.Input {
	needs, problems := externals.Bundle(code, options)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	names := rename.Assign(code, needs, options)
	if err := names.Check(); err != nil {
		t.Fatal(err)
	}
	return emit.Input{Code: code, Needs: needs, Names: names, Layout: layout.New(layout.ChooseModes(code, options.Kind), names), Options: options}
}

// Problems prints errors, one to a line.
func Problems(c golden.Case, problems []graph.Problem) string {
	var text strings.Builder
	for _, problem := range problems {
		text.WriteString("error in " + c.Files[problem.Module].Name + ": " + problem.Text + "\n")
	}
	return text.String()
}
