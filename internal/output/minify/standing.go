package minify

import (
	"strconv"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// standing is what the guards need to know of a variable from the whole text.
type standing struct {
	isGlobal bool
	// isReplaceable says that it can get another value than that of its first declaration.
	isReplaceable bool
	// For one that a sheet does not declare: whether it has a dead zone, and whether the sheet may run in that.
	isLexical, mayBeUnset bool
	literal               string // that takes its place, if any
}

// findGuards returns the guards of the whole text, in order.
func findGuards(r *reading, o *outline, marks *markers, options Options, inlines bool) []guard {
	standings := ownStandings(r.frame)
	for id, variable := range r.frame.Variables {
		isOfPage := options.TopLevel == Global && variable.Scope == bind.ModuleScope
		standings[id].isReplaceable = standings[id].isReplaceable || isOfPage
	}
	for _, m := range o.mentions {
		standings[m.variable].isReplaceable = standings[m.variable].isReplaceable || m.replaces
	}
	if inlines && !r.frame.Scopes[r.host.scope].SeenByEval {
		for id, value := range chooseConstants(o, standings) {
			if value != nil {
				standings[id].literal = value.text
			}
		}
	}
	ofSheets := ofEachSheet(r, func(s *placedSheet) []guard { return s.guards(r.frame, standings, marks, options) })
	frame := newGuarder(r.frame, marks, options)
	frame.standings, frame.skipped = standings, r.stubs
	return inOrder(r, frame.find(r.host.statements), ofSheets,
		func(g guard) int32 { return g.at }, func(g *guard, by int32) { g.at, g.end = g.at+by, g.end+by })
}

// guards come from the cache unless the sheet has changed, or the standing of a variable in it.
func (s *placedSheet) guards(frame *bind.Table, inFrame []standing, marks *markers, options Options) []guard {
	outer, key := make([]standing, len(s.outer)), []byte(marks.stem)
	for i, reference := range s.inFrame {
		o := &outer[i]
		*o = inFrame[reference.Variable]
		o.isLexical, o.mayBeUnset = frame.Variables[reference.Variable].Kind.Lexical(), mayBeInDeadZone(frame, reference)
		key = append(key, flagsOf(o.isGlobal, o.isReplaceable, o.isLexical, o.mayBeUnset))
		key = append(append(strconv.AppendInt(key, int64(len(o.literal)), 10), ':'), o.literal...)
	}
	type guardsOf struct {
		*sheet
		keepsNames bool
	}
	return remember(options.Cache, guardsOf{s.sheet, options.KeepNames}, string(key), func() []guard {
		g := newGuarder(s.Table, marks, options)
		g.standings = ownStandings(s.Table)
		for i, id := range s.outer {
			g.standings[id] = outer[i]
		}
		return g.find(s.Tree.At(s.Tree.Root).A)
	})
}

func flagsOf(conditions ...bool) (flags byte) {
	for i, holds := range conditions {
		if holds {
			flags |= 1 << i
		}
	}
	return flags
}

// ownStandings returns what one table alone shows.
func ownStandings(table *bind.Table) []standing {
	standings := make([]standing, len(table.Variables))
	for id, isReplaceable := range replaceableVariables(table) {
		standings[id].isReplaceable = isReplaceable
	}
	standings[bind.Global].isGlobal = true
	return standings
}

func replaceableVariables(table *bind.Table) []bool {
	replaceable := make([]bool, len(table.Variables))
	for id, variable := range table.Variables {
		replaceable[id] = variable.Assigned
	}
	for scope := range bind.ScopeID(len(table.Scopes)) {
		for _, d := range table.DeclaredIn(scope) {
			if d.Node != table.Variables[d.Variable].Node {
				replaceable[d.Variable] = true
			}
		}
	}
	return replaceable
}

func mayBeInDeadZone(table *bind.Table, reference bind.Reference) bool {
	variable := &table.Variables[reference.Variable]
	if !variable.Kind.Lexical() {
		return false
	}
	comesFirst := table.Tree.At(reference.Node).Start < table.Tree.At(variable.Node).Start
	canBeSkipped := table.Tree.At(table.Scopes[variable.Scope].Node).Kind == syntax.Switch
	return comesFirst || canBeSkipped || variable.Kind == bind.Class || isInInnerFunction(table, reference)
}

// isInInnerFunction reports whether a function stands between a reference and the scope of its variable.
func isInInnerFunction(table *bind.Table, reference bind.Reference) bool {
	for scope := reference.Scope; scope != table.Variables[reference.Variable].Scope; scope = table.Scopes[scope].Parent {
		if table.Scopes[scope].Kind == bind.ScopeFunction {
			return true
		}
	}
	return false
}
