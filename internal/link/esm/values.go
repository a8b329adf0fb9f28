package esm

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// valueSearch proves something of all the values that a variable of an ES module can have, undefined aside. It goes
// back through assignments, imports, and what known functions return:
//
//	const ramp = colors => t => colors[t]
//	export const blues = ramp(load()) // is the inner arrow, whatever load does
//
// Unlike package origin it assumes nothing, and so fails at a parameter, and at nearly every property.
type valueSearch struct {
	*linker
	modules   map[int32]*origin.Module
	stepsLeft int
}

// valueTest is asked about each expression that the search cannot go behind, such as a function or a global.
type valueTest func(origin.Place) bool

// maxValueSteps also ends cycles such as var a = b, b = a.
var maxValueSteps = debug.Limit(200)

// all reports whether each value of an exported variable passes the test.
func (s *valueSearch) all(found resolution, test valueTest) bool {
	s.stepsLeft = maxValueSteps
	return s.export(found, test)
}

func (s *valueSearch) module(id int32) *origin.Module {
	if s.modules[id] == nil {
		s.modules[id] = &origin.Module{Table: s.facts(id).ReadAgain(), ID: id}
	}
	return s.modules[id]
}

func (s *valueSearch) export(found resolution, test valueTest) bool {
	if found.kind != aVariable || len(s.facts(found.module).ES.Evals) > 0 {
		return false
	}
	m, facts := s.module(found.module), s.facts(found.module)
	if slices.ContainsFunc(facts.ES.Exports, func(e analysis.Export) bool { return e.Name == "default" && e.Binding == found.binding }) {
		for r := range m.List(m.At(m.Tree.Root).A) {
			if n := m.At(r); n.Kind == syntax.ExportDefault {
				return s.expression(origin.Place{Module: m, Node: nameOrValue(m, n.A)}, test)
			}
		}
	}
	name := m.FindName(facts.Bindings[found.binding].Name)
	return name != syntax.NoName && s.variable(m, m.Lookup(bind.ModuleScope, name), test)
}

// nameOrValue returns the name that r declares, if it does, since that can be assigned to.
func nameOrValue(m *origin.Module, r syntax.Ref) syntax.Ref {
	if n := m.At(r); (n.Kind == syntax.FuncDecl || n.Kind == syntax.ClassDecl) && n.A != 0 {
		return n.A
	}
	return r
}

func (s *valueSearch) expression(p origin.Place, test valueTest) bool {
	s.stepsLeft--
	if s.stepsLeft < 0 {
		return false
	}
	if found := s.imported(p); found.isFound() {
		return s.export(found, test)
	}
	switch m, n := p.Module, p.Syntax(); {
	case n.Kind == syntax.Paren:
		return s.expression(p.To(n.A), test)
	case n.Kind == syntax.Conditional:
		return s.expression(p.To(n.B), test) && s.expression(p.To(n.C), test)
	case n.Kind == syntax.Logical: // the left side of && is the result only if it cannot be called
		return (n.Op == syntax.OpAnd || s.expression(p.To(n.A), test)) && s.expression(p.To(n.B), test)
	case n.Kind == syntax.Call:
		return s.results(p, func(result origin.Place) bool { return s.expression(result, test) })
	case n.Kind == syntax.Ident && !m.IsGlobal(p.Node):
		return s.variable(m, m.VariableOf(p.Node), test)
	case n.Kind == syntax.Member && !m.IsGlobal(n.A):
		return s.propertyOfNewObject(p, test)
	}
	return test(p)
}

// imported resolves the name of an import, or a key of a namespace.
func (s *valueSearch) imported(p origin.Place) resolution {
	m, n := p.Module, p.Syntax()
	if n.Kind == syntax.Member {
		if object := s.imported(p.To(n.A)); object.kind == aNamespace {
			return s.exports.resolve(object.module, m.Spelling(p.Node))
		}
	}
	if m.Variables[m.VariableOf(p.Node)].Kind != bind.Import {
		return resolution{}
	}
	facts := s.facts(m.ID)
	for i, imported := range facts.ES.Imports {
		if facts.Bindings[imported.Binding].Name == m.Spelling(p.Node) {
			return s.exports.ofImport(m.ID, &facts.ES.Imports[i])
		}
	}
	return resolution{}
}

func (s *valueSearch) variable(m *origin.Module, id bind.VariableID, test valueTest) bool {
	v := &m.Variables[id]
	startsAsParameter := v.Kind == bind.Var && m.Scopes[v.Scope].Kind == bind.ScopeBody && v.Shadows != bind.Global // (f, g = 1) => { var f }
	hasOnlyWrites := slices.Contains([]bind.Kind{bind.Var, bind.Let, bind.Const, bind.Function, bind.BlockFunction, bind.Self}, v.Kind)
	if id == bind.Global || startsAsParameter || !hasOnlyWrites {
		return false
	}
	for write := range m.Writes(id) {
		value, isKnown := assignedValue(m, write.Node)
		if !isKnown || value != 0 && !s.expression(origin.Place{Module: m, Node: value}, test) {
			return false
		}
	}
	return true
}

// assignedValue returns what is written to a name, or 0 for the one in var name.
func assignedValue(m *origin.Module, name syntax.Ref) (value syntax.Ref, isKnown bool) {
	parent := m.Parent(name)
	switch n := m.At(parent); {
	case n.A != name:
	case n.Kind == syntax.Func, n.Kind == syntax.FuncDecl:
		return parent, true
	case n.Kind == syntax.Assign:
		return n.B, n.Op == syntax.OpNone
	case n.Kind == syntax.Declarator:
		around := m.At(m.Parent(m.Parent(parent)))
		return n.B, around.Kind != syntax.ForIn && around.Kind != syntax.ForOf
	}
	return 0, false
}

// results asks the test about what follows each return in the functions that a call can call.
func (s *valueSearch) results(call origin.Place, test valueTest) bool {
	return s.expression(call.To(call.Syntax().A), func(function origin.Place) bool {
		m := function.Module
		if !m.IsFunction(function.Node) || function.Syntax().Flags&(syntax.Async|syntax.Generator) != 0 {
			return false
		}
		return !slices.ContainsFunc(m.BodyOf(function.Node).Results, func(r syntax.Ref) bool { return !test(function.To(r)) })
	})
}

// propertyOfNewObject follows a property that is read before any code could have changed it:
//
//	function create () { return { format () {}, parse () {} } }
//	locale = create(); format = locale.format; parse = locale.parse
func (s *valueSearch) propertyOfNewObject(member origin.Place, test valueTest) bool {
	call, keys := callBefore(member.Module, member.Node)
	return call != 0 && s.results(member.To(call), func(result origin.Place) bool {
		values := dataProperties(result.Module, result.Module.Tree.Unparen(result.Node))
		mayRunCode := slices.ContainsFunc(keys, func(key string) bool { return values[key] == 0 }) // an inherited getter
		return !mayRunCode && s.expression(result.To(values[keys[len(keys)-1]]), test)
	})
}

// dataProperties returns the value of each key, if r is an object literal that has nothing but such properties.
func dataProperties(m *origin.Module, r syntax.Ref) map[string]syntax.Ref {
	if m.At(r).Kind != syntax.Object {
		return nil
	}
	values := map[string]syntax.Ref{}
	for property := range m.List(m.At(r).A) {
		n := m.At(property)
		hasName := m.At(n.A).Kind == syntax.Key && m.At(n.A).Name != syntax.NameProto
		if n.Kind != syntax.Property || !hasName || n.Op == syntax.OpGet || n.Op == syntax.OpSet {
			return nil
		}
		values[m.Spelling(n.A)] = n.B
	}
	return values
}

// callBefore returns the call in object = call(), if only assignments such as name = object.key lie between that and
// the member. It also returns the keys of those, with the member's own last.
func callBefore(m *origin.Module, member syntax.Ref) (call syntax.Ref, keys []string) {
	object := m.VariableOf(m.At(member).A)
	list := m.Parent(member)
	for list != 0 && m.At(list).Kind != syntax.Block && m.At(list).Kind != syntax.Program {
		list = m.Parent(list)
	}
	for _, r := range assignmentsIn(m, m.At(list).A) {
		n := m.At(r)
		target, value := m.VariableOf(n.A), m.At(n.B)
		switch {
		case target == bind.Global: // or it is no such assignment
			call = 0
		case target == object && value.Kind == syntax.Call:
			call, keys = n.B, nil
		case target == object || value.Kind != syntax.Member || m.VariableOf(value.A) != object:
			call = 0
		default:
			keys = append(keys, m.Spelling(n.B))
		}
		if n.B == member {
			return call, keys
		}
	}
	return 0, nil
}

// assignmentsIn lists the declarators and the assignments with "=" that statements consist of, and 0 for any other.
func assignmentsIn(m *origin.Module, statements syntax.Ref) (list []syntax.Ref) {
	for r := range m.List(statements) {
		n := m.At(r)
		if n.Kind == syntax.ExportDecl {
			n = m.At(n.A)
		}
		switch {
		case n.Kind == syntax.VarDecl && n.Op <= syntax.OpConst: // using calls a getter
			list = slices.AppendSeq(list, m.List(n.A))
		case n.Kind == syntax.ExprStmt && m.At(n.A).Kind == syntax.Assign && m.At(n.A).Op == syntax.OpNone:
			list = append(list, n.A)
		default:
			list = append(list, 0)
		}
	}
	return list
}
