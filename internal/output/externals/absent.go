package externals

import (
	"path"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/nodecore"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
)

// LoadMethod is how the output gets an absent module.
type LoadMethod uint8

// The routes.
const (
	ByID          LoadMethod = iota // requireById("x"), which asks the page, or throws as require does
	ByHostRequire                   // require("x"), which other tools can see
	ByImport                        // a variable that holds the value of import * as ns from "x"
)

// LoadMethod returns the way in which module m gets an absent target.
func (l *Needs) LoadMethod(m int32, target graph.Target) LoadMethod {
	switch {
	case l.options.Kind == format.Module && l.isImported(target):
		return ByImport
	case l.options.Kind == format.CommonJS && !l.code.CanHide(m, "require"):
		return ByHostRequire
	}
	return ByID
}

// isImported reports whether an absent module is expected to be there. An import of one that is not
// would stop the whole program, where the require might have been harmless:
//
//	try { fast = require('optional') } catch (e) {}
func (l *Needs) isImported(target graph.Target) bool {
	_, requested := l.options.ES.ImportAs[target.ID]
	switch {
	case requested:
		return true
	case l.options.Node != nil && !l.absent[target.ID].suitsImportInNode():
		return false
	case target.Exclusion == graph.External:
		return true
	case target.Exclusion == graph.Excluded:
		return false
	}
	return l.absent[target.ID].certain || nodecore.Has(target.ID)
}

// suitsImportInNode reports whether an import would do as well as Node's own require. It would load
// the module too early if that may never be required, and it could not find lodash/get or addon.node.
func (e *External) suitsImportInNode() bool {
	slashes, extension := strings.Count(e.ID, "/"), path.Ext(e.ID)
	isPackage := slashes == 0 || slashes == 1 && e.ID[0] == '@'
	isExact := extension == ".js" || extension == ".cjs" || extension == ".mjs" || strings.Contains(e.ID, ":")
	return e.certain && (isPackage || isExact || nodecore.Has(e.ID))
}

// useAbsent notes that live code of module m requires an absent target.
func (l *Needs) useAbsent(m int32, target graph.Target) {
	route := l.LoadMethod(m, target)
	if route == ByID {
		l.Helpers.RequireByID, l.askedByID[target.ID] = true, true
	}
	if l.options.Kind != format.Module {
		return
	}
	external, name := l.absent[target.ID], strconv.Quote(target.ID)
	if route == ByImport && !external.imported {
		external.imported, l.Externals = true, append(l.Externals, external)
	}
	switch {
	case route == ByImport && !external.certain:
		l.warnOnce(external, name+" is required only under a condition, but an ES module imports it at once")
	case route == ByID && target.Exclusion == graph.Unclear && l.options.Node == nil:
		l.warnOnce(external, "the rows do not say whether "+name+" is external or excluded, and this require may not run, "+
			"so it is not imported; add --import-as "+target.ID+"="+target.ID+" to import it")
	}
}

func (l *Needs) warnOnce(external *External, text string) {
	if !external.warned {
		external.warned = true
		l.Warnings = append(l.Warnings, l.code.Modules[external.firstRequirer].Problem(external.firstOffset, text))
	}
}
