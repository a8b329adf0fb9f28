package externals

import (
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/nodecore"
	"github.com/packflat/packflat/internal/link/graph"
)

// warnOfEarlyImports reports each external that only modules which are loaded on demand import. In
// the output its declaration stands at the top, with all others:
//
//	if (wanted) import('./chart.js') // which has: import * as d3 from 'd3'
func (l *Needs) warnOfEarlyImports() {
	var loadsAtOnce []bool
	for _, statement := range l.Imports {
		isAlwaysThere := l.options.Node != nil && nodecore.Has(strings.TrimPrefix(statement.Specifier, nodecore.Prefix))
		if statement.External != nil || isAlwaysThere {
			continue
		}
		if loadsAtOnce == nil {
			loadsAtOnce = certainlyLoaded(l.code.Graph)
		}
		if host := &l.code.Modules[statement.Synthetic]; !loadsAtOnce[statement.Synthetic] {
			text := strconv.Quote(host.Targets[0].ID) + " is imported only by a module that is loaded on demand, " +
				"but the bundle imports it at once; use import() here to keep it for later"
			l.Warnings = append(l.Warnings, l.code.Modules[host.Synthetic.Module].Problem(host.Synthetic.Offset, text))
		}
	}
}

// certainlyLoaded marks the modules that the entries lead to through sites that always run.
func certainlyLoaded(g *graph.Graph) []bool {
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
