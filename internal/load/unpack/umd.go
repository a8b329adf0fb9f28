package unpack

import (
	"cmp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// factoryVariables matches function(){var define,module,exports;return call} and lists the variables.
func (f *finder) factoryVariables(factory, returnStatement syntax.Ref) (variables []string, ok bool) {
	t, n := f.tree, f.tree.At(factory)
	if !isFunction(n) || n.A != 0 || n.B != 0 || n.Flags&(syntax.Async|syntax.Generator) != 0 {
		return nil, false
	}
	if t.At(n.C).Kind != syntax.Block {
		return nil, true
	}
	for _, r := range list(t, t.At(n.C).A) {
		switch statement := t.At(r); {
		case r == returnStatement, statement.Kind == syntax.Directive, statement.Kind == syntax.Empty:
		case statement.Kind == syntax.VarDecl && (statement.Op == syntax.OpVar || statement.End <= t.At(returnStatement).Start):
			// A let after the return would stay in its dead zone.
			for _, item := range list(t, statement.A) {
				if t.At(item).B != 0 {
					return nil, false
				}
			}
		default:
			return nil, false
		}
	}
	for _, declaration := range f.names.DeclaredIn(f.names.ScopeOf(factory)) {
		if f.names.Variables[declaration.Variable].Node == declaration.Node {
			variables = append(variables, f.names.NameOf(declaration.Variable))
		}
	}
	return variables, true
}

const (
	symFactory symbol = "factory"
	symLibrary symbol = "library" // what the factory returns
)

// umd is a host that a UMD wrapper runs in, and the world of its machine.
type umd struct {
	machine
	globals    map[string]string // their types
	built      int               // how often the factory was called
	exportedTo []symbol          // where the library was put, or "define"
}

// standaloneName returns the dotted global name that wrapper publishes its argument's result under,
// or "" if it is not a UMD wrapper.
func standaloneName(file *names, wrapper syntax.Ref) string {
	publishedAt := func(globals map[string]string) string {
		u := &umd{globals: globals}
		u.machine = machine{tree: file.Tree, names: file, steps: 10_000, world: u, facts: map[symbol]bool{"define.amd": true}}
		// A name such as A.B.c is made step by step, testing each: take them all to exist.
		u.assumed = func(s symbol) bool { return strings.HasPrefix(string(s), "window.") }
		if _, ok := u.try(func() { u.invoke(u.eval(wrapper, nil), symFactory) }); !ok || len(u.exportedTo) != 1 || u.built > 1 {
			return ""
		}
		return string(u.exportedTo[0])
	}
	name, ok := strings.CutPrefix(publishedAt(map[string]string{"window": "object"}), "window.")
	if !ok || publishedAt(map[string]string{"exports": "object", "module": "object"}) != "module.exports" ||
		publishedAt(map[string]string{"define": "function"}) != "define" {
		return ""
	}
	return name
}

// global returns the spelling of a global. A variable of the file is not the host's, whatever its name.
func (u *umd) global(name syntax.Ref) string {
	u.require(u.names.IsGlobal(name))
	return u.names.spelling(name)
}

func (u *umd) typeOf(name syntax.Ref) string { return cmp.Or(u.globals[u.global(name)], "undefined") }

func (u *umd) outside(name syntax.Ref) value {
	u.require(u.globals[u.global(name)] != "")
	return symbol(u.global(name))
}

func (u *umd) store(property symbol, v value) {
	u.require(v == symLibrary)
	u.exportedTo = append(u.exportedTo, property)
}

func (u *umd) call(callee, _ value, args []value) (value, bool) {
	switch callee {
	case symFactory:
		u.built++
		return symLibrary, true
	case symbol("define"):
		u.require(slices.Equal(args, []value{symFactory}) || slices.Equal(args, []value{symbol("[]"), symFactory}))
		u.exportedTo = append(u.exportedTo, "define")
		return nil, true
	}
	return nil, false
}
