// Package sourcekind answers questions about a text that decide how it is bundled, before it is analysed.
//
// A file is declared an ES module by the extension ".mjs", or by "type": "module" in package.json.
// browserify heeds neither, and its transforms keep the name of a file that they turn into CommonJS.
// So such a file is still taken as CommonJS where its text leaves no doubt.
package sourcekind

import (
	"errors"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Evidence is what shows that a file which is declared an ES module is CommonJS. Each level accepts
// what those before it do, and none accepts a text with import, export or a top-level await.
type Evidence uint8

const (
	// NeedsWrapper is a use of require, module or exports without any test for them, which would throw
	// in an ES module.
	NeedsWrapper Evidence = iota
	// UsesWrapper is also a use after a test, as in UMD:
	//
	//	if (typeof module === 'object') module.exports = api
	UsesWrapper
	// OnlyScript is also syntax that an ES module does not allow, such as "with".
	OnlyScript
	// AnyScript is any text that is valid as CommonJS.
	AnyScript
)

// IsCommonJS reports whether source has the evidence.
func IsCommonJS(source string, enough Evidence) bool {
	if syntax.EndsWithExportList(source) {
		return false
	}
	names := bind.CommonJS.Params
	if enough <= UsesWrapper && !mayMentionWrapper(source) {
		return false
	}
	parser := syntax.BorrowParser()
	defer parser.Release()
	tree, err := parser.Parse(source, syntax.Options{})
	if err != nil {
		return false
	}
	if enough == AnyScript {
		return true
	}
	used, tested := freeUses(tree, names)
	switch {
	case len(used) > 0:
		return enough >= UsesWrapper || len(tested) == 0
	case enough == OnlyScript:
		_, err := parser.Parse(source, syntax.Options{ESModule: true})
		return err != nil
	}
	return false
}

// HasModuleSyntax reports whether source has import, export, import.meta or a top-level await.
func HasModuleSyntax(source string) bool {
	parser := syntax.BorrowParser()
	defer parser.Release()
	_, err := parser.Parse(source, syntax.Options{})
	fault, ok := errors.AsType[*syntax.Error](err)
	return ok && fault.ModuleSyntax
}

// freeUses sorts the mentions of names that tree does not declare: the operands of typeof are tested,
// and the others used.
func freeUses(tree *syntax.Tree, names []string) (used, tested []string) {
	table, err := new(bind.Binder).Bind(tree, bind.Options{})
	if err != nil {
		return nil, nil
	}
	isOperand := map[syntax.Ref]bool{}
	for i := range tree.Nodes {
		if n := &tree.Nodes[i]; n.Kind == syntax.Unary && n.Op == syntax.OpTypeof {
			isOperand[tree.Unparen(n.A)] = true
		}
	}
	for _, reference := range table.References {
		name := tree.Names[tree.At(reference.Node).Name]
		switch {
		case reference.Variable != bind.Global || !slices.Contains(names, name):
		case isOperand[reference.Node]:
			tested = append(tested, name)
		default:
			used = append(used, name)
		}
	}
	return used, tested
}

// mayMentionWrapper looks for require, exports and module. A search is quickest from a rare letter on.
func mayMentionWrapper(source string) bool {
	return strings.Contains(source, "quire") || strings.Contains(source, "xports") || strings.Contains(source, "module")
}
