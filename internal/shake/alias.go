package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// alias is what a getter returns, if it does nothing else: a variable and the keys that follow it.
//
//	get: function () { return _index.default }
//	get: function () { return m[k] }
type alias struct {
	root *location
	keys []analysis.Step
}

func (m *machine) aliasOf(getter value) (alias, bool) {
	if getter.kind != known || getter.object.code == nil || m.units[getter.object.unit].probed {
		return alias{}, false
	}
	code := getter.object.code
	if code.class != nil || code.node.B != 0 || code.node.Flags&(syntax.Async|syntax.Generator) != 0 {
		return alias{}, false
	}
	tree := &m.plan.Modules[code.module].Facts.Tree
	result := code.node.C
	if body := tree.At(result); body.Kind == syntax.Block {
		if only := tree.At(body.A); only.Kind != syntax.Return || only.Next != 0 {
			return alias{}, false
		}
		result = tree.At(body.A).A
	}
	return m.aliasIn(code, result, 0)
}

func (m *machine) aliasIn(code *closure, r syntax.Ref, depth int) (alias, bool) {
	facts := m.plan.Modules[code.module].Facts
	switch n := facts.Tree.At(r); {
	case depth > 4:
	case n.Kind == analysis.NodeRef:
		ref := &facts.Refs[n.A]
		if root := m.plan.Root(code.module, ref); root.Form == plan.Variable {
			return alias{m.variable(root.Symbol), facts.Path(ref)}, true
		}
	case n.Kind == syntax.Ident:
		if l := code.scope.find(int32(n.A)); l != nil && !facts.Locals[n.A].Assigned && (l.frame.invocation == nil || !l.frame.usesArguments) {
			return alias{root: l}, true
		}
	case n.Kind == syntax.Member && n.Flags&(syntax.Private|syntax.Optional) == 0:
		base, ok := m.aliasIn(code, n.A, depth+1)
		return base.then(facts.Tree.Names[n.Name]), ok
	case n.Kind == syntax.Index && n.Flags&syntax.Optional == 0:
		base, ok := m.aliasIn(code, n.A, depth+1)
		key, keyOK := m.aliasIn(code, n.B, depth+1)
		if ok && keyOK && key.root.local && len(key.keys) == 0 && key.root.value.kind == text {
			return base.then(key.root.value.text), true
		}
	}
	return alias{}, false
}

func (a alias) then(key string) alias {
	return alias{a.root, append(a.keys[:len(a.keys):len(a.keys)], analysis.Step{Key: key})}
}
