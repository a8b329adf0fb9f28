package analysis

import (
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Module.Tree is made for the interpreter. It differs from the parser's tree in that:
//
//   - an Ident is a local, and its A indexes Module.Locals;
//   - a Func, FuncDecl or Arrow has an index into Module.Functions as its Name;
//   - a Class or ClassDecl has an index into Module.Classes as its Name;
//   - a Property that is a unit of its own has an index into Module.Units as its Name;
//   - a Call or New that is annotated as pure has an index into Module.Callees as its Name;
//   - a Logical that always gives one operand has some number as its Name (folder.reduce);
//   - a function whose body is not kept has neither parameters nor a body;
//   - the kinds below replace the nodes that they describe.
const (
	NodeRef       syntax.Kind = 200 + iota // a reference with its whole path. A indexes Module.Refs
	NodeGlobal                             // Name is not declared in the module
	NodeConstant                           // A indexes Module.Constants
	NodeArguments                          // a function's arguments object
	NodeData                               // a large literal that holds nothing but literals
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
	ConstUndefined
	ConstNull
	ConstBoolean
	ConstNumber
	ConstString
	ConstObject
)

// Primitive returns the value of c, unless that is an object or not known.
func (c Constant) Primitive() (value constant.Value, ok bool) {
	switch c.Type {
	case ConstUndefined:
		return constant.Value{}, true
	case ConstNull:
		return constant.Value{Type: constant.Null}, true
	case ConstBoolean:
		return constant.OfBool(c.Number != 0), true
	case ConstNumber:
		return constant.OfNumber(c.Number), true
	case ConstString:
		return constant.OfString(c.Text), true
	}
	return constant.Value{}, false
}

// notes holds, for each node of the parser's tree, how it is to differ in Module.Tree.
type notes []note

type note struct {
	kind      syntax.Kind // what it becomes; None if it stays what it is
	omitsBody bool        // it is a function that the interpreter is not to run
	index     int32       // the index that its kind calls for, as listed above
}

func (ns notes) replace(r syntax.Ref, kind syntax.Kind, index int) {
	ns[r] = note{kind: kind, index: int32(index)}
}

// isReplaced reports whether the copy has nothing of the node's children.
func (n note) isReplaced() bool { return n.kind >= NodeRef || n.kind == syntax.Empty }

// contains reports whether a live node in the list r that starts before limit matches.
func (ns notes) contains(c *code, r syntax.Ref, limit int32, match func(syntax.Ref) bool) bool {
	for ; r != 0 && c.nodes[r].Start < limit; r = c.nodes[r].Next {
		if match(r) {
			return true
		}
		if ns[r].isReplaced() {
			continue
		}
		if n := &c.nodes[r]; ns.contains(c, n.A, limit, match) || ns.contains(c, n.B, limit, match) || ns.contains(c, n.C, limit, match) {
			return true
		}
	}
	return false
}
