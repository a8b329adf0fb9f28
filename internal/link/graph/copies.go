package graph

import (
	"slices"

	"github.com/packflat/packflat/dedupe"
	"github.com/packflat/packflat/internal/facts/analysis"
)

// findOriginals returns, for each module, the first with the same source, type and wrapper parameters.
func (g *Graph) findOriginals() []int32 {
	sources, originals := make([]string, len(g.Modules)), make([]int32, len(g.Modules))
	for i := range sources {
		sources[i] = g.textOf(int32(i)).Source
	}
	for i, first := range dedupe.Find(sources) {
		originals[i] = int32(first)
		mine, theirs := g.textOf(int32(i)), g.textOf(int32(first))
		sameParams := mine.Params == theirs.Params || mine.Params != nil && theirs.Params != nil && *mine.Params == *theirs.Params
		if mine.Type != theirs.Type || !sameParams {
			originals[i] = int32(i)
		}
	}
	// A stub whose target was not merged with the first still shares with that target.
	for i := range g.Modules {
		if text := g.Modules[i].Text; originals[i] == int32(i) && originals[text] == text {
			originals[i] = text
		}
	}
	return originals
}

// shareBodies lets the reached copies of a module share one function, where that is smaller.
func (g *Graph) shareBodies(input *Input, originals []int32) []Problem {
	copies := map[int32][]int32{} // by original
	for m, original := range originals {
		if !g.Modules[m].Reached || original == int32(m) {
			continue
		}
		if copies[original] == nil && g.Modules[original].Reached {
			copies[original] = []int32{original}
		}
		copies[original] = append(copies[original], int32(m))
	}
	var bodies []int32
	for _, group := range copies {
		if body := group[0]; len(group) > 1 && worthSharing(g.Modules[body].Facts) {
			bodies = append(bodies, body)
			for _, m := range group {
				g.Modules[m].Body = body
			}
		}
	}
	problems := g.analyse(input, bodies, sealed)
	if len(problems) > 0 || len(bodies) == 0 {
		return problems
	}
	for i := range g.Modules {
		if m := &g.Modules[i]; m.SharesBody() {
			m.Facts = g.Modules[m.Body].Facts
		}
	}
	g.reach() // a shared body keeps the requires that an unwrapped module would have dropped
	return nil
}

// Roughly the bytes that each user of a shared body needs.
const (
	factoryCost    = 128
	tableEntryCost = 32 // and the specifier twice
)

// worthSharing weighs a copy of the code against a factory and a table of requires for each instance.
func worthSharing(facts *analysis.Module) bool {
	needsTopLevel := facts.IsES || facts.AwaitsAtTopLevel() || slices.ContainsFunc(facts.Sites, analysis.Site.IsImport)
	if needsTopLevel {
		return false
	}
	saved := -factoryCost
	for _, part := range facts.Parts {
		saved += int(part.End - part.Start)
	}
	for _, site := range facts.Sites {
		saved -= 2*len(site.Specifier) + tableEntryCost
	}
	return saved > 0
}
