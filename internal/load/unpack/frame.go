package unpack

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// frame holds the values of one scope's variables during one run of that scope.
type frame struct {
	scope  bind.ScopeID
	parent *frame
	values map[bind.VariableID]value
	era    int
}

// open returns a frame for scope inside parent, or parent itself if there is no such scope.
func (m *machine) open(scope bind.ScopeID, parent *frame) *frame {
	if scope == bind.NoScope {
		return parent
	}
	return &frame{scope, parent, map[bind.VariableID]value{}, m.era}
}

// holder returns the frame of a variable. It is nil if the variable is outside the code that is run.
func (m *machine) holder(id bind.VariableID, f *frame) *frame {
	for f != nil && f.scope != m.names.Variables[id].Scope {
		f = f.parent
	}
	return f
}

// isOutside reports whether r is a name that the code that is run does not declare.
func (m *machine) isOutside(r syntax.Ref, scope *frame) bool {
	return m.tree.At(r).Kind == syntax.Ident && m.holder(m.names.VariableOf(r), scope) == nil
}

func (m *machine) readVariable(r syntax.Ref, scope *frame) value {
	if m.isOutside(r, scope) {
		if m.names.isUndefined(r) {
			return nil
		}
		return m.world.outside(r)
	}
	id := m.names.VariableOf(r)
	v, isSet := m.holder(id, scope).values[id]
	m.require(isSet || m.names.Variables[id].Kind == bind.Var) // else it is arguments, or in its dead zone
	return v
}

// assignVariable is name = v, where that is not the declaration.
func (m *machine) assignVariable(name syntax.Ref, v value, scope *frame) value {
	m.at = name
	id := m.names.VariableOf(name)
	kind := m.names.Variables[id].Kind
	m.require(id != bind.Global && kind != bind.Const && kind != bind.Self)
	m.readVariable(name, scope) // let is as dead to a write as to a read
	m.setVariable(id, v, scope)
	return v
}

func (m *machine) setVariable(id bind.VariableID, v value, scope *frame) {
	holder := m.holder(id, scope)
	m.require(holder != nil && holder.era == m.era)
	holder.values[id] = v
}
