package minify

import (
	"errors"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/syntax"
)

// sheet is a row of the host's statements, read by itself. A name that it does not declare is a variable
// of its wrapper scope.
type sheet struct {
	*bind.Table
	// outer are its variables that other sheets may mention too: those of the host, and any from beyond.
	outer []bind.VariableID
	// stub declares or mentions each of those once, in that order: let a;function b(){}c;
	stub string
}

// dialect is what the code around a sheet says about its syntax.
type dialect struct{ isModule, isStrict, isAsync bool }

// readSheet returns nil if the text could mean something else by itself than it does in its place.
func readSheet(text string, d dialect) *sheet {
	table, problem := parseAndBind(text,
		syntax.Options{ESModule: d.isModule, Module: d.isAsync && !d.isModule, Strict: d.isStrict},
		bind.Options{Module: d.isModule, OwnsGlobals: true})
	if problem != nil || !isSelfContained(table) {
		return nil
	}
	s := &sheet{Table: table}
	var stub strings.Builder
	add := func(id bind.VariableID, before, after string) {
		s.outer = append(s.outer, id)
		stub.WriteString(before + table.NameOf(id) + after)
	}
	for _, d := range table.DeclaredIn(bind.ModuleScope) {
		switch {
		case d.Node != table.Variables[d.Variable].Node:
		case d.Kind == bind.Function:
			add(d.Variable, "function ", "(){}")
		case d.Kind.Lexical():
			add(d.Variable, "let ", ";")
		default:
			add(d.Variable, "var ", ";")
		}
	}
	for id := range bind.VariableID(len(table.Variables)) {
		if table.Variables[id].Scope == bind.WrapperScope {
			add(id, "", ";")
		}
	}
	s.stub = stub.String()
	return s
}

// isSelfContained refuses what reaches into the host in a way that a stub cannot show:
//
//	eval('a'), arguments, { function f() {} }
func isSelfContained(table *bind.Table) bool {
	tree := table.Tree
	usesHost := len(table.Evals) > 0 || table.Scopes[bind.WrapperScope].Arguments != bind.Global
	startsWithDirective := tree.At(tree.At(tree.Root).A).Kind == syntax.Directive
	if usesHost || startsWithDirective || bind.HasModuleSyntax(tree) {
		return false
	}
	for _, d := range table.DeclaredIn(bind.ModuleScope) {
		if d.BlockFunction != 0 {
			return false
		}
	}
	return endsFirmly(tree)
}

// endsFirmly reports whether no text after the tree's could continue its last statement or comment.
func endsFirmly(tree *syntax.Tree) bool {
	last := tree.Root - 1 // a node follows its children
	end := tree.At(last).End
	for r := last; r > 0 && tree.At(r).End == end; r-- {
		if tree.At(r).Flags&syntax.NoSemicolon != 0 {
			return false
		}
	}
	return int(end) == len(tree.Source) || strings.HasSuffix(tree.Source, "\n")
}

// readText parses and binds a whole program.
func readText(code string, top TopLevel) (*bind.Table, *esbuild.Problem) {
	return parseAndBind(code, syntax.Options{ESModule: top == Module}, bind.Options{Module: top == Module})
}

var parsers = sync.Pool{New: func() any { return new(syntax.Parser) }}

func parseAndBind(code string, parsing syntax.Options, binding bind.Options) (*bind.Table, *esbuild.Problem) {
	parsing.AnyHeight = true
	parser := parsers.Get().(*syntax.Parser)
	defer parsers.Put(parser)
	tree, err := parser.Parse(code, parsing)
	var table *bind.Table
	if err == nil {
		table, err = bind.Bind(tree.Clone(), binding)
	}
	if fault, isFault := errors.AsType[*syntax.Error](err); isFault {
		return nil, &esbuild.Problem{Offset: int32(fault.Offset), Text: fault.Text}
	}
	return table, nil
}
