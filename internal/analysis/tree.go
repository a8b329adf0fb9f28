package analysis

import "github.com/packflat/packflat/internal/syntax"

// The analysis writes what it learns into the tree, for the interpreter in package shake:
//
//   - an Ident is a local, and its A indexes Module.Locals;
//   - a Func, FuncDecl or Arrow has an index into Module.Functions as its Name;
//   - a Class or ClassDecl has an index into Module.Classes as its Name;
//   - a Property that is a unit of its own has an index into Module.Units as its Name;
//   - a Call or New that is annotated as pure has an index into Module.Callees as its Name;
//   - the kinds below replace the nodes that they describe.
const (
	NodeRef       syntax.Kind = 200 + iota // a reference with its whole path. A indexes Module.Refs
	NodeGlobal                             // Name is not declared in the module
	NodeConstant                           // A indexes Module.Constants
	NodeArguments                          // a function's arguments object
	NodeUnknown                            // code that the interpreter cannot run
)

// Constant is a value that is known without running anything.
type Constant struct {
	Type   ConstantType
	Number float64 // 0 or 1 for a boolean
	Text   string
}

// ConstantType is the type of a Constant.
type ConstantType uint8

// The types.
const (
	NotConstant ConstantType = iota
	ConstNull
	ConstBoolean
	ConstNumber
	ConstString
	ConstObject
)

func (c Constant) truthy() bool { return c.Type == ConstObject || c.Number != 0 || c.Text != "" }

// keep returns a tree that outlives the parser's buffers.
func keep(t *syntax.Tree) syntax.Tree {
	return syntax.Tree{
		Source: t.Source, Root: t.Root, Nodes: exact(t.Nodes), Names: exact(t.Names), Tokens: exact(t.Tokens),
		Licences: exact(t.Licences), MapComments: exact(t.MapComments),
	}
}

// exact copies a buffer that will be used again.
func exact[T any](buffer []T) []T {
	if len(buffer) == 0 {
		return nil
	}
	return append([]T(nil), buffer...)
}
