package analysis

import (
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file records import and export declarations.

// importParts makes the first parts of a module: one for each module that its declarations name, since
// those run before any of its own code.
func (t *topLevel) importParts(list syntax.Ref) {
	type request struct{ specifier, kind string }
	sites := map[request]int32{}
	for r := list; r != 0; r = t.nodes[r].Next {
		n := &t.nodes[r]
		if n.Kind != syntax.Import && n.Kind != syntax.ExportAll && (n.Kind != syntax.ExportNamed || n.B == 0) {
			continue
		}
		key := request{t.tree.StringValue(n.B), t.importType(n.C)}
		site, seen := sites[key]
		if !seen {
			site = t.importPart(n, key.specifier, key.kind)
			sites[key] = site
		}
		if n.A == 0 && n.Kind != syntax.ExportAll {
			t.facts.Sites[site].ForEffect = true
		}
		t.importNames(n, site)
	}
}

func (t *topLevel) importPart(declaration *syntax.Node, specifier, kind string) (site int32) {
	m, source := t.facts, &t.nodes[declaration.B]
	t.parts.begin(PartImport, 0, source.Start, source.End)
	site = int32(len(m.Sites))
	ref := Ref{Start: source.Start, End: source.End, Site: site, Unit: t.at.unit, Time: t.parts.tick(), FirstStep: int32(len(m.Steps)), Use: UseTest}
	m.Refs = append(m.Refs, ref)
	m.Sites = append(m.Sites, Site{
		Kind: SiteImport, Specifier: specifier, Type: kind, Offset: source.Start, Part: t.parts.index(), Time: ref.Time, ObservableBefore: nowhere,
	})
	if declaration.C != 0 {
		m.Sites[site].Attributes = t.tree.Text(declaration.C)
	}
	t.parts.end()
	return site
}

// importNames records what one declaration imports or re-exports from its site.
func (t *topLevel) importNames(n *syntax.Node, site int32) {
	es := &t.facts.ES
	reexport := func(imported Import, name syntax.Ref) {
		imported.Site, imported.Binding = site, t.facts.AddImportBinding()
		es.Imports, es.Exports = append(es.Imports, imported), append(es.Exports, Export{t.tree.ExportName(name), imported.Binding})
	}
	switch {
	case n.Kind == syntax.ExportAll && n.A == 0:
		es.Stars = append(es.Stars, site)
		return
	case n.Kind == syntax.ExportAll:
		reexport(Import{Namespace: true, Offset: n.Start}, n.A)
		return
	}
	for r := n.A; r != 0; r = t.nodes[r].Next {
		spec := &t.nodes[r]
		if n.Kind == syntax.ExportNamed {
			reexport(Import{Name: t.tree.ExportName(spec.A), Offset: spec.Start}, spec.B)
			continue
		}
		imported := Import{Binding: t.variables.bindingOf(spec.B), Site: site, Namespace: spec.Op == syntax.OpStar, Offset: spec.Start}
		switch spec.Op {
		case syntax.OpDefault:
			imported.Name = "default"
		case syntax.OpNone:
			imported.Name = t.tree.ExportName(spec.A)
		}
		if providesGlobals(t.facts.Sites[site].Specifier) {
			t.variables.of(spec.B).injected = t.nameOf(&t.nodes[spec.B])
		}
		t.facts.Bindings[imported.Binding].NestedWrite = true // its own module can change it
		es.Imports = append(es.Imports, imported)
	}
}

// providesGlobals reports whether an import is one by which packflat injects a global, so that
// defines still apply to it:
//
//	import process from "_process"; process.nextTick(log, process.env.NODE_ENV)
func providesGlobals(specifier string) bool {
	return specifier == "_process" || strings.HasPrefix(specifier, "packflat:")
}

// exportDeclaration records the module's own exports, and makes parts of the code in the declaration.
func (t *topLevel) exportDeclaration(n *syntax.Node) {
	switch {
	case n.Kind == syntax.ExportDefault:
		t.exportDefault(n.A)
	case n.Kind == syntax.ExportDecl:
		bind.EachName(t.tree, n.A, func(name syntax.Ref) { t.export(t.nameOf(&t.nodes[name]), t.variables.bindingOf(name)) })
		first := len(t.facts.Parts)
		t.statement(n.A, false)
		for i := first; i < len(t.facts.Parts); i++ {
			t.facts.Parts[i].Injected = t.dialect.synthetic
		}
	case n.B == 0:
		for r := n.A; r != 0; r = t.nodes[r].Next {
			spec := &t.nodes[r]
			binding := t.variables.bindingOf(spec.A)
			if binding < FirstOwnBinding {
				t.assumed.fail(spec.Start, "`"+t.tree.Text(spec.A)+"` is exported but not declared")
			}
			t.export(t.tree.ExportName(spec.B), binding)
		}
	}
}

func (t *topLevel) export(name string, binding int32) {
	t.facts.ES.Exports = append(t.facts.ES.Exports, Export{name, binding})
}

func (t *topLevel) exportDefault(r syntax.Ref) {
	n := &t.nodes[r]
	isDeclaration := n.Kind == syntax.FuncDecl || n.Kind == syntax.ClassDecl
	switch {
	case isDeclaration && n.A != 0:
		t.export("default", t.variables.bindingOf(n.A))
		t.statement(r, false)
		return
	case n.Kind == syntax.FuncDecl:
		t.anonymousFunction(r)
		return
	case n.Kind == syntax.ClassDecl:
		t.notes[r].kind = syntax.Class
	}
	binding := t.facts.addBinding(DefaultName, KindConst)
	t.parts.begin(PartValue, r, n.Start, n.End).Binding = binding
	t.walk.expression(r, UseValue)
	t.parts.end()
	b := &t.facts.Bindings[binding]
	b.Part, b.Writes, b.FirstWrite = t.parts.index(), 1, t.parts.tick()
	b.NameObservable = t.unparen(r).Kind == syntax.Class || n.Kind == syntax.ClassDecl // class { static x = this.name }
	t.export("default", binding)
}

// anonymousFunction makes the part of export default function () {}. It is hoisted like any declaration,
// so it gets an empty reference at the place where its name would be.
func (t *topLevel) anonymousFunction(r syntax.Ref) {
	m, n := t.facts, &t.nodes[r]
	binding := m.addBinding(DefaultName, KindFunction)
	t.parts.begin(PartFunction, r, n.Start, n.End).Binding = binding
	m.Bindings[binding].Part, m.Bindings[binding].Writes = t.parts.index(), 1
	at := openingParenthesis(t.tree.Source, n.Start)
	m.Refs = append(m.Refs, Ref{
		Start: at, End: at, Binding: binding, Unit: t.at.unit, Time: t.parts.tick(), FirstStep: int32(len(m.Steps)), Use: UseWrite, Flags: Declares,
	})
	t.walk.function(r)
	t.parts.end()
	t.export("default", binding)
}

// openingParenthesis returns the offset of the first "(" that is in no comment.
func openingParenthesis(source string, at int32) int32 {
	for source[at] != '(' {
		switch rest := source[at:]; {
		case strings.HasPrefix(rest, "//"):
			at = lineEnd(source, at)
		case strings.HasPrefix(rest, "/*"):
			at += int32(strings.Index(rest[2:], "*/") + len("/**/"))
		default:
			at++
		}
	}
	return at
}

// evalPart stands for what a direct eval in an ES module may do: use any of the module's variables at
// any time. It has a reference to each, and no text.
func (t *topLevel) evalPart() {
	m, at := t.facts, t.nodes[t.scopes.Evals[0]].Start
	t.parts.begin(PartEvalScope, 0, at, at)
	for index := FirstOwnBinding; int(index) < len(m.Bindings); index++ {
		b, use := &m.Bindings[index], UseValue
		if b.Name == "" {
			continue
		}
		b.Used, b.NameObservable = true, true
		if b.Kind != KindImport {
			b.NestedWrite, b.Writes, use = true, b.Writes+1, UseUpdate
		}
		m.Refs = append(m.Refs, Ref{
			Start: at, End: at, Binding: index, Unit: t.at.unit, Time: t.parts.tick(), FirstStep: int32(len(m.Steps)), Use: use, Flags: Nested | Conditional,
		})
	}
	t.parts.end()
}

// valueOfKey returns the value of a key that is not computed in an object literal, or 0.
func (c *code) valueOfKey(object syntax.Ref, key string) (value syntax.Ref) {
	if c.nodes[object].Kind != syntax.Object {
		return 0
	}
	for r := c.nodes[object].A; r != 0; r = c.nodes[r].Next {
		property := &c.nodes[r]
		kind := c.nodes[property.A].Kind
		if property.Kind == syntax.Property && (kind == syntax.Key || kind == syntax.String) && c.tree.ExportName(property.A) == key {
			value = property.B
		}
	}
	return value
}

// importType returns "json" for the attributes { type: 'json' }.
func (c *code) importType(attributes syntax.Ref) string {
	if value := c.valueOfKey(attributes, "type"); c.nodes[value].Kind == syntax.String {
		return c.tree.StringValue(value)
	}
	return ""
}
