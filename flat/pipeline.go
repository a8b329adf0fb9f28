package flat

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/driver/rebuild"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/link/esm"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/checking"
	"github.com/packflat/packflat/internal/output/chunk"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/output/layout"
	"github.com/packflat/packflat/internal/output/rename"
	"github.com/packflat/packflat/internal/output/sheets"
	"github.com/packflat/packflat/internal/shake/live"
	"github.com/packflat/packflat/internal/shake/mergefuncs"
	"github.com/packflat/packflat/internal/shake/movable"
	"github.com/packflat/packflat/internal/shake/shake"
)

// This file is the pipeline: it runs the stages link, shake and output, in that order, on modules that
// have been loaded. docs/architecture.md follows one program through them. What the last build has
// left in the cache (package rebuild) only lets it skip a step.

// run packs the modules. It adds its warnings and its report to result.
func (j *job) run(result *Result) ([]remap.Piece, error) {
	if err := j.link(result); err != nil {
		return nil, err
	}
	if j.graph.KeepsTable() {
		return j.keepTable(result)
	}

	in, decided, err := j.decide(result)
	if err != nil {
		return nil, err
	}
	bundle := j.write(in, decided)
	j.sheets = sheets.NewFinder(in.Code).OfBundle(j.entries)
	if j.explains() {
		j.explain(result, j.report(in.Code, bundle), newExplainer(j, in.Code))
	}
	return bundle.Pieces, nil
}

// decide finds the live code, and what it needs from outside. No later step can fail.
func (j *job) decide(result *Result) (emit.Input, rebuild.Decisions, error) {
	p, decided := j.shake()
	in := emit.Input{Options: &j.output}
	if debug.Asserts() && !j.options.NoShake {
		in.Code, in.Instrumentation = checking.New(p, decided.Shaken, decided.Merges, j.fileOf)
	} else {
		in.Code = live.New(p, decided.Merges.Apply(p, decided.Shaken))
	}
	in.Code.NamesMayChange = !j.options.keepsNames()

	needs, problems := externals.Bundle(in.Code, &j.output)
	if len(problems) > 0 {
		return in, decided, &Error{j.messages(problems)}
	}
	result.Warnings = append(result.Warnings, j.messages(needs.Warnings)...)
	in.Needs, result.Live = needs, slices.Clone(in.Code.LiveModules[:len(j.input.Rows)])
	result.Warnings = append(result.Warnings, j.lostDirectives(result)...)
	return in, decided, nil
}

// link analyses the modules, and connects their requires and imports. It sets j.graph.
func (j *job) link(result *Result) error {
	j.chooseRoots()
	if j.options.Node {
		j.describeNode()
	}
	if !j.options.NoShake {
		j.input.Refine = j.findUnsetKeys
	}
	g, problems := graph.Build(&j.input)
	if len(problems) > 0 {
		return &Error{j.messages(problems)}
	}
	j.graph = g
	result.Warnings = append(result.Warnings, j.unusedImportAs()...)
	if len(g.Run)+len(g.Exported) == 0 && len(g.Modules) > 0 {
		result.Warnings = append(result.Warnings, Message{Text: "no module is an entry or exposed, so the bundle is empty; use --expose-all if other bundles require these modules"})
	}
	j.mainRows = j.mains()
	linked := esm.Link(g, esm.Options{Format: j.output.Kind, Mains: j.mainRows, Node: j.output.Node, Split: j.splits(), EntryPaths: j.entryPaths, Globals: j.output.Globals, ImportAs: j.options.ImportAs, ModuleSyntax: j.options.ModuleSyntax, KeepSideEffectFree: j.options.NoShake})
	if len(linked.Errors) > 0 {
		return &Error{j.messages(linked.Errors)}
	}
	result.Warnings = append(result.Warnings, j.messages(linked.Warnings)...)
	j.commonJSExports = linked.CommonJSExports
	for _, entry := range linked.Entries {
		entry.Names = slices.Concat(entry.Names, j.options.Exports)
		j.output.Main, j.output.ES.Names = entry.Main, entry.Names
		if j.splits() {
			j.output.Entries = append(j.output.Entries, entry)
		}
	}
	return nil
}

// shake gives each module its place, and finds what can be left out and which functions can be merged.
func (j *job) shake() (*plan.Plan, rebuild.Decisions) {
	options := shake.Options{Patches: j.findPatches(j.graph), Notes: j.explains()}
	if j.options.NoShake {
		p := plan.New(j.graph, movable.Test(options.Patches))
		return p, rebuild.Decisions{Shaken: shake.KeepAll(p)}
	}
	p, shaken := rebuild.FindShaken(j.input.Cache, j.graph, options)
	if shaken == nil {
		p = plan.New(j.graph, movable.Test(options.Patches))
		shaken = shake.Shake(p, options)
		rebuild.KeepShaken(j.input.Cache, shaken, options)
	}
	return p, rebuild.Decisions{Shaken: shaken, Merges: mergefuncs.Find(p, shaken)}
}

// write names the variables, lays out the statements and prints them. None of that can fail.
func (j *job) write(in emit.Input, decided rebuild.Decisions) *emit.Bundle {
	earlier := rebuild.FindOutput(j.input.Cache, &in, decided, emit.Folder{})
	if earlier.Bundle == nil {
		nameAndLayOut(&in, nil)
	}
	bundle := emit.Emit(in, earlier)
	rebuild.KeepOutput(j.input.Cache, in, decided, emit.Folder{}, bundle)
	return bundle
}

// nameAndLayOut sets in.Names and in.Layout. files is nil unless the output is split.
func nameAndLayOut(in *emit.Input, files []chunk.File) {
	var modes *layout.Modes
	parallel.Do(
		func() { in.Names = rename.AssignInFiles(in.Code, in.Needs, in.Options, files) },
		func() { modes = layout.ChooseModes(in.Code, in.Options.Kind) },
	)
	in.Layout = layout.New(modes, in.Names)
}
