package externals

import (
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/nodecore"
	"github.com/packflat/packflat/internal/link/graph"
)

// warnOfEarlyImports reports each external that is imported only by modules that load on demand. The output
// imports it at the top, so it loads earlier than in the source:
//
//	if (wanted) import('./chart.js') // which has: import * as d3 from 'd3'
func (n *Needs) warnOfEarlyImports() {
	var loadsAtOnce []bool
	for _, statement := range n.Imports {
		isAlwaysThere := n.options.Node != nil && nodecore.Has(strings.TrimPrefix(statement.Specifier, nodecore.Prefix))
		if statement.External != nil || isAlwaysThere {
			continue
		}
		if loadsAtOnce == nil {
			loadsAtOnce = alwaysLoaded(n.code.Graph)
		}
		if host := &n.code.Modules[statement.Synthetic]; !loadsAtOnce[statement.Synthetic] {
			text := strconv.Quote(host.Targets[0].ID) + " is imported only by a module that is loaded on demand, " +
				"but the bundle imports it at once; use import() here to keep it for later"
			n.Warnings = append(n.Warnings, n.code.Modules[host.Synthetic.Module].Problem(host.Synthetic.Offset, text))
		}
	}
}

// alwaysLoaded marks the modules that the entries reach through unconditional sites.
func alwaysLoaded(g *graph.Graph) []bool {
	loaded := make([]bool, len(g.Modules))
	for pending := slices.Clone(g.Run[g.RuntimeModules:]); len(pending) > 0; {
		m := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; loaded[m] {
			continue
		}
		loaded[m] = true
		for s, target := range g.Modules[m].Targets {
			if target.InBundle() && g.Modules[m].Facts.Sites[s].Condition == "" {
				pending = append(pending, target.Module)
			}
		}
	}
	return loaded
}
