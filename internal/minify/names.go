package minify

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
)

// spellings is the final name of each variable and global.
type spellings struct {
	variables []string // by bind.VariableID
	markers   *markers
}

// namer gives short names, from the outermost scope inwards. A scope can use again any name but those
// of the outer variables that are mentioned in it.
type namer struct {
	table *bind.Table
	// same is, by variable, the one whose name it shares: itself, unless it is a class's own name.
	same    []bind.VariableID
	fixed   []bool
	uses    []int32
	supply  supply
	numbers []int32 // by variable: which name of the supply it has
}

func chooseNames(table *bind.Table, marks *markers, options Options) spellings {
	count := len(table.Variables)
	n := &namer{table: table, same: sharedNames(table), fixed: fixedVariables(table, options), uses: make([]int32, count), numbers: make([]int32, count)}
	for id, same := range n.same {
		n.fixed[same] = n.fixed[same] || n.fixed[id]
	}
	n.supply.taken = n.takenNames(marks)
	n.nameScopes(n.outerMentions())
	names := make([]string, count)
	for id := bind.Global + 1; int(id) < count; id++ {
		if same := n.same[id]; n.fixed[same] {
			names[id] = marks.unhidden(table.NameOf(id))
		} else {
			names[id] = n.supply.name(n.numbers[same])
		}
	}
	return spellings{names, marks}
}

// sharedNames ties the two variables that one identifier declares in class A {}.
func sharedNames(table *bind.Table) []bind.VariableID {
	same := make([]bind.VariableID, len(table.Variables))
	for id, variable := range table.Variables {
		if same[id] = bind.VariableID(id); variable.Kind == bind.Class {
			same[id] = table.VariableOf(variable.Node)
		}
	}
	return same
}

// takenNames returns those of the globals and the fixed variables, which no other variable gets.
func (n *namer) takenNames(marks *markers) map[string]bool {
	taken := map[string]bool{}
	isGlobal := make([]bool, len(n.table.Tree.Names))
	for _, reference := range n.table.References {
		if reference.Variable == bind.Global {
			isGlobal[n.table.Tree.At(reference.Node).Name] = true
		}
	}
	for name, text := range n.table.Tree.Names {
		if isGlobal[name] {
			taken[marks.unhidden(text)] = true
		}
	}
	for id := bind.Global + 1; int(id) < len(n.fixed); id++ {
		if n.fixed[id] {
			taken[marks.unhidden(n.table.NameOf(id))] = true
		}
	}
	return taken
}

// outerMentions lists, by scope, the variables from outside it that it or a scope in it mentions.
// It also counts the uses.
func (n *namer) outerMentions() *lists {
	table := n.table
	scopesOf := newLists(len(table.Variables), len(table.References))
	for _, reference := range table.References {
		if id := n.same[reference.Variable]; !n.fixed[id] {
			n.uses[id]++
			if reference.Scope != table.Variables[id].Scope {
				scopesOf.add(int32(id), int32(reference.Scope))
			}
		}
	}
	outer, latest := newLists(len(table.Scopes), len(table.References)/2), make([]int32, len(table.Scopes))
	for id := range int32(len(table.Variables)) {
		home := table.Variables[id].Scope
		for from := range scopesOf.each(id) {
			for scope := bind.ScopeID(from); scope > home && latest[scope] != id; scope = table.Scopes[scope].Parent {
				latest[scope] = id
				outer.add(int32(scope), id)
			}
		}
	}
	return outer
}

func (n *namer) nameScopes(outer *lists) {
	table := n.table
	var blockedIn []bind.ScopeID // by name of the supply: the latest scope that cannot use it
	var own []bind.VariableID
	for scope := bind.ModuleScope; int(scope) < len(table.Scopes); scope++ {
		block := func(id bind.VariableID) {
			for int(n.numbers[id]) >= len(blockedIn) {
				blockedIn = append(blockedIn, bind.NoScope)
			}
			blockedIn[n.numbers[id]] = scope
		}
		if own = n.ownVariables(scope, own[:0]); len(own) == 0 {
			continue
		}
		for id := range outer.each(int32(scope)) {
			block(bind.VariableID(id))
		}
		// A body cannot declare a parameter again: catch (e) { let e }.
		if s := &table.Scopes[scope]; s.Kind == bind.ScopeBody || table.Scopes[s.Parent].Kind == bind.ScopeCatch {
			for _, parameter := range table.DeclaredIn(s.Parent) {
				block(parameter.Variable)
			}
		}
		isCrowded := len(own) > len(firstLetters)/2
		if isCrowded {
			slices.SortStableFunc(own, func(a, b bind.VariableID) int { return cmp.Compare(n.uses[b], n.uses[a]) })
		}
		next := int32(0)
		for _, id := range own {
			for int(next) < len(blockedIn) && blockedIn[next] == scope {
				next++
			}
			n.numbers[id], next = next, next+1
		}
		if isCrowded {
			n.arrange(own)
		}
	}
}

// arrange deals the names of a crowded scope again, without changing the length of any. own is in
// order of use, and so of length.
func (n *namer) arrange(own []bind.VariableID) {
	for len(own) > 0 {
		length := len(n.supply.name(n.numbers[own[0]]))
		var numbers []int32
		for _, id := range own {
			if len(n.supply.name(n.numbers[id])) > length {
				break
			}
			numbers = append(numbers, n.numbers[id])
		}
		group := own[:len(numbers)]
		if length == 1 {
			slices.Reverse(numbers) // the busiest leave the first letters to inner scopes, which then look alike
		} else {
			slices.Sort(group) // neighbours get similar names, which compress better
		}
		for i, id := range group {
			n.numbers[id] = numbers[i]
		}
		own = own[len(group):]
	}
}

// ownVariables appends the variables that a scope has to name, in the order of their declarations.
func (n *namer) ownVariables(scope bind.ScopeID, own []bind.VariableID) []bind.VariableID {
	for _, d := range n.table.DeclaredIn(scope) {
		isFirst := n.table.Variables[d.Variable].Node == d.Node
		if isFirst && n.same[d.Variable] == d.Variable && !n.fixed[d.Variable] {
			own = append(own, d.Variable)
		}
	}
	return own
}

// The letters of names, those that are most common in JavaScript first.
const (
	firstLetters = "etnrisoalcudfhpmgvybwxkESTCAMOPRINDL_jFBUVzHWqGK$YXJZQ"
	laterLetters = firstLetters + "0123456789"
)

// supply lists the names that variables can have, shortest first.
type supply struct {
	taken map[string]bool
	names []string
	tried int
}

func (s *supply) name(number int32) string {
	for int(number) >= len(s.names) {
		name := []byte{firstLetters[s.tried%len(firstLetters)]}
		for rest := s.tried / len(firstLetters); rest > 0; rest = (rest - 1) / len(laterLetters) {
			name = append(name, laterLetters[(rest-1)%len(laterLetters)])
		}
		s.tried++
		if text := string(name); !s.taken[text] && !syntax.IsReserved(text) && text != "of" && text != "eval" {
			s.names = append(s.names, text)
		}
	}
	return s.names[number]
}
