package minify

import (
	"errors"
	"slices"
	"sort"
	"strings"
	"sync/atomic"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/output/survey"
)

// setting is what the code around a text says about it.
type setting struct {
	top        TopLevel
	keepsNames bool
	stubs      syntax.Span // of a shell

	isChunk, isStrict, isAsync bool
}

// parsed is a chunk, a shell or a whole text.
type parsed struct {
	setting
	source    string
	names     []string
	tree      atomic.Pointer[parsedTree] // until a rewrite takes it; nothing else changes
	variables []variable
	timeline  timeline
	// declarators are those that may declare a constant and that the shell has to know: a chunk's top level, or else all.
	declarators  []declarator
	found        survey.Findings
	references   int
	hasEval      bool
	readsCallers bool

	// Of a chunk:
	outer []bind.VariableID
	stub  string
	// Of a shell:
	forChunks      setting
	stubbed        []bind.VariableID // for each name in the stubs
	licencesBefore int               // the stubs
}

// parsedTree has the bind.VariableID of each Ident in the place of its Name. A global is a variable too.
type parsedTree struct {
	*syntax.Tree
	declarators []declarator // the others
}

// takeTree returns a tree that the caller may change. A cache keeps none: it is seldom needed again, and
// takes more memory than all the rest.
func (p *parsed) takeTree() *parsedTree {
	if tree := p.tree.Swap(nil); tree != nil {
		return tree
	}
	again, _ := parse(p.source, p.setting)
	return again.takeTree()
}

// parse returns neither a result nor an error if the text cannot be a shell or a chunk, as the setting says it is.
func parse(code string, s setting) (*parsed, *syntax.Error) {
	parser, binder := syntax.BorrowParser(), bind.BorrowBinder()
	defer parser.Release()
	defer binder.Release()
	isModule := s.top == Module
	tree, err := parser.Parse(code, syntax.Options{ESModule: isModule, Module: s.isAsync, Strict: s.isStrict, AnyHeight: true, IgnoreAnnotations: true})
	var table *bind.Table
	if err == nil {
		table, err = binder.Bind(tree, bind.Options{Module: isModule, OwnsGlobals: true})
	}
	if fault, isFault := errors.AsType[*syntax.Error](err); isFault {
		return nil, fault
	}
	p, host := &parsed{setting: s, source: code}, bind.NoScope
	switch {
	case s.isChunk && !isSelfContained(table):
		return nil, nil
	case s.isChunk:
		p.outer, p.stub = stubOf(table)
	case s.stubs.End != 0:
		host, p.forChunks = findHost(table, s)
		if host == bind.NoScope {
			return nil, nil
		}
		p.licencesBefore = sort.Search(len(tree.Licences), func(i int) bool { return tree.Licences[i].Start >= s.stubs.Start })
	}
	p.found, p.hasEval, p.readsCallers = survey.Of(tree), len(table.Evals) > 0, mentionsCaller(tree)
	p.findVariables(table, host)
	declarators := p.findTimeline(table, host)
	for _, reference := range table.References {
		n := tree.At(reference.Node)
		n.Name = syntax.Name(reference.Variable)
		if s.isStub(n) {
			p.stubbed = append(p.stubbed, reference.Variable)
		}
	}
	own := &parsedTree{Tree: parser.Detach()}
	for _, d := range declarators {
		if p.isChunk && !d.isAtTop {
			own.declarators = append(own.declarators, d)
		} else {
			p.declarators = append(p.declarators, declarator{nodes: slices.Clone(d.nodes)})
		}
	}
	p.names, p.references = own.Names, len(table.References)
	p.tree.Store(own)
	return p, nil
}

// mentionsCaller looks for f.caller and f["caller"].
func mentionsCaller(tree *syntax.Tree) bool {
	const key = "caller"
	return slices.Contains(tree.Names, key) || strings.Contains(tree.Source, key) && slices.ContainsFunc(tree.Nodes, func(n node) bool {
		return (n.Kind == syntax.String || n.Kind == syntax.Template) && tree.Source[n.Start+1:n.End-1] == key
	})
}

func (s *setting) isStub(n *syntax.Node) bool {
	return n.Start < s.stubs.End && n.Start >= s.stubs.Start
}
