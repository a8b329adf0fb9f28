package minify

import (
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/js/traced"
)

// Lower returns code in the syntax of options.Target, or what cannot be written in it. The bundle is
// lowered as one text, so each helper is there once and packflat's own code is lowered too.
// The result always has links.
func Lower(code string, options Options) (traced.Text, []esbuild.Problem) {
	table, problem := readText(code, options.TopLevel)
	if problem != nil {
		return traced.Text{}, []esbuild.Problem{*problem}
	}
	found := survey(table.Tree)
	leavesNoVariable := options.TopLevel == Global && len(table.DeclaredIn(bind.ModuleScope)) == 0
	keepNames := options.KeepNames && options.Target.HasConfigurableNames()
	marks := newMarkers(code)
	g := newGuarder(table, marks, options)
	for _, function := range plainBlockFunctions(table) {
		g.pin(function) // it stays a declaration; an older target has no generators to disguise it as
	}
	input := guarded(code, uncut(code).shell, g.sorted())
	text, problems := esbuild.Lower(input.text, esbuild.Settings{Target: options.Target, Edition: found.edition, ASCII: found.isASCII, Links: true}, keepNames)
	if problems != nil {
		return traced.Text{}, input.locate(problems)
	}
	text = text.Through(input.back)
	if table, problem = readText(text.Code, options.TopLevel); problem != nil {
		return traced.Text{}, []esbuild.Problem{blameOutput(*problem, text)}
	}
	edits, declarations := dropNeedlessNaming(table, text)
	edits = append(edits, dropPins(table.Tree, marks)...)
	sortEdits(edits)
	text = text.Edited(edits)
	if leavesNoVariable && len(table.DeclaredIn(bind.ModuleScope)) > declarations {
		start, end := afterShebang(text.Code), int32(len(text.Code))
		text = text.Edited([]traced.Edit{{Start: start, End: start, Text: "(function () {\n"}, {Start: end, End: end, Text: "}).call(this);\n"}})
	}
	return withLicences(text, found.licences), nil
}

// dropPins finds them by the tree, since lowering does not print them as they were written.
func dropPins(tree *syntax.Tree, marks *markers) (edits []traced.Edit) {
	for r := range syntax.Ref(len(tree.Nodes)) {
		if n := tree.At(r); n.Kind == syntax.FuncDecl && strings.HasPrefix(tree.Text(n.A), marks.stem) {
			edit := removeLines(tree, r)
			if before := tree.Source[:edit.Start]; strings.HasSuffix(before, " ;\n") { // the pin's own
				edit.Start = int32(len(strings.TrimRight(strings.TrimSuffix(before, ";\n"), " ")))
			}
			edits = append(edits, edit)
		}
	}
	return edits
}

func afterShebang(code string) int32 {
	if strings.HasPrefix(code, "#!") {
		return int32(strings.IndexByte(code, '\n') + 1)
	}
	return 0
}
