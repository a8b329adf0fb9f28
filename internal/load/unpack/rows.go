package unpack

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Row is a module in the form that any packer takes.
type Row struct {
	ID     string
	Source string
	Deps   map[string]string // "" for false; requests that map to undefined are left out
	Entry  bool
	Order  int // among the entries
	Expose bool
}

var standardParams = []string{"require", "module", "exports"}

// Rows returns the modules of b, which was found in text. The error is an *Error.
//
// A source runs from the module's first statement to its last, as in browser-unpack. If the module
// counts on something from the bundle that a row does not have, the source is wrapped to supply it.
func (b *Bundle) Rows(text string) ([]Row, error) {
	order := make(map[string]int, len(b.Entries))
	for i, id := range b.Entries {
		order[id] = i
	}
	// Packers export the last entry or exposed row, so a main module that is no entry is exposed.
	exposesMain := b.HasMain && (len(b.Entries) == 0 || b.Entries[len(b.Entries)-1] != b.Main)

	var parser syntax.Parser
	rows := make([]Row, len(b.Modules))
	for i, module := range b.Modules {
		source, err := b.source(&parser, module, text[module.Body.Start:module.Body.End])
		if err != nil {
			return nil, err
		}
		row := Row{ID: module.ID, Source: source, Deps: map[string]string{}}
		for _, request := range module.falseDeps {
			row.Deps[request] = ""
		}
		for request, id := range module.Deps {
			if id != "" {
				row.Deps[request] = id
			}
		}
		row.Order, row.Entry = order[module.ID]
		row.Expose = module.Exposed || exposesMain && module.ID == b.Main
		rows[i] = row
	}
	return rows, nil
}

func (b *Bundle) source(parser *syntax.Parser, module Module, body string) (string, error) {
	if module.Expression {
		body = "(" + body + ")"
	}
	t, err := parser.Parse(body, syntax.Options{Strict: b.Strict})
	if err != nil {
		fault := err.(*syntax.Error)
		return "", &Error{int(module.Body.Start) + fault.Offset, fault.Text}
	}
	program := t.At(t.Root)
	if program.A == 0 {
		return "", nil
	}
	last := program.A
	for _, r := range list(t, program.A) {
		last = r
	}
	source := body[t.At(program.A).Start:t.At(last).End]

	renamed := !slices.Equal(module.Params, standardParams)
	if target, ok := dedupeTarget(t, module.Params); ok {
		if renamed {
			source = "arguments[4][" + target + "][0].apply(exports,arguments)"
		}
		return source, nil
	}
	moduleNames := bindNames(t, module.Params)
	unset := mentioned(moduleNames, b.Undefined, module.Params)
	wrapped := renamed || len(unset) > 0
	if wrapped {
		call := ".call(" + strings.Join(append([]string{"this"}, standardParams[:len(module.Params)]...), ",") + ")"
		if _, usesArguments := moduleNames.inherited(program.A, bind.ModuleScope); usesArguments {
			call = ".apply(this,arguments)"
		}
		source = "(function(" + strings.Join(module.Params, ",") + "){" + source + "})" + call
	}
	if len(unset) > 0 {
		source = "var " + strings.Join(unset, ",") + ";" + source
	}
	if b.Strict && (wrapped || program.Flags&syntax.HasDirective == 0) {
		source = `"use strict";` + source
	}
	return source, nil
}

// mentioned returns those of the outer variables that the module may refer to.
func mentioned(module *names, variables, params []string) (found []string) {
	for _, name := range variables {
		hidden := slices.Contains(params, name) || slices.Contains(standardParams, name)
		if !hidden && module.mayTakeFromOutside(name) {
			found = append(found, name)
		}
	}
	return found
}

// dedupeTarget matches arguments[4][id][0].apply(exports,arguments), and returns the id as a literal.
func dedupeTarget(t *syntax.Tree, params []string) (literal string, ok bool) {
	statement := t.At(t.At(t.Root).A)
	call := t.At(statement.A)
	apply := t.At(call.A)
	wrapper := t.At(apply.A)
	row := t.At(wrapper.A)
	second := t.At(call.B).Next
	if len(params) != 3 || statement.Kind != syntax.ExprStmt || statement.Next != 0 || call.Kind != syntax.Call ||
		t.Text(call.B) != params[2] || t.Text(second) != "arguments" || t.At(second).Next != 0 ||
		apply.Kind != syntax.Member || apply.Name != syntax.NameApply ||
		wrapper.Kind != syntax.Index || t.Text(wrapper.B) != "0" || t.Text(row.A) != "arguments[4]" {
		return "", false
	}
	id, ok := literalID(t, row.B)
	if row.Kind == syntax.Member {
		id, ok = t.Names[row.Name], true
	} else if row.Kind != syntax.Index {
		return "", false
	}
	if isNumericID(id) {
		return id, ok
	}
	return syntax.Quote(id), ok
}
