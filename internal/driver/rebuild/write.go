package rebuild

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/output/chunk"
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
	folder emit.Folder // which is empty unless the output is split
	bundle *emit.Bundle
}

// KeepOutput leaves a bundle for the next build, so it must not be changed. The cache may be nil.
func KeepOutput(cache *analysis.Cache, in emit.Input, decided Decisions, folder emit.Folder, bundle *emit.Bundle) {
	analysis.Keep(cache, &written{in, decided, folder, bundle})
}

// lastWritten returns the last bundle, if that was written from the same decisions and for the same format.
func lastWritten(cache *analysis.Cache, in *emit.Input, decided Decisions) *written {
	last := analysis.Kept[written](cache)
	if last == nil || last.Shaken != decided.Shaken || !maps.Equal(last.Merges, decided.Merges) || in.Instrumentation != nil {
		return nil
	}
	if last.Code.NamesMayChange != in.Code.NamesMayChange || !sameFormat(last.Options, in.Options) {
		return nil
	}
	return last
}

// FindSplit returns the last split, if splitting in.Code would give the same files again.
func FindSplit(cache *analysis.Cache, in *emit.Input, decided Decisions) *chunk.Output {
	last := lastWritten(cache, in, decided)
	// The files have indexes into the needs, which depend on the globals.
	if last == nil || last.folder.Split == nil || !useSameGlobals(last.Code, in.Code) {
		return nil
	}
	return last.folder.Split.Again(in.Code, in.Needs)
}

// FindOutput returns the last bundle if its names and its layout are still valid, and sets those in in.
func FindOutput(cache *analysis.Cache, in *emit.Input, decided Decisions, folder emit.Folder) emit.Earlier {
	last := lastWritten(cache, in, decided)
	if last == nil || !sameFolder(last.folder, folder) {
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
	was, is := w.Code, in.Code
	edited, sameNames := make([]bool, len(is.Modules)), true
	var files []chunk.File
	if w.folder.Split != nil {
		files = w.folder.Split.Files
	}
	for m := range int32(len(is.Modules)) {
		before, facts := was.Facts(m), is.Facts(m)
		if !is.Modules[m].Reached || shareSyntax(before, facts) {
			continue
		}
		if !laysOutAlike(was, is, m) || was.CanHide(m, "require") != is.CanHide(m, "require") {
			return nil, false
		}
		edited[m], sameNames = true, sameNames && w.Names.UnaffectedBy(before, facts)
		// In a split output, a name has to avoid only the globals of its own file.
		sameNames = sameNames && (files == nil || slices.Equal(before.Globals, facts.Globals))
	}
	if !useSameGlobals(was, is) {
		return nil, false
	}
	// A new local with the name of a variable of the bundle seldom captures it, but only naming can tell.
	if !sameNames && !w.Names.Equal(rename.AssignInFiles(is, in.Needs, in.Options, files)) {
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

// useSameGlobals compares those of all live modules together.
func useSameGlobals(was, is *live.Code) bool {
	for m, facts := range is.EachModule() {
		if !slices.Equal(was.Facts(m).Globals, facts.Globals) {
			return maps.Equal(globalsOf(was), globalsOf(is))
		}
	}
	return true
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
