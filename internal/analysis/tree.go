package analysis

import "github.com/packflat/packflat/internal/syntax"

// The analysis writes what it learns into the tree, for the interpreter in package shake:
//
//   - an Ident is a local, and its A indexes Module.Locals;
//   - a Func, FuncDecl or Arrow has an index into Module.Functions as its Name;
//   - a Class or ClassDecl has an index into Module.Classes as its Name;
//   - a Property that is a unit of its own has an index into Module.Units as its Name;
//   - a Call or New that is annotated as pure has an index into Module.Callees as its Name;
//   - a function whose body is not kept has neither parameters nor a body;
//   - the kinds below replace the nodes that they describe.
const (
	NodeRef       syntax.Kind = 200 + iota // a reference with its whole path. A indexes Module.Refs
	NodeGlobal                             // Name is not declared in the module
	NodeConstant                           // A indexes Module.Constants
	NodeArguments                          // a function's arguments object
	NodeData                               // a large literal of primitives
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
