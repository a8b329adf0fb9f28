package strict

import (
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// GlobalAlias is the variable that an ES module bundle declares for code that hides globalThis.
const GlobalAlias = "globalThis$packflat"

// names chooses the names that edits use, so that none collides with one of the module's.
type names struct {
	scopes          *bind.Table
	out             Output
	made            map[string]string      // from the name that was wanted to the one that was free
	standard        map[string]syntax.Name // the standard globals that have been looked for in the tree
	count           int
	usesGlobalAlias bool
}

// fresh returns a name that neither the module nor an earlier call has used.
func (n *names) fresh(base string) string {
	n.count++
	return n.unused(base + "$" + strconv.Itoa(n.count))
}

// unused returns a name that the module does not use, and the same one each time.
func (n *names) unused(wanted string) string {
	if name, ok := n.made[wanted]; ok {
		return name
	}
	name := wanted
	for slices.Contains(n.scopes.Tree.Names, name) {
		name += "$"
	}
	if n.made == nil {
		n.made = map[string]string{}
	}
	n.made[wanted] = name
	return name
}

// globalObject returns an expression for the global object, also after var globalThis.
func (n *names) globalObject(scope bind.ScopeID) string {
	n.out.UseGlobal("globalThis")
	if n.hides(scope, "globalThis") {
		n.usesGlobalAlias = true
		return GlobalAlias
	}
	return "globalThis"
}

// objectFunction returns an expression for Object, also after var Object.
func (n *names) objectFunction(scope bind.ScopeID) string {
	n.out.UseGlobal("Object")
	if n.hides(scope, "Object") {
		return "({}).constructor"
	}
	return "Object"
}

func (n *names) hides(scope bind.ScopeID, global string) bool {
	name, found := n.standard[global]
	if !found {
		if n.standard == nil {
			n.standard = map[string]syntax.Name{}
		}
		name = n.scopes.FindName(global)
		n.standard[global] = name
	}
	return name != syntax.NoName && n.scopes.Lookup(scope, name) != bind.Global
}
