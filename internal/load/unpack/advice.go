package unpack

import (
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Error says why a text cannot be taken apart, and what to do instead.
type Error struct {
	Offset int // -1 if it concerns no one place
	Text   string
}

func (e *Error) Error() string { return e.Text }

const (
	rebuildAdvice = "\nStart from the source files instead: \"browserify ENTRY -p packflat\" or \"packflat build ENTRY\"."
	preludeAdvice = "\nA flat bundle would lose that. Bundle again without the tool or option that changes the prelude, such as hot reloading."
	webpackAdvice = "this is a webpack bundle, not a browserify bundle" + rebuildAdvice
	flatAdvice    = "there is no browserify module table in this script: it seems to be flat already, or the work of another bundler" +
		"\nUse it as it is, or give packflat the bundle or the rows that it was made from."
	sourceAdvice = "this is a source file, not a browserify bundle or module-deps rows" +
		"\nTo bundle it with what it requires, run \"packflat build FILE\" or \"browserify FILE -p packflat\"."
)

func (f *finder) errorAt(r syntax.Ref, text string) *Error {
	return &Error{int(f.tree.At(r).Start), text}
}

func syntaxError(text string, err *syntax.Error) *Error {
	switch {
	case len(text) > syntax.MaxSourceSize:
		return &Error{-1, err.Text}
	case err.Offset >= len(text) || strings.HasPrefix(err.Text, "unterminated") && !strings.Contains(text[err.Offset:], "\n"):
		return &Error{err.Offset, err.Text + "\nThe input may have been cut short."}
	}
	return &Error{err.Offset, err.Text + "\nThe input must be a browserify bundle, or module-deps rows in JSON."}
}

func notABundle(file *names) *Error {
	t := file.Tree
	var table *syntax.Node
	visit(t, t.Root, func(r syntax.Ref, n *syntax.Node) bool {
		if table == nil && looksLikeTable(t, r) {
			table = n
		}
		return table == nil
	})
	switch {
	case isWebpack(t):
		return &Error{-1, webpackAdvice}
	case table != nil:
		return &Error{int(table.Start), "this looks like a module table, but it is not passed to browserify's prelude" + rebuildAdvice}
	case isFlat(file):
		return &Error{-1, flatAdvice}
	}
	return &Error{-1, sourceAdvice}
}

// isWebpack knows a minified runtime by its call of a module: (m, m.exports, require).
func isWebpack(t *syntax.Tree) (found bool) {
	visit(t, t.Root, func(_ syntax.Ref, n *syntax.Node) bool {
		switch name := t.Names[n.Name]; {
		case strings.HasPrefix(name, "__webpack_"), strings.HasPrefix(name, "webpackChunk"), strings.HasPrefix(name, "webpackJsonp"):
			found = true
		case n.Kind == syntax.Call:
			callee, module := t.At(n.A), t.At(n.B)
			if callee.Kind == syntax.Member && callee.Name == syntax.NameCall {
				callee, module = t.At(callee.A), t.At(module.Next)
			}
			exports := t.At(module.Next)
			found = found || callee.Kind == syntax.Index && module.Kind == syntax.Ident && exports.Kind == syntax.Member &&
				exports.Name == syntax.NameExports && t.At(exports.A).Name == module.Name && t.At(exports.Next).Kind == syntax.Ident
		}
		return !found
	})
	return found
}

// isFlat reports whether the program is all functions that are called at once, with no require of a
// file in them.
func isFlat(file *names) bool {
	t, calls := file.Tree, 0
	for _, r := range list(t, t.At(t.Root).A) {
		n := t.At(r)
		if n.Kind == syntax.Directive || n.Kind == syntax.Empty {
			continue
		}
		for n.Kind == syntax.ExprStmt || n.Kind == syntax.Paren || n.Kind == syntax.Unary || n.Kind == syntax.Assign {
			if n.Kind == syntax.Assign {
				n = t.At(n.B)
			} else {
				n = t.At(n.A)
			}
		}
		callee := t.At(t.Unparen(n.A))
		if callee.Kind == syntax.Member {
			callee = t.At(t.Unparen(callee.A))
		}
		if n.Kind != syntax.Call || !isFunction(callee) {
			return false
		}
		calls++
	}
	requiresFile := false
	visit(t, t.Root, func(_ syntax.Ref, n *syntax.Node) bool {
		callsRequire := n.Kind == syntax.Call && file.IsGlobal(n.A) && t.At(n.A).Name == syntax.NameRequire
		if callsRequire && t.At(n.B).Kind == syntax.String {
			requiresFile = requiresFile || strings.HasPrefix(t.StringValue(n.B), ".")
		}
		return !requiresFile
	})
	return calls > 0 && !requiresFile
}
