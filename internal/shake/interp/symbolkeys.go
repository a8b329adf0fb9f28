package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// symbolKeyExpr reads an expression that chooses a key by the symbols that the engine has:
//
//	var key = typeof Symbol === 'function' && Symbol.dispose || '@@dispose'
//	Resource.prototype[key] = function () {}
//
// The key is unknown, but is one of a few in every engine. So the write has no side effect, and each of those
// properties may or may not exist afterwards.
type symbolKeyExpr struct {
	tx      *transaction
	patches *patches.Set
	tree    *syntax.Tree
}

// value returns the value of r, if r does nothing but choose a key.
func (c symbolKeyExpr) value(r syntax.Ref) (model.Value, bool) {
	if !c.startsWithSymbol(r) {
		return model.Undefined, false
	}
	keys, ok := c.possibleKeys(r, false)
	if !ok {
		return model.Undefined, false
	}
	slices.Sort(keys)
	return model.OneOfKeys(slices.Compact(keys))
}

// startsWithSymbol is a quick test that the first thing to be evaluated is the global Symbol.
func (c symbolKeyExpr) startsWithSymbol(r syntax.Ref) bool {
	const maxDepth = 8
	for range maxDepth {
		switch n := c.tree.At(r); n.Kind {
		case syntax.Binary:
			r = n.A
			if c.tree.At(n.A).Kind == syntax.String { // 'function' == typeof Symbol
				r = n.B
			}
		case syntax.Logical, syntax.Conditional, syntax.Paren, syntax.Unary, syntax.Member:
			r = n.A
		default:
			return n.Kind == analysis.NodeGlobal && c.isSymbol(r)
		}
	}
	return false
}

func (c symbolKeyExpr) isSymbol(r syntax.Ref) bool {
	return isGlobal(c.tree, r, "Symbol") && !c.patches.Changes(patches.Global, "Symbol")
}

// symbolName matches a property of Symbol that is a symbol or undefined, such as Symbol.iterator.
func (c symbolKeyExpr) symbolName(n *syntax.Node) (name string, ok bool) {
	if n.Kind != syntax.Member || n.Flags&syntax.Private != 0 || !c.isSymbol(n.A) {
		return "", false
	}
	name = c.tree.Names[n.Name]
	isMethod := name == "for" || name == "keyFor" || functionKeys[name] || objectKeys[name]
	return name, !isMethod && !changesAnywhere(c.patches, symbolConstructor.object, name)
}

// possibleKeys lists the keys that r can give. With onlyTruthy, falsy results are left out, as on the left of
// ||.
func (c symbolKeyExpr) possibleKeys(r syntax.Ref, onlyTruthy bool) (keys []string, ok bool) {
	both := func(a, b syntax.Ref, firstOnlyTruthy bool) ([]string, bool) {
		left, leftOK := c.possibleKeys(a, firstOnlyTruthy)
		right, rightOK := c.possibleKeys(b, onlyTruthy)
		return append(left, right...), leftOK && rightOK
	}
	c.tx.spend(1)
	r = c.tree.Unparen(r)
	switch n := c.tree.At(r); {
	case n.Kind == syntax.String:
		key := c.tree.StringValue(r)
		return []string{key}, !model.IsSymbolKey(key)
	case n.Kind == syntax.Member:
		name, ok := c.symbolName(n)
		if onlyTruthy {
			return []string{model.SymbolKey(name)}, ok
		}
		return []string{model.SymbolKey(name), "undefined"}, ok
	case n.Kind == syntax.Logical && n.Op == syntax.OpOr:
		return both(n.A, n.B, true)
	case n.Kind == syntax.Logical && n.Op == syntax.OpAnd && onlyTruthy && c.onlyTestsSymbols(n.A):
		return c.possibleKeys(n.B, true)
	case n.Kind == syntax.Conditional && c.onlyTestsSymbols(n.A):
		return both(n.B, n.C, onlyTruthy)
	}
	return nil, false
}

// onlyTestsSymbols matches typeof Symbol === 'function' && Symbol.iterator and the like.
func (c symbolKeyExpr) onlyTestsSymbols(r syntax.Ref) bool {
	c.tx.spend(1)
	switch n := c.tree.At(c.tree.Unparen(r)); n.Kind {
	case syntax.Member:
		_, ok := c.symbolName(n)
		return ok
	case syntax.Logical:
		return c.onlyTestsSymbols(n.A) && c.onlyTestsSymbols(n.B)
	case syntax.Binary:
		return constant.IsComparison(n.Op) && c.isTypeName(n.A) && c.isTypeName(n.B)
	}
	return c.isTypeName(r)
}

// isTypeName matches a string, and typeof applied to Symbol or to one of its members.
func (c symbolKeyExpr) isTypeName(r syntax.Ref) bool {
	n := c.tree.At(c.tree.Unparen(r))
	if n.Kind == syntax.Unary && n.Op == syntax.OpTypeof {
		return c.isSymbol(n.A) || c.onlyTestsSymbols(n.A)
	}
	return n.Kind == syntax.String
}

// setUncertain assigns to base[key], where key is one of keys. Each of them may exist afterwards.
func (s *objects) setUncertain(base model.Value, keys []string, v model.Value) {
	s.addUncertain(base, keys, func(key string) { s.set(base, key, v) })
}

// addUncertain calls add for each of the keys, and marks the new properties as MayNotExist: only one is real.
func (s *objects) addUncertain(base model.Value, keys []string, add func(key string)) {
	const why = "assigns under a key that depends on the engine"
	o := base.Object
	bailOutIf(base.Kind != model.Known || o.Class != model.Ordinary || o.ExportsOf != model.NoModule, why)
	for owner := o; owner != nil; owner = owner.Proto {
		s.tx.spend(1 + len(owner.Properties)/2)
		hasRegistered := slices.ContainsFunc(owner.Properties, func(p *model.Location) bool { return isRegisteredSymbol(p.Key) })
		bailOutIf(hasRegistered, why)
	}
	o.HasUncertainKey = true
	for _, key := range keys {
		bailOutIf(key == "__proto__" || s.own(o, key) != nil, why)
		add(key)
		o.Own(key).MayNotExist = true
	}
}
