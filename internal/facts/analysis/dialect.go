package analysis

import (
	"errors"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// dialect is how a text has been read.
type dialect struct {
	// module says that it is a true ES module, which has no wrapper around it.
	module bool
	// mustBeUnwrapped says that it has import or export declarations, or could have.
	mustBeUnwrapped bool
	// inScript says that it is an ES module in a bundle whose format is not esm.
	inScript  bool
	synthetic bool
	forNode   bool
}

// read parses and binds a text, in the dialect that its options or its syntax call for.
func (a *analyzer) read(source string) error {
	o := &a.options
	settings := syntax.Options{Module: o.ModuleSyntax, ESModule: o.Type == ESModule, Tokens: o.Tokens, Strict: o.Strict, IgnoreAnnotations: o.IgnoreAnnotations}
	detects := o.Type == Detect && !o.ModuleSyntax
	if detects && syntax.EndsWithExportList(source) {
		settings.ESModule = true
	}
	tree, err := a.parser.Parse(source, settings)
	if detects && isModuleSyntax(err) {
		settings.ESModule = true
		tree, err = a.parser.Parse(source, settings)
	}
	if err != nil {
		return err
	}
	if detects && !settings.ESModule && !o.Renamed && sourcekind.OnlyRedeclares(tree, bind.CommonJS.Params) {
		settings.ESModule = true
		tree, err = a.parser.Parse(source, settings)
		if err != nil {
			return err
		}
	}
	if settings.ESModule {
		// Code that tests for require expects to find none in an ES module.
		callsRequire := o.Type == Detect && !testsForRequire(tree)
		o.Params = [3]string{}
		if slices.Contains(tree.Names, sourcekind.RequireOfESModule) {
			o.Params[0] = sourcekind.RequireOfESModule
		} else if callsRequire || o.Synthetic {
			o.Params[0] = "require"
		}
	}
	scopes, err := a.binder.Bind(tree, bind.Options{Params: o.Params[:], Module: settings.ESModule})
	if err != nil {
		return err
	}
	a.code = code{tree: tree, nodes: tree.Nodes, scopes: scopes, dialect: dialect{
		module: settings.ESModule, mustBeUnwrapped: settings.ESModule || o.ModuleSyntax && bind.HasModuleSyntax(tree),
		inScript: settings.ESModule && !o.ToStrict && !o.Synthetic, synthetic: o.Synthetic, forNode: o.ForNode,
	}}
	a.code.createdRequires = a.code.findCreatedRequires()
	return nil
}

// ReadAgain parses and binds the module's text, for a step that needs more than Module.Tree has.
func (m *Module) ReadAgain() *bind.Table {
	parser := syntax.BorrowParser()
	defer parser.Release()
	options := syntax.Options{Strict: m.StrictFromOutside}
	isModule := m.IsES && m.Params[1] == "" // and has no wrapper
	tree, err := (*syntax.Tree)(nil), error(nil)
	if !isModule {
		tree, err = parser.Parse(m.Tree.Source, options)
	}
	if isModule || err != nil {
		options.Module, options.ESModule = true, isModule
		tree, err = parser.Parse(m.Tree.Source, options)
	}
	if err != nil {
		panic(err) // read has parsed it in one of these ways
	}
	table, _ := bind.Bind(tree.Clone(), bind.Options{Params: m.Params[:], Module: isModule}) // complete even with an error
	return table
}

// testsForRequire reports whether the code has typeof require.
func testsForRequire(tree *syntax.Tree) bool {
	if !strings.Contains(tree.Source, "require") {
		return false
	}
	return slices.ContainsFunc(tree.Nodes, func(n syntax.Node) bool {
		if n.Kind != syntax.Unary || n.Op != syntax.OpTypeof {
			return false
		}
		operand := tree.At(tree.Unparen(n.A))
		return operand.Kind == syntax.Ident && tree.Names[operand.Name] == "require"
	})
}

func isModuleSyntax(err error) bool {
	var fault *syntax.Error
	return errors.As(err, &fault) && fault.ModuleSyntax
}
