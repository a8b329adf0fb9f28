package analysis

import (
	"slices"
	"sync"

	"github.com/packflat/packflat/internal/base/edit"
	"github.com/packflat/packflat/internal/facts/flow"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/strict"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Options holds everything besides its text that a module's facts depend on.
type Options struct {
	// Params, if Renamed is set, names the wrapper's parameters in a finished bundle.
	Params  [3]string
	Renamed bool
	// Strict says that a directive outside the module makes it strict.
	Strict bool
	Type   SourceType
	// ModuleSyntax allows import and export declarations in CommonJS code.
	ModuleSyntax bool
	// Synthetic says that packflat wrote the text, and that what it exports can go if nothing uses it.
	Synthetic bool
	Sealed    bool // it will keep its function and its require calls, whatever it does
	Tokens    bool // keep Tree.Tokens, for a source map
	ToStrict  bool // add the edits that let sloppy code run as strict code
	ForNode   bool // it runs in Node.js: see node.go
	Defines   *Defines

	IgnoreAnnotations bool // see syntax.Options
}

// analyzer owns the state of every job, and the buffers that one module leaves to the next.
type analyzer struct {
	options Options
	parser  *syntax.Parser
	binder  *bind.Binder
	copier  copier

	facts    Module // so far
	code     code
	notes    notes
	at       position
	assumed  assumptions
	toStrict strict.Converter

	variables  variables
	parts      parts
	folder     folder
	branches   branchRecorder
	references references
	forwarding forwarding
	walker     walker
	top        topLevel
}

var analyzers = sync.Pool{New: func() any { return new(analyzer) }}

func borrowAnalyzer(options Options) *analyzer {
	a := analyzers.Get().(*analyzer)
	a.options, a.parser, a.binder = options, syntax.BorrowParser(), bind.BorrowBinder()
	return a
}

func (a *analyzer) release() {
	a.parser.Release()
	a.binder.Release()
	analyzers.Put(a)
}

// Analyze returns the facts of source, or a *syntax.Error.
func Analyze(source string, options Options) (*Module, error) {
	return analyzeUnless(source, options, func(*Survey) bool { return false })
}

// analyzeUnless is Analyze, but returns nil if the text's survey is all that is wanted.
func analyzeUnless(source string, options Options, isEnough func(*Survey) bool) (*Module, error) {
	if !options.Renamed {
		options.Params = [3]string(bind.CommonJS.Params)
	}
	a := borrowAnalyzer(options)
	defer a.release()
	if err := a.read(source); err != nil {
		return nil, err
	}
	survey := a.code.survey(options.Defines)
	survey.code = &a.code
	stops := isEnough(&survey)
	survey.code = nil // the next text takes over its buffers
	if stops {
		return nil, nil
	}
	a.assumed = firstAssumptions(options.Sealed && !a.code.dialect.mustBeUnwrapped)
	for a.walk(); a.assumed.broken; {
		a.walk()
	}
	if a.assumed.fault != nil {
		return nil, a.assumed.fault
	}
	return a.finish(survey), nil
}

// walk collects the facts that hold under the present assumptions, unless it finds one of them broken.
func (a *analyzer) walk() {
	a.reset()
	a.top.program()
	a.forwarding.checkUnused()
}

// reset empties the state of each job, and connects it to the others that it uses.
func (a *analyzer) reset() {
	code, facts, at, assumed, old := &a.code, &a.facts, &a.at, &a.assumed, a.facts
	*facts = Module{
		Bindings: old.Bindings[:0], Parts: old.Parts[:0], Units: old.Units[:0], Refs: old.Refs[:0], Steps: old.Steps[:0],
		Sites: old.Sites[:0], Outermost: old.Outermost[:0], Globals: old.Globals[:0], Branches: old.Branches[:0], Terms: old.Terms[:0],
		Functions: append(old.Functions[:0], Function{}), Summary: Summary{Params: a.options.Params, RequireTime: never},
	}
	*at = position{scope: bind.ModuleScope, outermost: noOutermost, statementStart: nowhere}
	assumed.beginWalk()
	a.notes = zeroed(a.notes, len(code.nodes))
	var strictEdits strict.Output
	if a.options.ToStrict {
		strictEdits = strictOutput{facts, at}
	}
	a.toStrict = strict.New(code.scopes, strictEdits)

	a.variables = variables{
		code: code, facts: facts, at: at, assumed: assumed,
		byID: zeroed(a.variables.byID, len(code.scopes.Variables)), names: zeroed(a.variables.names, len(code.tree.Names)),
	}
	a.parts = parts{code: code, facts: facts, at: at, notes: a.notes, observable: nowhere}
	a.folder = folder{code: code, facts: facts, at: at, notes: a.notes, assumed: assumed, toStrict: &a.toStrict, defines: a.options.Defines}
	a.folder.terms = terms{code, facts, a.notes, assumed}
	a.branches = branchRecorder{code: code, facts: facts, at: at, notes: a.notes, assumed: assumed, folder: &a.folder}
	a.forwarding = forwarding{code: code, facts: facts, at: at, notes: a.notes, assumed: assumed, variables: &a.variables}
	a.references = references{
		code: code, facts: facts, at: at, notes: a.notes, assumed: assumed, toStrict: &a.toStrict,
		variables: &a.variables, parts: &a.parts, folder: &a.folder, voidChainEnd: nowhere,
	}
	a.walker = walker{
		code: code, facts: facts, at: at, notes: a.notes, assumed: assumed, toStrict: &a.toStrict,
		variables: &a.variables, parts: &a.parts, folder: &a.folder,
		references: &a.references, forwarding: &a.forwarding, branches: &a.branches, keys: a.walker.keys,
	}
	a.top = topLevel{
		code: code, facts: facts, at: at, notes: a.notes, assumed: assumed, toStrict: &a.toStrict,
		variables: &a.variables, parts: &a.parts, folder: &a.folder, forwarding: &a.forwarding, walk: &a.walker,
	}
}

// finish computes what depends on the whole module, and copies the facts out of the buffers.
func (a *analyzer) finish(survey Survey) *Module {
	a.top.dropUnusedShims()
	a.facts.Patches = flow.Summarize(a.code.scopes)
	a.facts.ES.MetaUses = a.code.findMetaUses(&a.facts)
	a.code.findOwnFileUses(&a.facts)
	a.facts.EndTime = a.parts.clock + 1
	finishTimes(&a.facts, &a.code)
	markUnstableReads(&a.facts)
	editComments(&a.facts, a.code.tree)
	a.facts.Tree = a.copier.copyTree(&a.code, a.notes, a.facts.Parts)

	m := a.facts
	m.Survey, m.Tree.Tokens, m.Tree.MapComments = survey, survey.Tokens, survey.MapComments
	m.unusedInjected = a.variables.unusedInjected()
	m.IsES = a.code.dialect.module || a.top.exports
	m.Wrapping, m.WrapCause, m.UsesGlobalAlias = a.assumed.wrapping, a.assumed.cause, a.toStrict.UsesGlobalAlias()
	slices.SortStableFunc(m.Edits, edit.ByPlace)
	clearUnfoldable(&m)
	m.Branches, m.Terms = exact(m.Branches), exact(m.Terms)
	m.Bindings, m.Parts, m.Units, m.Refs = exact(m.Bindings), exact(m.Parts), exact(m.Units), exact(m.Refs)
	m.Steps, m.Sites, m.Functions, m.Outermost = exact(m.Steps), exact(m.Sites), exact(m.Functions), exact(m.Outermost)
	m.Globals, m.Locals = exact(m.Globals), a.variables.locals()
	m.inner, m.named = a.variables.namesWith(nameInner, a.toStrict.NewNames()), a.variables.namesWith(nameOfFunction, nil)
	return &m
}

// strictOutput adds what package strict finds to the facts.
type strictOutput struct {
	facts *Module
	at    *position
}

func (o strictOutput) Edit(e Edit) { o.facts.Edits = append(o.facts.Edits, e) }

func (o strictOutput) UseGlobal(name string) { o.facts.addGlobal(name) }

func (o strictOutput) Problem(offset int32, text string, fatal bool) {
	o.facts.Problems = append(o.facts.Problems, Problem{offset, text, fatal, o.at.unit})
}

// exact copies a buffer that will be used again.
func exact[T any](buffer []T) []T {
	if len(buffer) == 0 {
		return nil
	}
	return append([]T(nil), buffer...)
}

// zeroed returns size zero values, in the buffer if they fit.
func zeroed[T any](buffer []T, size int) []T { return append(buffer[:0], make([]T, size)...) }
