package rebuild

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/output/layout"
	"github.com/packflat/packflat/internal/output/rename"
	"github.com/packflat/packflat/internal/shake/live"
)

// written is the last bundle, with what it was written from.
type written struct {
	emit.Input
	bundle *emit.Bundle
}

// Write runs the steps that cannot fail: rename, layout and emit. It takes what still holds of their
// last results from the cache, which may be nil. The bundle must not be changed.
func Write(code *live.Code, links *externals.Links, options *format.Options, cache *analysis.Cache) *emit.Bundle {
	in := emit.Input{Code: code, Links: links, Options: options}
	last := analysis.Kept[written](cache)
	var bundle *emit.Bundle
	if edited, holds := last.holdsFor(in); holds {
		in.Names, in.Layout = last.Names, last.Layout
		bundle = emit.Again(in, emit.Earlier{Bundle: last.bundle, Edited: edited})
	} else {
		nameAndLayOut(&in)
		bundle = emit.Emit(in)
	}
	analysis.Keep(cache, &written{in, bundle})
	return bundle
}

func nameAndLayOut(in *emit.Input) {
	var modes *layout.Modes
	independent := []func(){
		func() { in.Names = rename.Assign(in.Code, in.Links, in.Options) },
		func() { modes = layout.ChooseModes(in.Code, in.Options.Kind) },
	}
	parallel.Each(len(independent), func(i int) { independent[i]() })
	in.Layout = layout.New(modes, in.Names)
}

// holdsFor reports whether the next build gets the same names and layout, and marks the modules that
// have been edited. With the same shaking, the two graphs differ only in what sameGraph leaves out. Of
// that, these steps and linking read what is checked here. w may be nil.
func (w *written) holdsFor(in emit.Input) (edited []bool, holds bool) {
	if w == nil || w.Code.Shaken != in.Code.Shaken || w.Code.NamesMayChange != in.Code.NamesMayChange || !sameFormat(w.Options, in.Options) {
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
		edited[m], sameNames = true, sameNames && w.Names.Ignores(before, facts)
		sameGlobals = sameGlobals && slices.Equal(before.Globals, facts.Globals)
	}
	if !sameGlobals && !maps.Equal(globalsOf(was), globalsOf(is)) {
		return nil, false
	}
	// A new local with the name of a variable of the bundle seldom captures it, but only naming can tell.
	if !sameNames && !w.Names.Equal(rename.Assign(is, in.Links, in.Options)) {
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
