package rebuild

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/output/layout"
	"github.com/packflat/packflat/internal/output/rename"
	"github.com/packflat/packflat/internal/shake/live"
	"github.com/packflat/packflat/internal/shake/mergefuncs"
	"github.com/packflat/packflat/internal/shake/shake"
)

// Decisions are those of the stage shake. The merges depend on all the text, so each build finds them anew.
type Decisions struct {
	Shaken *shake.Result
	Merges mergefuncs.Merges
}

// written is the last bundle, with what it was written from.
type written struct {
	emit.Input
	Decisions
	bundle *emit.Bundle
}

// KeepOutput leaves a bundle for the next build, so it must not be changed. The cache may be nil.
func KeepOutput(cache *analysis.Cache, in emit.Input, decided Decisions, bundle *emit.Bundle) {
	analysis.Keep(cache, &written{in, decided, bundle})
}

// FindOutput returns the last bundle if its names and its layout are still valid, and sets those in in.
func FindOutput(cache *analysis.Cache, in *emit.Input, decided Decisions) emit.Earlier {
	last := analysis.Kept[written](cache)
	if last == nil || last.Shaken != decided.Shaken || !maps.Equal(last.Merges, decided.Merges) || in.Instrumentation != nil {
		return emit.Earlier{}
	}
	edited, valid := last.isValidFor(*in)
	if !valid {
		return emit.Earlier{}
	}
	in.Names, in.Layout = last.Names, last.Layout
	return emit.Earlier{Bundle: last.bundle, Edited: edited}
}

// isValidFor reports whether the next build gets the same names and layout, and marks the edited modules. With
// the same shaking, the two graphs differ only in what sameGraph ignores. This checks the parts of that which
// externals, rename and layout read.
func (w *written) isValidFor(in emit.Input) (edited []bool, valid bool) {
	if w.Code.NamesMayChange != in.Code.NamesMayChange || !sameFormat(w.Options, in.Options) {
		return nil, false
	}
	was, is := w.Code, in.Code
	edited, sameNames, sameGlobals := make([]bool, len(is.Modules)), true, true
	for m := range int32(len(is.Modules)) {
		before, facts := was.Facts(m), is.Facts(m)
		if !is.Modules[m].Reached || shareSyntax(before, facts) {
			continue
		}
		if !laysOutAlike(was, is, m) || was.CanHide(m, "require") != is.CanHide(m, "require") {
			return nil, false
		}
		edited[m], sameNames = true, sameNames && w.Names.UnaffectedBy(before, facts)
		sameGlobals = sameGlobals && slices.Equal(before.Globals, facts.Globals)
	}
	if !sameGlobals && !maps.Equal(globalsOf(was), globalsOf(is)) {
		return nil, false
	}
	// A new local with the name of a variable of the bundle seldom captures it, but only naming can tell.
	if !sameNames && !w.Names.Equal(rename.Assign(is, in.Needs, in.Options)) {
		return nil, false
	}
	return edited, true
}

// laysOutAlike compares what layout reads from inside the functions of module m.
func laysOutAlike(was, is *live.Code, m int32) bool {
	a, b := was.Facts(m), is.Facts(m)
	sameEdition := !a.IsES || a.DeclaresLexically() == b.DeclaresLexically()
	sameModes := slices.EqualFunc(a.Outermost, b.Outermost, needSameMode)
	return sameEdition && sameModes && slices.Equal(layout.LostLicences(was, m), layout.LostLicences(is, m))
}

func needSameMode(a, b analysis.Outermost) bool {
	return a.ModeMatters == b.ModeMatters && (a.BodyStart == 0) == (b.BodyStart == 0)
}

func globalsOf(code *live.Code) map[string]bool {
	globals := map[string]bool{}
	for _, facts := range code.EachModule() {
		for _, name := range facts.Globals {
			globals[name] = true
		}
	}
	return globals
}
