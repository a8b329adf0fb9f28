package minify

import (
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
)

// census is what naming needs to know of one table. Each list but the last two is by variable.
type census struct {
	table *bind.Table
	// same is the variable whose name it shares: itself, unless it is a class's own name.
	same  []bind.VariableID
	fixed []bool // see fixedVariables
	uses  []int32
	// staysConst says that a const cannot become a let, since something may assign to it.
	staysConst []bool
	// outer lists, by scope, the variables from outside it that it or a scope in it mentions.
	outer      *lists
	fixedNames []string
}

func takeCensus(table *bind.Table, options Options) *census {
	count := len(table.Variables)
	c := &census{table: table, same: make([]bind.VariableID, count), fixed: fixedVariables(table, options), uses: make([]int32, count), staysConst: make([]bool, count)}
	for id, variable := range table.Variables {
		c.same[id] = bind.VariableID(id)
		if variable.Kind == bind.Class { // one identifier declares two variables in class A {}
			c.same[id] = table.VariableOf(variable.Node)
		}
		isOfPage := options.TopLevel == Global && variable.Scope == bind.ModuleScope
		c.staysConst[id] = variable.Assigned || isOfPage || table.Scopes[variable.Scope].SeenByEval
	}
	for id := bind.Global + 1; int(id) < count; id++ {
		if c.fixed[id] {
			c.fixed[c.same[id]], c.fixedNames = true, append(c.fixedNames, table.NameOf(id))
		}
	}
	c.findMentions()
	return c
}

// findMentions fills in uses and outer.
func (c *census) findMentions() {
	table := c.table
	scopesOf := newLists(len(table.Variables), len(table.References))
	for _, reference := range table.References {
		if id := c.same[reference.Variable]; !c.fixed[id] {
			c.uses[id]++
			if reference.Scope != table.Variables[id].Scope {
				scopesOf.add(int32(id), int32(reference.Scope))
			}
		}
	}
	c.outer = newLists(len(table.Scopes), len(table.References)/2)
	latest := make([]int32, len(table.Scopes))
	for id := range int32(len(table.Variables)) {
		home := table.Variables[id].Scope
		for from := range scopesOf.each(id) {
			for scope := bind.ScopeID(from); scope > home && latest[scope] != id; scope = table.Scopes[scope].Parent {
				latest[scope] = id
				c.outer.add(int32(scope), id)
			}
		}
	}
}

// with returns the census of a frame as it would be with the sheets in place of their stubs.
func (c *census) with(sheets []placedSheet, censuses []*census) *census {
	whole := *c
	whole.fixed, whole.uses, whole.staysConst = slices.Clone(c.fixed), slices.Clone(c.uses), slices.Clone(c.staysConst)
	for i, s := range sheets {
		for j, own := range s.outer {
			id := s.inFrame[j].Variable
			whole.uses[id] += censuses[i].uses[own] - 1
			whole.fixed[id] = whole.fixed[id] || censuses[i].fixed[own]
			whole.staysConst[id] = whole.staysConst[id] || censuses[i].staysConst[own]
		}
	}
	return &whole
}

// takenNames returns those of the table's globals and fixed variables, which no other variable gets.
func (c *census) takenNames(marks *markers) map[string]bool {
	taken := map[string]bool{}
	isGlobal := make([]bool, len(c.table.Tree.Names))
	for _, reference := range c.table.References {
		if reference.Variable == bind.Global {
			isGlobal[c.table.Tree.At(reference.Node).Name] = true
		}
	}
	for name, text := range c.table.Tree.Names {
		if isGlobal[name] {
			taken[marks.unhidden(text)] = true
		}
	}
	for _, name := range c.fixedNames {
		taken[marks.unhidden(name)] = true
	}
	return taken
}
