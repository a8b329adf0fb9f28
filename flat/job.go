package flat

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/driver/rebuild"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/esm"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/checking"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/shake/environment"
	"github.com/packflat/packflat/internal/shake/live"
	"github.com/packflat/packflat/internal/shake/mergefuncs"
	"github.com/packflat/packflat/internal/shake/movable"
	"github.com/packflat/packflat/internal/shake/patches"
	"github.com/packflat/packflat/internal/shake/shake"
)

// job is one set of modules on its way through the steps: graph, esm, plan, shake, link, rename, layout, emit.
type job struct {
	options Options
	input   graph.Input
	entries []int32
	output  format.Options
	// fileOf names a module, and locate makes a message about a place in one.
	fileOf func(module int32) string
	locate func(module, offset int32, text string) diag.Message

	graph   *graph.Graph
	changes *patches.Set // see findChanges
}

var formats = map[Format]format.Kind{"": format.Script, IIFE: format.Script, ESM: format.Module, CJS: format.CommonJS, Bare: format.Bare}

// newJob checks the options.
func newJob(options Options) (*job, error) {
	j := &job{options: options}
	kind, known := formats[options.Format]
	defines, err := analysis.ParseDefines(options.Define)
	err = cmp.Or(err, esbuild.Target(options.Target).Check(), debug.Check())
	switch {
	case err != nil:
		return nil, &OptionError{err.Error()}
	case !known:
		return nil, &OptionError{"unknown format " + strconv.Quote(string(options.Format)) + ": use iife, esm, cjs or bare"}
	case options.Standalone != "" && kind != format.Script:
		return nil, &OptionError{"a standalone bundle is a format of its own, and cannot be " + string(options.Format) + " too"}
	case options.ModuleSyntax && kind != format.Module:
		return nil, &OptionError{"the source type module needs the format esm, since import declarations are kept"}
	case options.ExternalRequireName != "" && !syntax.IsAssignable(options.ExternalRequireName):
		return nil, &OptionError{"the external require name " + strconv.Quote(options.ExternalRequireName) + ` cannot be assigned to: use a name such as load, window.load or window["my-load"]`}
	}
	j.output = format.Options{
		Kind: kind, Main: format.NoMain, RequireName: cmp.Or(options.ExternalRequireName, "require"),
		ES: format.ESOptions{NodeInterop: options.NodeInterop, ImportAs: options.ImportAs},
	}
	if options.Standalone != "" {
		namespace, valid := format.Namespace(options.Standalone)
		if !valid {
			return nil, &OptionError{"the standalone name " + strconv.Quote(options.Standalone) + " has a part with no letter or digit"}
		}
		j.output.Kind, j.output.Namespace, j.output.Undefined = format.Standalone, namespace, []string{"define", "module", "exports"}
	}
	if j.output.Globals, err = globalPaths(options.Globals, j.output.Kind); err != nil {
		return nil, err
	}
	j.input.Cache = (*analysis.Cache)(options.Cache)
	j.input.Analysis = analysis.Options{
		ModuleSyntax: options.ModuleSyntax, Tokens: options.SourceMap != nil, ToStrict: kind == format.Module, ForNode: options.Node, Defines: defines,
		IgnoreAnnotations: options.IgnoreAnnotations,
	}
	return j, nil
}

// chooseRoots says which modules run when the bundle loads, and which it hands out.
func (j *job) chooseRoots() {
	in, kind := &j.input, j.output.Kind
	in.Run = slices.Clone(j.entries)
	exposes := false
	for i := range in.Rows {
		row := &in.Rows[i]
		if j.options.ExposeAll && !slices.Contains(row.Expose, row.ID) {
			row.Expose = append(row.Expose, row.ID)
		}
		if len(row.Expose) == 0 {
			continue
		}
		exposes = true
		if kind == format.Module {
			in.Run = append(in.Run, int32(i))
		}
	}
	if kind == format.Script || kind == format.Bare {
		j.output.Publish = j.options.HasExports || exposes
	}
	if main := j.output.Main; j.output.HasMain() {
		in.Exported = append(in.Exported, main)
		if !slices.Contains(in.Run, main) {
			in.Run = append(in.Run, main)
		}
	}
}

// run packs the modules. It adds its warnings and its report to result.
func (j *job) run(result *Result) ([]remap.Piece, error) {
	j.chooseRoots()
	if j.options.Node {
		j.output.Node = &format.NodeOptions{Entries: j.entries, FileOf: j.fileOf}
	}
	if !j.options.NoShake {
		j.input.Refine = j.findUnsetKeys
	}
	g, problems := graph.Build(&j.input)
	if len(problems) > 0 {
		return nil, &Error{j.messages(problems)}
	}
	j.graph = g
	result.Warnings = append(result.Warnings, j.unusedImportAs()...)
	if len(g.Run)+len(g.Exported) == 0 && len(g.Modules) > 0 {
		result.Warnings = append(result.Warnings, Message{Text: "no module is an entry or exposed, so the bundle is empty; use --expose-all if other bundles require these modules"})
	}
	linked := esm.Link(g, esm.Options{Format: j.output.Kind, Main: j.output.Main, Globals: j.output.Globals, ModuleSyntax: j.options.ModuleSyntax, KeepPure: j.options.NoShake})
	if len(linked.Errors) > 0 {
		return nil, &Error{j.messages(linked.Errors)}
	}
	result.Warnings = append(result.Warnings, j.messages(linked.Warnings)...)
	j.output.Main, j.output.ES.Names = linked.Main, slices.Concat(linked.Names, j.options.Exports)
	if g.KeepsTable() {
		return j.keepTable(result)
	}
	if debug.Asserts() && !j.options.NoShake {
		return j.checkingBuild(result)
	}
	code := live.New(j.decide())
	code.NamesMayChange = !j.options.keepsNames()
	links, problems := externals.Bundle(code, &j.output)
	if len(problems) > 0 {
		return nil, &Error{j.messages(problems)}
	}
	result.Warnings = append(result.Warnings, j.messages(links.Warnings)...)
	bundle := rebuild.Write(code, links, &j.output, j.input.Cache)
	if j.explains() {
		j.explain(result, j.report(code, bundle), newExplainer(j, code))
	}
	return bundle.Pieces, nil
}

func (j *job) findUnsetKeys(g *graph.Graph) map[int32]*analysis.Defines {
	return environment.Unset(g, j.input.Analysis.Defines, func() *patches.Set { return j.findChanges(g) })
}

// findChanges finds what the graph may do to the built-ins. That still holds after dead code has left it,
// but is found again if it has gained glue.
func (j *job) findChanges(g *graph.Graph) *patches.Set {
	if j.changes == nil || len(g.Modules) > len(j.input.Rows) {
		j.changes = patches.Find(g)
	}
	return j.changes
}

// decide plans and shakes the graph.
func (j *job) decide() (*plan.Plan, *shake.Result) {
	changes := j.findChanges(j.graph)
	if j.options.NoShake {
		p := plan.New(j.graph, movable.Test(changes))
		return p, shake.KeepAll(p)
	}
	return rebuild.Decide(j.graph, shake.Options{Patches: changes, Notes: j.explains()}, j.input.Cache)
}

// checkingBuild is the rest of run for tests, which want all the code with shaking's beliefs asserted.
func (j *job) checkingBuild(result *Result) ([]remap.Piece, error) {
	changes := j.findChanges(j.graph)
	shaken := shake.Shake(plan.New(j.graph, movable.Test(changes)), shake.Options{Patches: changes})
	build := checking.New(shaken, mergefuncs.Find(shaken.Plan, shaken), j.fileOf)
	links, problems := externals.Bundle(build.Code, &j.output)
	if len(problems) > 0 {
		return nil, &Error{j.messages(problems)}
	}
	bundle := build.Write(links, &j.output)
	if j.explains() {
		j.explain(result, j.report(build.Code, bundle), nil)
	}
	return bundle.Pieces, nil
}

func (j *job) keepTable(result *Result) ([]remap.Piece, error) {
	g := j.graph
	reader := graph.Problem{Module: g.TableReader, Offset: g.Modules[g.TableReader].Facts.Escape.Offset}
	if j.output.Kind == format.Module {
		reader.Text = "this module reads browserify's module table from `arguments`, which an ES module cannot keep; use another --format"
		return nil, &Error{j.messages([]graph.Problem{reader})}
	}
	reader.Text = "this module reads browserify's module table from `arguments`, so the bundle keeps that table and is not flattened"
	result.Warnings = append(result.Warnings, j.messages([]graph.Problem{reader})...)
	bundle := emit.Table(g, j.entries, &j.output)
	if j.explains() {
		reports := make([]ModuleReport, len(g.Modules))
		reason := j.reason(plan.Cause{Code: "module-table", Module: reader.Module, Offset: reader.Offset})
		for m := range g.Modules {
			reports[m] = j.moduleReport(int32(m), bundle)
			reports[m].Placement, reports[m].Reason = Factory, reason
		}
		j.explain(result, reports, nil)
	}
	return bundle.Pieces, nil
}

func (j *job) messages(problems []graph.Problem) []Message {
	return firstMessages(len(problems), func(i int) Message {
		problem := problems[i]
		if j.graph != nil {
			problem.Module, problem.Offset = j.graph.PlaceInInput(problem.Module, problem.Offset)
		}
		if problem.Offset == graph.NoOffset {
			return Message{File: j.fileOf(problem.Module), Text: problem.Text}
		}
		return Message(j.locate(problem.Module, problem.Offset, problem.Text))
	})
}

// finish joins the pieces, and maps them to sources if a map is wanted.
func finish(result *Result, pieces []remap.Piece, sources []remap.Source, options Options) {
	piecesPerRun := debug.Threshold(4096)
	length, wanted := 0, options.SourceMap
	var starts []int // where each run of pieces goes
	for i := range pieces {
		if i%piecesPerRun == 0 {
			starts = append(starts, length)
		}
		length += len(pieces[i].Text)
	}
	size := length
	var sourceMap []byte
	if wanted != nil {
		var warnings []remap.Warning
		cache, memory := (*analysis.Cache)(options.Cache), new(remap.Memory)
		if last := analysis.Kept[remap.Memory](cache); last != nil {
			*memory = *last
		}
		sourceMap, warnings = remap.Build(sources, pieces, remap.Options{
			File: wanted.File, SourceRoot: wanted.SourceRoot, SourcesFrom: wanted.SourcesFrom, OmitContent: wanted.OmitContent,
			BaseDir: options.BaseDir, ReadFile: options.ReadFile, Memory: memory,
		})
		analysis.Keep(cache, memory)
		for _, warning := range warnings {
			source := &sources[warning.Source]
			result.Warnings = append(result.Warnings, Message(diag.At(source.Name, source.Text, warning.Offset, warning.Text)))
		}
		size += len(wanted.URL) + len(wanted.Prefix) + 100
		if wanted.URL == "" {
			size += len(sourceMap) * 4 / 3
		} else {
			result.Map = sourceMap
		}
	}
	result.Code = make([]byte, length, size)
	parallel.Each(len(starts), func(run int) {
		at := starts[run]
		for _, piece := range pieces[run*piecesPerRun : min((run+1)*piecesPerRun, len(pieces))] {
			at += copy(result.Code[at:], piece.Text)
		}
	})
	result.Executable = options.Node && bytes.HasPrefix(result.Code, []byte("#!"))
	if wanted != nil && !wanted.OmitComment {
		result.Code = remap.AppendComment(result.Code, wanted.Prefix, wanted.URL, sourceMap)
	}
}
