package origin

import (
	"iter"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Module is a bound tree that can be walked upwards, and from a variable to its uses. Most modules
// are asked little, so each index is made when it is first needed.
type Module struct {
	*bind.Table
	ID int32 // what the Linker knows it by

	parents  []syntax.Ref
	searched int // how many nodes were passed in looking for parents without that index
	// firstUse and nextUse link the indexes of Table.References in two chains for each variable.
	firstUse, nextUse []int32
	stores            map[string][]syntax.Ref
	moduleSyntax      *bool
	declaredExports   []bool // by variable
	assignments       []syntax.Ref
	bodies            map[syntax.Ref]*Body
}

const (
	endOfChain  = -1
	maxSearches = 8
)

// Reset makes m the module of another table, and keeps its memory.
func (m *Module) Reset(table *bind.Table) {
	*m = Module{Table: table, parents: m.parents[:0], firstUse: m.firstUse[:0], nextUse: m.nextUse[:0]}
}

// HasModuleSyntax reports whether it has an import or export declaration.
func (m *Module) HasModuleSyntax() bool {
	if m.moduleSyntax == nil {
		m.moduleSyntax = new(bind.HasModuleSyntax(m.Tree))
	}
	return *m.moduleSyntax
}

// IsDeclaredAsExport reports whether a declaration of a variable stands after "export". One that is in
// an export list is read there instead.
func (m *Module) IsDeclaredAsExport(v bind.VariableID) bool {
	if m.Variables[v].Scope != bind.ModuleScope || !m.HasModuleSyntax() {
		return false
	}
	if m.declaredExports == nil {
		m.declaredExports = make([]bool, len(m.Variables))
		for statement := range m.List(m.At(m.Tree.Root).A) {
			n := m.At(statement)
			declared := m.At(n.A)
			switch {
			case n.Kind == syntax.ExportDecl:
				bind.EachName(m.Tree, n.A, func(name syntax.Ref) { m.declaredExports[m.VariableOf(name)] = true })
			case n.Kind == syntax.ExportDefault && (declared.Kind == syntax.FuncDecl || declared.Kind == syntax.ClassDecl):
				m.declaredExports[m.VariableOf(declared.A)] = true
			}
		}
	}
	return m.declaredExports[v]
}

// At returns the node r.
func (m *Module) At(r syntax.Ref) *syntax.Node { return &m.Tree.Nodes[r] }

// Spelling returns the name of an Ident, a Key or a Member.
func (m *Module) Spelling(r syntax.Ref) string { return m.Tree.Names[m.At(r).Name] }

// List yields the nodes of the list that starts at first.
func (m *Module) List(first syntax.Ref) iter.Seq[syntax.Ref] {
	return func(yield func(syntax.Ref) bool) {
		for r := first; r != 0 && yield(r); r = m.At(r).Next {
		}
	}
}

// Nth returns the node at an index of a list, or 0.
func (m *Module) Nth(first syntax.Ref, index int) syntax.Ref {
	for ; index > 0 && first != 0; index-- {
		first = m.At(first).Next
	}
	return first
}

// Position returns the index of r in a list. It is uncertain after a spread: f(...a, r).
func (m *Module) Position(first, r syntax.Ref) (index int, certain bool) {
	certain = true
	for ; first != r && first != 0; first = m.At(first).Next {
		certain = certain && m.At(first).Kind != syntax.Spread
		index++
	}
	return index, certain
}

// Parent returns the node that r is a child of, or 0.
func (m *Module) Parent(r syntax.Ref) syntax.Ref {
	if len(m.parents) == 0 {
		if parent := m.parentAhead(r); parent != 0 {
			return parent
		}
		m.indexParents()
	}
	return m.parents[r]
}

// parentAhead finds a parent without an index, since the parser mostly makes it soon after its child.
// It stops once the index would have been cheaper.
func (m *Module) parentAhead(r syntax.Ref) syntax.Ref {
	nodes := m.Tree.Nodes
	start, end := nodes[r].Start, nodes[r].End
	for p := int(r) + 1; p < len(nodes) && m.searched < 2*len(nodes); p++ {
		m.searched++
		n := &nodes[p]
		if n.Start > start || n.End < end {
			continue
		}
		for _, child := range [...]syntax.Ref{n.A, n.B, n.C} {
			for ; child != 0; child = nodes[child].Next {
				if child == r {
					return syntax.Ref(p)
				}
				m.searched++
			}
		}
		break
	}
	return 0
}

func (m *Module) indexParents() {
	nodes := m.Tree.Nodes
	m.parents = append(m.parents, make([]syntax.Ref, len(nodes))...)
	for p := range nodes {
		for _, child := range [...]syntax.Ref{nodes[p].A, nodes[p].B, nodes[p].C} {
			for ; child != 0; child = nodes[child].Next {
				m.parents[child] = syntax.Ref(p)
			}
		}
	}
}

// Outermost returns the outermost expression that can have the value of r, and its parent. For the a
// in f(b || (0, a)) these are the argument and the call.
func (m *Module) Outermost(r syntax.Ref) (outermost, parent syntax.Ref) {
	for {
		parent = m.Parent(r)
		if !m.passesOn(parent, r) {
			return r, parent
		}
		r = parent
	}
}

// passesOn reports whether an expression can have the value of its child, if that is an object.
func (m *Module) passesOn(parent, child syntax.Ref) bool {
	switch n := m.At(parent); n.Kind {
	case syntax.Paren, syntax.Chain, syntax.Await:
		return true
	case syntax.Logical:
		return n.Op != syntax.OpAnd || n.B == child
	case syntax.Conditional:
		return n.A != child
	case syntax.Sequence:
		return m.At(child).Next == 0
	}
	return false
}

// Reads yields the references that only read a variable, or any global.
func (m *Module) Reads(v bind.VariableID) iter.Seq[bind.Reference] { return m.chain(chainOf(v, true)) }

// Writes yields the other references to it.
func (m *Module) Writes(v bind.VariableID) iter.Seq[bind.Reference] {
	return m.chain(chainOf(v, false))
}

func chainOf(v bind.VariableID, reads bool) int {
	if reads {
		return 2 * int(v)
	}
	return 2*int(v) + 1
}

func (m *Module) chain(chain int) iter.Seq[bind.Reference] {
	if len(m.firstUse) == 0 {
		m.indexUses()
	}
	return func(yield func(bind.Reference) bool) {
		for i := m.firstUse[chain]; i != endOfChain && yield(m.References[i]); i = m.nextUse[i] {
		}
	}
}

func (m *Module) indexUses() {
	for range m.Variables {
		m.firstUse = append(m.firstUse, endOfChain, endOfChain)
	}
	m.nextUse = append(m.nextUse, make([]int32, len(m.References))...)
	for i := len(m.References) - 1; i >= 0; i-- {
		chain := chainOf(m.References[i].Variable, m.References[i].Role == bind.Reads)
		m.nextUse[i], m.firstUse[chain] = m.firstUse[chain], int32(i)
	}
}

// PlainKey returns the key of a.key or a['key'], or of a Property or ClassMember whose key is a constant.
func (m *Module) PlainKey(r syntax.Ref) (string, bool) {
	n := m.At(r)
	key := n.A
	switch n.Kind {
	case syntax.Member:
		return m.Spelling(r), true
	case syntax.Index:
		key = n.B
	case syntax.Property, syntax.ClassMember:
	default:
		return "", false
	}
	switch m.At(key).Kind {
	case syntax.Key, syntax.PrivateName:
		return m.Spelling(key), true
	case syntax.ComputedKey:
		key = m.At(key).A
	}
	return m.Specifier(key)
}

// InitialValue returns what the variable of a name is declared with, or 0.
func (m *Module) InitialValue(name syntax.Ref) syntax.Ref {
	v := &m.Variables[m.VariableOf(name)]
	if v.Node == 0 || v.Kind != bind.Var && v.Kind != bind.Let && v.Kind != bind.Const {
		return 0
	}
	if declarator := m.At(m.Parent(v.Node)); declarator.Kind == syntax.Declarator && declarator.A == v.Node {
		return declarator.B
	}
	return 0
}

// IsString reports whether r is a string literal, or a template without substitutions.
func (m *Module) IsString(r syntax.Ref) bool {
	n := m.At(r)
	return n.Kind == syntax.String || n.Kind == syntax.Template && n.A == 0
}

// storesTo returns the assignments to a property with this key, on whatever object.
func (m *Module) storesTo(key string) []syntax.Ref {
	if m.stores == nil {
		m.stores = map[string][]syntax.Ref{}
		for i := range m.Tree.Nodes {
			if n := &m.Tree.Nodes[i]; n.Kind == syntax.Assign && m.At(n.A).Kind != syntax.Ident {
				m.assignments = append(m.assignments, syntax.Ref(i))
			}
		}
	}
	found, known := m.stores[key]
	if known || len(m.stores) > maxSearches {
		return found
	}
	// Most modules are asked for a few keys, and searching is cheaper than to index them all.
	indexesAll := len(m.stores) == maxSearches
	if indexesAll {
		for searched := range m.stores {
			m.stores[searched] = nil
		}
	}
	m.stores[key] = nil
	for _, r := range m.assignments {
		stored, ok := m.PlainKey(m.At(r).A)
		if ok && (indexesAll || stored == key) {
			m.stores[stored] = append(m.stores[stored], r)
		}
	}
	return m.stores[key]
}
