package rename

import (
	"errors"
	"fmt"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/plan"
)

// Check returns an error if the names break a rule that emit relies on. Tests call it.
func (n *Names) Check() error {
	var faults []error
	isParameter := map[string]bool{} // by description; each factory has parameters of its own
	for i, name := range n.Symbols {
		symbol := plan.Symbol(i)
		if n.code.IsLive(symbol) != (name != "") {
			faults = append(faults, fmt.Errorf("%s is named %q, but only live symbols and all of those have names", n.code.Describe(symbol), name))
		}
		m := n.code.Owner(symbol)
		if n.code.Places[m].Factory && (symbol == n.code.Symbol(m, analysis.BindModule) || symbol == n.code.Symbol(m, analysis.BindExports)) {
			isParameter[n.code.Describe(symbol)] = true
		}
	}
	owners := map[string]string{}
	n.each(func(what, name string) {
		switch {
		case !syntax.IsIdentifierName(name) || syntax.IsReserved(name):
			faults = append(faults, fmt.Errorf("%s is named %q, which is no identifier", what, name))
		case isParameter[what]:
			return
		case n.code.UsesGlobal(name):
			faults = append(faults, fmt.Errorf("%s hides the global %s", what, name))
		case owners[name] != "":
			faults = append(faults, fmt.Errorf("%s and %s are both named %s", owners[name], what, name))
		}
		owners[name] = what
	})
	return errors.Join(faults...)
}
