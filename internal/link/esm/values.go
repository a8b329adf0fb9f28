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
	modules   map[int32]*searchedModule
	stepsLeft int
}

// searchedModule has indexes, since a search may start at each of a module's exports.
type searchedModule struct {
	*origin.Module
	variables    map[string]bind.VariableID // those of the top level
	imports      map[string]*analysis.Import
	defaultValue syntax.Ref // what follows export default, or the name that is declared there

	// These are filled on demand.
	reads      map[syntax.Ref]map[syntax.Ref]earlyRead // by block, and then by member
	properties map[syntax.Ref]map[string]syntax.Ref    // see dataProperties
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

func (s *valueSearch) module(id int32) *searchedModule {
	if s.modules[id] == nil {
		s.modules[id] = newSearchedModule(id, s.facts(id))
	}
	return s.modules[id]
}

func newSearchedModule(id int32, facts *analysis.Module) *searchedModule {
	m := &searchedModule{
		Module: &origin.Module{Table: facts.ReadAgain(), ID: id}, variables: map[string]bind.VariableID{}, imports: map[string]*analysis.Import{},
		reads: map[syntax.Ref]map[syntax.Ref]earlyRead{}, properties: map[syntax.Ref]map[string]syntax.Ref{},
	}
	for _, declared := range m.DeclaredIn(bind.ModuleScope) {
		m.variables[m.NameOf(declared.Variable)] = declared.Variable
	}
	for i, imported := range facts.ES.Imports {
		m.imports[facts.Bindings[imported.Binding].Name] = &facts.ES.Imports[i]
	}
	for r := range m.List(m.At(m.Tree.Root).A) {
		if n := m.At(r); n.Kind == syntax.ExportDefault {
			m.defaultValue = nameOrValue(m.Module, n.A)
		}
	}
	return m
}

func (s *valueSearch) export(found resolution, test valueTest) bool {
	if found.kind != aVariable || len(s.facts(found.module).ES.Evals) > 0 {
		return false
	}
	m := s.module(found.module)
	if m.defaultValue != 0 && s.exports.resolve(found.module, "default") == found {
		return s.expression(origin.Place{Module: m.Module, Node: m.defaultValue}, test)
	}
	return s.variable(m.Module, m.variables[s.facts(found.module).Bindings[found.binding].Name], test)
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
	if imported := s.module(m.ID).imports[m.Spelling(p.Node)]; imported != nil {
		return s.exports.ofImport(m.ID, imported)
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
	read := s.module(member.Module.ID).earlyReadAt(member.Node)
	if read.call == 0 || len(read.keys) > maxValueSteps {
		return false
	}
	return s.results(member.To(read.call), func(result origin.Place) bool {
		values := s.module(result.Module.ID).propertiesOf(result.Module.Tree.Unparen(result.Node))
		mayRunCode := slices.ContainsFunc(read.keys, func(key string) bool { return values[key] == 0 }) // an inherited getter
		return !mayRunCode && s.expression(result.To(values[member.Module.Spelling(member.Node)]), test)
	})
}

func (m *searchedModule) propertiesOf(r syntax.Ref) map[string]syntax.Ref {
	if _, isKnown := m.properties[r]; !isKnown {
		m.properties[r] = dataProperties(m.Module, r)
	}
	return m.properties[r]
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

// earlyRead is name = object.key, where only more of those lie between it and object = call().
type earlyRead struct {
	call syntax.Ref
	keys []string // all that have been read since, and its own
}

// earlyReadAt returns the zero value for any other member.
func (m *searchedModule) earlyReadAt(member syntax.Ref) earlyRead {
	block := m.Parent(member)
	for block != 0 && m.At(block).Kind != syntax.Block && m.At(block).Kind != syntax.Program {
		block = m.Parent(block)
	}
	if m.reads[block] == nil {
		m.reads[block] = earlyReadsIn(m.Module, m.At(block).A)
	}
	return m.reads[block][member]
}

func earlyReadsIn(m *origin.Module, statements syntax.Ref) map[syntax.Ref]earlyRead {
	reads, last, object := map[syntax.Ref]earlyRead{}, earlyRead{}, bind.Global
	for _, r := range assignmentsIn(m, statements) {
		n := m.At(r)
		target, value := m.VariableOf(n.A), m.At(n.B)
		readsObject := object != bind.Global && value.Kind == syntax.Member && m.VariableOf(value.A) == object
		switch {
		case value.Kind == syntax.Call:
			last, object = earlyRead{call: n.B}, target
		case readsObject && target != bind.Global && target != object: // a global or a property may have a setter
			last.keys = append(last.keys, m.Spelling(n.B))
			reads[n.B] = last
		default:
			object = bind.Global
		}
	}
	return reads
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
