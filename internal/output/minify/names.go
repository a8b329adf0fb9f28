package minify

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// namer gives short names, from the outermost scope inwards. A scope can use again any name but those
// of the outer variables that are mentioned in it.
type namer struct {
	*census
	supply  supply
	numbers []int32 // by variable: which name of the supply it has
}

const noNumber = -1

func newNamer(c *census, taken map[string]bool) *namer {
	return &namer{census: c, supply: supply{taken: taken}, numbers: make([]int32, len(c.same))}
}

func (n *namer) numberOf(id bind.VariableID) int32 {
	if n.fixed[n.same[id]] {
		return noNumber
	}
	return n.numbers[n.same[id]]
}

// spellings returns the name of each variable. It is empty for one that keeps its own.
func (n *namer) spellings() []string {
	names := make([]string, len(n.same))
	for id := range bind.VariableID(len(names)) {
		if number := n.numberOf(id); number != noNumber {
			names[id] = n.supply.name(number)
		}
	}
	return names
}

// nameScopes names the variables of the scopes from first on.
func (n *namer) nameScopes(first bind.ScopeID) {
	table := n.table
	// No scope can get further into the supply than there are variables.
	blockedIn := make([]bind.ScopeID, len(n.numbers)+1) // by name of the supply: the latest scope that cannot use it
	var own []bind.VariableID
	for scope := first; int(scope) < len(table.Scopes); scope++ {
		block := func(id bind.VariableID) {
			if number := n.numberOf(id); number != noNumber && int(number) < len(blockedIn) {
				blockedIn[number] = scope
			}
		}
		if own = n.ownVariables(scope, own[:0]); len(own) == 0 {
			continue
		}
		for id := range n.outer.each(int32(scope)) {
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
			for blockedIn[next] == scope {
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
