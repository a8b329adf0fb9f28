package patches

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/graph"
)

// variable is a binding of a module.
type variable struct{ module, binding int32 }

// boundary is the places at which values enter and leave one module. The graph knows them by their
// offsets and bindings, and package flow by the nodes of a tree that was parsed again.
type boundary struct {
	targets map[int32]int32 // by the offset of a site

	// A mention is the name of an import, or a key of a namespace that was linked like one: ns.a.
	imported map[syntax.Ref]variable
	mentions map[variable][]syntax.Ref

	// An export is as origin.Linker defines it. Most are found by their variable.
	exports    map[int32]syntax.Ref // by binding
	byVariable map[bind.VariableID]int32
	unnamed    int32 // the binding of export default, if that declares no name
}

// implicitMention stands for one that is no plain read in the text, as that of a direct eval.
const implicitMention syntax.Ref = 0

func (b *bundle) boundaryOf(id int32) *boundary {
	if c := b.boundaries[id]; c != nil {
		return c
	}
	module, c := &b.graph.Modules[id], &boundary{targets: map[int32]int32{}}
	for s, target := range module.Targets {
		c.targets[module.Facts.Sites[s].Offset] = target.Module
	}
	if module.Facts.IsES || module.Links != nil {
		parsed := b.load(id)
		nodes := nodesBySpan(parsed.Tree, module)
		c.findMentions(module, nodes)
		c.findExports(module.Facts, parsed, nodes)
	}
	b.boundaries[id] = c
	return c
}

// nodesBySpan finds the node of each reference of a module that has one.
func nodesBySpan(tree *syntax.Tree, module *graph.Module) map[syntax.Span]syntax.Ref {
	startsReference := make([]bool, len(tree.Source)+1)
	for i := range module.Facts.Refs {
		startsReference[module.Facts.Refs[i].Start] = true
	}
	nodes := make(map[syntax.Span]syntax.Ref, len(module.Facts.Refs))
	for r := range tree.Nodes {
		n := &tree.Nodes[r]
		if isPath := n.Kind == syntax.Ident || n.Kind == syntax.Member || n.Kind == syntax.Index; isPath && startsReference[n.Start] {
			nodes[syntax.Span{Start: n.Start, End: n.End}] = syntax.Ref(r)
		}
	}
	return nodes
}

func (c *boundary) findMentions(module *graph.Module, nodes map[syntax.Span]syntax.Ref) {
	c.imported, c.mentions = map[syntax.Ref]variable{}, map[variable][]syntax.Ref{}
	for i := range module.Facts.Refs {
		ref := &module.Facts.Refs[i]
		link := module.LinkOf(ref.Binding)
		if !link.HasVariable() {
			continue
		}
		source, node := variable{link.Module, link.Binding}, nodes[syntax.Span{Start: ref.Start, End: ref.End}]
		if link.Form == graph.Boxed {
			node = implicitMention
		}
		c.mentions[source] = append(c.mentions[source], node)
		if node != implicitMention {
			c.imported[node] = source
		}
	}
}

func (c *boundary) findExports(facts *analysis.Module, parsed *origin.Module, nodes map[syntax.Span]syntax.Ref) {
	c.exports, c.byVariable = map[int32]syntax.Ref{}, map[bind.VariableID]int32{}
	isExported := make([]bool, len(facts.Bindings))
	for _, export := range facts.ES.Exports {
		isExported[export.Binding] = facts.Bindings[export.Binding].Kind != analysis.KindImport
	}
	for i := range facts.Refs {
		ref := &facts.Refs[i]
		if node := nodes[syntax.Span{Start: ref.Start, End: ref.End}]; isExported[ref.Binding] && node != 0 {
			c.exports[ref.Binding], c.byVariable[parsed.VariableOf(node)] = node, ref.Binding
		}
	}
	for _, export := range facts.ES.Exports {
		if export.Name != analysis.DefaultName || facts.Bindings[export.Binding].Name != analysis.DefaultName {
			continue
		}
		for statement := range parsed.List(parsed.At(parsed.Tree.Root).A) {
			if n := parsed.At(statement); n.Kind == syntax.ExportDefault {
				c.exports[export.Binding], c.unnamed = n.A, export.Binding
			}
		}
	}
}

// bindingAt returns the binding of an export, or 0.
func (c *boundary) bindingAt(export origin.Place) int32 {
	if c.unnamed != 0 && c.exports[c.unnamed] == export.Node { // even if it is a name: export default a
		return c.unnamed
	}
	return c.byVariable[export.Module.VariableOf(export.Node)]
}
