package strict

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Sloppy code ignores a write or a delete that fails, and strict code throws. This file reports those
// that the module's own text shows to fail.

// shape is what the text shows of the value of a variable that is never assigned again.
type shape struct {
	value syntax.Ref // the function, class or initial value that it is declared with
	locks []lock
}

// lock is a call that restricts an object, such as Object.freeze(variable).
type lock struct {
	method string
	call   syntax.Ref
}

// WrittenProperty looks at a sloppy write to, or delete of, the property n with a constant key.
func (c *Converter) WrittenProperty(n *syntax.Node, key string, deletes bool) {
	why := c.whyIgnored(n, key, deletes)
	if why == "" {
		return
	}
	action := "assignment"
	if deletes {
		action = "delete"
	}
	c.Report(n.Start, Obstacle{text: "this " + action + " does nothing, since " + why + ", but it throws in strict code; remove it"})
}

// UpdatedGlobal looks at a sloppy NaN++ and the like.
func (c *Converter) UpdatedGlobal(name syntax.Ref) {
	if text := c.nameOf(name); text == "undefined" || text == "NaN" || text == "Infinity" {
		c.Report(c.tree.At(name).Start, Obstacle{text: "`" + text + "` is read-only, so this assignment throws in strict code"})
	}
}

func (c *Converter) whyIgnored(n *syntax.Node, key string, deletes bool) string {
	object := c.tree.Unparen(n.A)
	if c.scopes.IsGlobal(object) {
		if isStandardConstant(c.nameOf(object), key) {
			return "the property is read-only"
		}
		return ""
	}
	known := shape{value: object}
	if c.tree.At(object).Kind == syntax.Ident {
		known = *c.shapeOf(c.scopes.VariableOf(object))
	}
	made := c.tree.Unparen(known.value)
	value := c.tree.At(made)
	if method := c.objectMethod(value); method == "freeze" || method == "seal" || method == "preventExtensions" {
		known.locks, value = append(slices.Clip(known.locks), lock{method, made}), c.tree.At(c.tree.Unparen(value.B))
	}
	isRedefined := false
	for _, lock := range known.locks {
		defines := lock.method == "defineProperty" && c.isString(c.tree.At(c.tree.At(lock.call).B).Next, key)
		if why := c.whyLocked(lock, value, key, deletes); why != "" && c.mayPrecede(lock.call, n) {
			return why
		}
		isRedefined = isRedefined || defines
	}
	if isRedefined {
		return ""
	}
	return c.whyFixed(value, key, deletes)
}

func isStandardConstant(global, key string) bool {
	switch global {
	case "Math":
		return slices.Contains(strings.Fields("E PI LN2 LN10 LOG2E LOG10E SQRT2 SQRT1_2"), key)
	case "Number":
		return slices.Contains(strings.Fields("prototype NaN MAX_VALUE MIN_VALUE POSITIVE_INFINITY NEGATIVE_INFINITY"), key)
	case "Object", "Function", "Array", "String", "Boolean", "Date", "RegExp", "Error":
		return key == "prototype"
	case "window", "self", "global", "globalThis":
		return key == "undefined" || key == "NaN" || key == "Infinity"
	}
	return false
}

// whyFixed returns why the write fails on a value that this expression creates, or "".
func (c *Converter) whyFixed(value *syntax.Node, key string, deletes bool) string {
	isClass := value.Kind == syntax.Class || value.Kind == syntax.ClassDecl
	isFunction := value.Kind == syntax.Func || value.Kind == syntax.FuncDecl
	isPrimitive := value.Kind >= syntax.True && value.Kind <= syntax.String || value.Kind == syntax.Template
	switch {
	case deletes:
		hasPrototype := isClass || isFunction && value.Flags&syntax.Async == 0
		if key == "prototype" && hasPrototype || key == "length" && value.Kind == syntax.Array {
			return "the property is permanent"
		}
	case isPrimitive:
		return "the value is a primitive"
	case isClass && key == "prototype":
		return "the prototype of a class is read-only"
	case key != "name" && key != "length":
	case isFunction || value.Kind == syntax.Arrow || isClass && !c.hasMember(value.C, key):
		return "the " + key + " of a function is read-only"
	}
	hasOnlyGetter := value.Kind == syntax.Object && c.hasMember(value.A, key, syntax.OpGet) && !c.hasMember(value.A, key, syntax.OpSet)
	if hasOnlyGetter && !deletes {
		return "the property has a getter and no setter"
	}
	return ""
}

func (c *Converter) whyLocked(lock lock, value *syntax.Node, key string, deletes bool) string {
	isLiteral := value.Kind == syntax.Object
	isMissing := isLiteral && !c.hasMember(value.A, key)
	switch lock.method {
	case "freeze":
		hasSetter := isLiteral && c.hasMember(value.A, key, syntax.OpSet)
		if deletes && !isMissing || !deletes && !hasSetter {
			return "the object is frozen"
		}
	case "seal", "preventExtensions":
		if !deletes && isMissing {
			return "the object takes no new properties"
		} else if deletes && !isMissing && lock.method == "seal" {
			return "the object is sealed"
		}
	case "defineProperty":
		name := c.tree.At(c.tree.At(lock.call).B).Next
		descriptor := c.tree.At(c.tree.At(name).Next)
		if !c.isString(name, key) || descriptor.Kind != syntax.Object {
			return ""
		}
		// A property that was there before keeps what the descriptor does not mention.
		isNew := !isLiteral || isMissing
		lacks := func(field string) bool {
			given := c.member(descriptor.A, field)
			return given == nil && isNew || given != nil && c.tree.At(given.B).Kind == syntax.False
		}
		if deletes && lacks("configurable") || !deletes && lacks("writable") && !c.hasMember(descriptor.A, "set") {
			return "the property is defined not to allow it"
		}
	}
	return ""
}

// member returns the property or class member in a list that has the key and, if any is given, the Op.
func (c *Converter) member(list syntax.Ref, key string, op ...syntax.Op) *syntax.Node {
	const maxMembers = 256 // so that many writes to one large object stay cheap
	for r, count := list, 0; r != 0 && count < maxMembers; r, count = c.tree.At(r).Next, count+1 {
		n := c.tree.At(r)
		hasKey := c.tree.At(n.A).Kind == syntax.Key && c.nameOf(n.A) == key || c.isString(n.A, key)
		if hasKey && (op == nil || n.Op == op[0]) {
			return n
		}
	}
	return nil
}

func (c *Converter) hasMember(list syntax.Ref, key string, op ...syntax.Op) bool {
	return c.member(list, key, op...) != nil
}

func (c *Converter) isString(r syntax.Ref, text string) bool {
	return c.tree.At(r).Kind == syntax.String && c.tree.StringValue(r) == text
}

// objectMethod returns "freeze" for Object.freeze(...), and so on.
func (c *Converter) objectMethod(n *syntax.Node) string {
	callee := c.tree.At(n.A)
	if n.Kind != syntax.Call || callee.Kind != syntax.Member || !c.scopes.IsGlobal(callee.A) || c.nameOf(callee.A) != "Object" {
		return ""
	}
	return c.nameOf(n.A)
}

func (c *Converter) shapeOf(id bind.VariableID) *shape {
	if c.shapes == nil {
		c.findShapes()
	}
	if found := c.shapes[id]; found != nil {
		return found
	}
	return &shape{}
}

func (c *Converter) findShapes() {
	const maxLocks = 256
	c.shapes = map[bind.VariableID]*shape{}
	of := func(name syntax.Ref) *shape {
		id := c.scopes.VariableOf(name)
		if id == bind.Global || c.scopes.Variables[id].Assigned {
			return &shape{}
		}
		if c.shapes[id] == nil {
			c.shapes[id] = &shape{}
		}
		return c.shapes[id]
	}
	declare := func(name, value syntax.Ref) {
		if known := of(name); c.scopes.Variables[c.scopes.VariableOf(name)].Node == name {
			known.value = value
		} else if value != 0 { // it is declared again
			known.value = 0
		}
	}
	for i := range c.tree.Nodes {
		switch n := &c.tree.Nodes[i]; n.Kind {
		case syntax.Declarator:
			declare(n.A, n.B)
		case syntax.Func, syntax.FuncDecl, syntax.Class, syntax.ClassDecl:
			declare(n.A, syntax.Ref(i))
		case syntax.Call:
			if method := c.objectMethod(n); method != "" && len(of(n.B).locks) < maxLocks {
				of(n.B).locks = append(of(n.B).locks, lock{method, syntax.Ref(i)})
			}
		}
	}
}
