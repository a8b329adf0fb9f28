package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/parallel"
	"github.com/packflat/packflat/internal/syntax"
)

// Build analyses the rows, in parallel, and resolves their require calls.
func Build(input *Input) (*Graph, []Problem) {
	g, problems := index(input)
	problems = append(problems, g.followStubs()...)
	if len(problems) > 0 {
		return nil, problems
	}
	originals := g.findOriginals()
	problems = g.analyseOriginals(input, originals)
	if len(problems) > 0 {
		return nil, problems
	}
	g.reach()
	if !g.KeepsTable() {
		problems = g.shareBodies(input, originals) // which can reach a module that reads the table
	}
	if g.KeepsTable() {
		problems = g.keepTable(input)
	}
	if len(problems) > 0 {
		return nil, problems
	}
	return g, nil
}

// index makes a module of each row, and finds them by id and by exposed name.
func index(input *Input) (g *Graph, problems []Problem) {
	rows := input.Rows
	g = &Graph{
		Modules: make([]Module, len(rows)), byID: make(map[string]int32, len(rows)),
		Run: input.Run, Exported: slices.Clone(input.Exported), TableReader: NoModule,
	}
	for i := range rows {
		g.Modules[i] = Module{Row: &rows[i], Text: int32(i), Body: NoModule}
		if first, taken := g.byID[rows[i].ID]; taken {
			text := fmt.Sprintf("rows %d and %d have the same id %s", first+1, i+1, strconv.Quote(rows[i].ID))
			problems = append(problems, g.Modules[i].Problem(NoOffset, text))
		}
		g.byID[rows[i].ID] = int32(i)
	}
	for i := range rows {
		for _, name := range rows[i].Expose {
			if _, taken := g.byID[name]; !taken {
				g.byID[name] = int32(i)
			}
			g.Exposed = append(g.Exposed, Entry{name, Target{Module: g.byID[name]}})
			g.Exported = append(g.Exported, g.byID[name])
		}
	}
	return g, problems
}

// analyseOriginals gives every module its facts, by analysing one of each set of copies.
func (g *Graph) analyseOriginals(input *Input, originals []int32) []Problem {
	var distinct []int32
	for m, original := range originals {
		if original == int32(m) {
			distinct = append(distinct, original)
		}
	}
	problems := g.analyse(input, distinct, flattenable)
	for m, original := range originals {
		g.Modules[m].Facts = g.Modules[original].Facts
	}
	return problems
}

// treatment says what analysis may assume of a module's place in the output.
type treatment bool

const (
	flattenable treatment = false
	sealed      treatment = true // it keeps its function and its require calls
)

// analyse gives the modules their facts, and returns their syntax errors.
func (g *Graph) analyse(input *Input, modules []int32, as treatment) (problems []Problem) {
	// The largest go first, so that no core is left waiting for one.
	slices.SortStableFunc(modules, func(a, b int32) int { return cmp.Compare(len(g.textOf(b).Source), len(g.textOf(a).Source)) })
	failures := make([]error, len(modules))
	parallel.Each(len(modules), func(i int) {
		row, options := g.textOf(modules[i]), input.Analysis
		if row.Params != nil {
			options.Params, options.Renamed = *row.Params, true
		}
		options.Type, options.Sealed = row.Type, as == sealed
		g.Modules[modules[i]].Facts, failures[i] = input.Cache.Analyze(row.Source, options)
	})
	for i, err := range failures {
		var fault *syntax.Error
		if !errors.As(err, &fault) {
			continue
		}
		problems = append(problems, g.Modules[modules[i]].Problem(int32(fault.Offset), fault.Text))
	}
	slices.SortFunc(problems, func(a, b Problem) int { return cmp.Compare(a.Module, b.Module) })
	return problems
}

// textOf returns the row that has the source which module m runs.
func (g *Graph) textOf(m int32) *Row { return g.Modules[g.Modules[m].Text].Row }

// keepTable leaves every row as it is, stubs too, since a module can look at any of them:
//
//	var sources = arguments[4]
func (g *Graph) keepTable(input *Input) []Problem {
	g.TableReader = g.Modules[g.TableReader].Text
	all := make([]int32, len(g.Modules))
	for i := range g.Modules {
		m := &g.Modules[i]
		all[i], m.Text, m.Body, m.Reached = int32(i), int32(i), NoModule, true
		m.Table = sortedTable(g.resolveDeps(m))
	}
	return g.analyse(input, all, sealed)
}
