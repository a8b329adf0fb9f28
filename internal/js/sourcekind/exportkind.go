package sourcekind

import (
	"errors"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// ExportKind is what require would get from a text.
type ExportKind uint8

// The kinds.
const (
	// Exports is CommonJS, or a stub that is meant to give an empty object.
	Exports ExportKind = iota
	// ESExports is a text with import, export, import.meta or a top-level await.
	ESExports
	// OnlyGlobals is a script for a page: var widget = ... or window.widget = ...
	OnlyGlobals
	NoJavaScript
)

// ExportKindOf returns how source exports.
func ExportKindOf(source string) ExportKind {
	parser := syntax.BorrowParser()
	defer parser.Release()
	tree, err := parser.Parse(source, syntax.Options{})
	if fault, ok := errors.AsType[*syntax.Error](err); ok && fault.ModuleSyntax {
		return ESExports
	} else if err != nil {
		return NoJavaScript
	}
	if used, _ := freeUses(tree, bind.CommonJS.Params); len(used) > 0 {
		return Exports
	}
	globalObjects, _ := freeUses(tree, []string{"window", "self", "globalThis", "global"})
	declares := false
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		if usesThis(tree, r) { // which is exports
			return Exports
		}
		kind := tree.At(r).Kind
		declares = declares || kind == syntax.VarDecl || kind == syntax.FuncDecl || kind == syntax.ClassDecl
	}
	if declares || len(globalObjects) > 0 {
		return OnlyGlobals
	}
	return Exports
}

// usesThis reports whether the node r mentions the this of the code around it.
func usesThis(tree *syntax.Tree, r syntax.Ref) bool {
	n := tree.At(r)
	switch n.Kind {
	case syntax.This:
		return true
	case syntax.Func, syntax.FuncDecl, syntax.Class, syntax.ClassDecl:
		return false
	}
	for _, first := range []syntax.Ref{n.A, n.B, n.C} {
		for child := first; child != 0; child = tree.At(child).Next {
			if usesThis(tree, child) {
				return true
			}
		}
	}
	return false
}
