package externals

import (
	"path"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/nodecore"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
)

// LoadMethod is how the output loads a module that is not bundled.
type LoadMethod uint8

// The load methods.
const (
	ByID          LoadMethod = iota // requireById("x"), which asks the page, or throws as require does
	ByHostRequire                   // require("x"), which other tools can see
	ByImport                        // a variable that holds the value of import * as ns from "x"
)

// LoadMethod returns how module m loads a target that is not bundled.
func (n *Needs) LoadMethod(m int32, target graph.Target) LoadMethod {
	switch {
	case n.options.Kind == format.Module && n.isImported(target):
		return ByImport
	case n.options.Kind == format.CommonJS && !n.code.CanHide(m, "require"):
		return ByHostRequire
	}
	return ByID
}

// isImported reports whether a module that is not bundled is expected to exist. Importing a missing one would
// stop the whole program, where the require might have been harmless:
//
//	try { fast = require('optional') } catch (e) {}
func (n *Needs) isImported(target graph.Target) bool {
	_, requested := n.options.ES.ImportAs[target.ID]
	switch {
	case requested:
		return true
	case n.options.Node != nil && !n.externalByID[target.ID].suitsImportInNode():
		return false
	case target.Exclusion == graph.External:
		return true
	case target.Exclusion == graph.Excluded:
		return false
	}
	return n.externalByID[target.ID].unconditional || nodecore.Has(target.ID)
}

// suitsImportInNode reports whether an import would do as well as Node's own require. It would load
// the module too early if that may never be required, and it could not find lodash/get or addon.node.
func (e *External) suitsImportInNode() bool {
	slashes, extension := strings.Count(e.ID, "/"), path.Ext(e.ID)
	isPackage := slashes == 0 || slashes == 1 && e.ID[0] == '@'
	isExact := extension == ".js" || extension == ".cjs" || extension == ".mjs" || strings.Contains(e.ID, ":")
	return e.unconditional && (isPackage || isExact || nodecore.Has(e.ID))
}

// useExternal notes that live code of module m requires a target that is not bundled.
func (n *Needs) useExternal(m int32, target graph.Target) {
	method := n.LoadMethod(m, target)
	if method == ByID {
		n.Helpers.RequireByID, n.askedByID[target.ID] = true, true
	}
	if n.options.Kind != format.Module {
		return
	}
	external, name := n.externalByID[target.ID], strconv.Quote(target.ID)
	if method == ByImport && !external.imported {
		external.imported, n.Externals = true, append(n.Externals, external)
	}
	switch {
	case method == ByImport && !external.unconditional:
		n.warnOnce(external, name+" is required only under a condition, but an ES module imports it at once")
	case method == ByID && target.Exclusion == graph.Unclear && n.options.Node == nil:
		n.warnOnce(external, "the rows do not say whether "+name+" is external or excluded, and this require may not run, "+
			"so it is not imported; add --import-as "+target.ID+"="+target.ID+" to import it")
	}
}

func (n *Needs) warnOnce(external *External, text string) {
	if !external.warned {
		external.warned = true
		n.Warnings = append(n.Warnings, n.code.Modules[external.firstRequirer].Problem(external.firstOffset, text))
	}
}
