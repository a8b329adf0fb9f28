package minify

import (
	"strings"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/esbuild"
	"github.com/packflat/packflat/internal/traced"
)

// Lower returns code in the syntax of options.Target, or what cannot be written in it. The bundle is
// lowered as one text, so each helper is there once and packflat's own code is lowered too.
// The result always has links.
func Lower(code string, options Options) (traced.Text, []esbuild.Problem) {
	r := readers.Get().(*reader)
	defer readers.Put(r)
	table, problem := r.read(code, options.TopLevel)
	if problem != nil {
		return traced.Text{}, []esbuild.Problem{*problem}
	}
	found := survey(table.Tree)
	leavesNoVariable := options.TopLevel == Global && len(table.DeclaredIn(bind.ModuleScope)) == 0
	keepNames := options.KeepNames && options.Target.HasConfigurableNames()
	text, problems := esbuild.Lower(code, esbuild.Settings{Target: options.Target, Edition: found.edition, ASCII: found.isASCII, Links: true}, keepNames)
	if problems != nil {
		return traced.Text{}, problems
	}
	if table, problem = r.read(text.Code, options.TopLevel); problem != nil {
		return traced.Text{}, []esbuild.Problem{blameOutput(*problem, text)}
	}
	edits, declarations := dropNeedlessNaming(table, text)
	text = text.Edited(edits)
	if leavesNoVariable && len(table.DeclaredIn(bind.ModuleScope)) > declarations {
		start, end := afterShebang(text.Code), int32(len(text.Code))
		text = text.Edited([]traced.Edit{{Start: start, End: start, Text: "(function () {\n"}, {Start: end, End: end, Text: "}).call(this);\n"}})
	}
	return withLicences(text, found.licences), nil
}

func afterShebang(code string) int32 {
	if strings.HasPrefix(code, "#!") {
		return int32(strings.IndexByte(code, '\n') + 1)
	}
	return 0
}
