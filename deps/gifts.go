package deps

import (
	"fmt"
	"slices"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/facts/analysis"
)

// This file chooses the globals that a module is given. The wrapper that gives them is part of what the
// packer analyses, so the choice is made from the survey of the text, and the analysis confirms it.

// gift is a global that a module uses.
type gift struct {
	global string
	shim   request
	// missing says why the shim cannot be found. Such a use is most often in code that only Node.js runs.
	missing error
}

// analyzeWithGlobals puts the text in its wrapper, if it may have one and needs one, and analyses that source.
func (w *walk) analyzeWithGlobals(l *loaded, path string, mayWrap bool) (facts *analysis.Module, gifts []gift, err error) {
	facts, err = w.analyses().AnalyzeUnless(l.text, w.analysisOf(l), func(survey *analysis.Survey) bool {
		l.survey, l.isES = survey, survey.IsES
		if mayWrap {
			gifts = w.chooseGifts(l, path, true, func(name string) bool { return survey.Of(name).SeemsUsed })
		}
		return w.given(l, gifts) != nil
	})
	if facts == nil && err == nil {
		facts, err = w.analyzeWith(l, path, w.given(l, gifts))
	}
	if err != nil || !mayWrap {
		return facts, nil, err
	}
	// The survey is wrong where a define makes all uses dead: if (process.env.NODE_ENV === 'test') process.exit()
	mayUseRestOfBuffer := facts.UsesRestOfBuffer() || !slices.Contains(l.globals, "Buffer")
	gifts = w.chooseGifts(l, path, mayUseRestOfBuffer, func(name string) bool {
		isGiven := slices.ContainsFunc(l.globals, func(global string) bool { return variableOf(global) == name })
		return l.survey.Of(name).Name != "" && facts.UsesGlobal(name, isGiven)
	})
	if globals := w.given(l, gifts); !slices.Equal(globals, l.globals) {
		facts, err = w.analyzeWith(l, path, globals)
	}
	return facts, gifts, err
}

func (w *walk) analyzeWith(l *loaded, path string, globals []string) (*analysis.Module, error) {
	l.globals, l.source, l.warnings = globals, l.text, l.ofText
	if globals != nil {
		w.wrap(l, path, path)
	}
	return w.analyses().Analyze(l.source, w.analysisOf(l))
}

func (w *walk) chooseGifts(l *loaded, path string, mayUseRestOfBuffer bool, uses func(name string) bool) (gifts []gift) {
	everything := w.options.InsertGlobals
	if l.survey.NodeGlobals == nil && !everything {
		return nil
	}
	needsAllOfBuffer, hasSmallShim := everything || mayUseRestOfBuffer && l.survey.Of("Buffer").BeyondIsBuffer, false
	for _, global := range w.offeredGlobals(l) {
		isOtherBuffer := global == isBuffer && needsAllOfBuffer || global == "Buffer" && hasSmallShim
		if isOtherBuffer || !everything && !uses(variableOf(global)) {
			continue
		}
		if global == "process" && !l.isES && onlyEmitsWarnings(l.text) {
			global = emitWarning
		}
		shim := w.shimRequest(l, global)
		g := gift{global, shim, w.missingShim(shim, path)}
		gifts, hasSmallShim = append(gifts, g), hasSmallShim || global == isBuffer && !w.leavesToHost(l, g)
	}
	return gifts
}

// given returns the globals that the wrapper gives.
func (w *walk) given(l *loaded, gifts []gift) (globals []string) {
	for _, g := range gifts {
		if !w.leavesToHost(l, g) {
			globals = append(globals, g.global)
		}
	}
	return globals
}

// leavesToHost reports whether a module goes without a global since its shim is not installed. For
// browserify's platform, a use without a test stays an error.
func (w *walk) leavesToHost(l *loaded, g gift) bool {
	return g.missing != nil && (l.isES || w.platform != Browserify || l.survey.Of(g.shim.global).Tested)
}

// requestShims adds the requests of the wrapper, and warns of the globals that it cannot give.
func (w *walk) requestShims(l *loaded, path string, gifts []gift) {
	for _, g := range gifts {
		l.again = l.again || g.missing != nil
		isShim := func(r request) bool { return r.specifier == g.shim.specifier && r.kind == g.shim.kind && !r.optional }
		switch {
		case !w.leavesToHost(l, g):
			if g.shim.specifier != "" && !slices.ContainsFunc(l.requests, isShim) {
				l.requests = append(l.requests, g.shim)
			}
		case l.isES || w.platform != Browserify:
			text := fmt.Sprintf("the global %s is left to the host, since %q cannot be found: %v", g.shim.global, g.shim.specifier, g.missing)
			warning := flat.Message(diag.At(w.name(path), l.text, int(l.survey.Of(g.shim.global).Offset), text))
			l.warnings = slices.Insert(slices.Clip(l.warnings), len(l.ofText), warning)
			l.ofText = append(slices.Clip(l.ofText), warning)
		}
	}
}
