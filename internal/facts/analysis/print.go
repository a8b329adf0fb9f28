package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
)

func (e Wrapping) String() string {
	return [...]string{"unwrapped", "scoped", "sealed", "eval", "table"}[e]
}

func (k PartKind) String() string {
	return [...]string{"statement", "expression", "declarator", "function", "class", "value", "whole", "import", "eval scope"}[k]
}

func (k SiteKind) String() string { return [...]string{"require", "import", "dynamic import"}[k] }

func (u Use) String() string {
	return [...]string{"value", "test", "call", "unbound call", "write", "update", "delete", "declare"}[u]
}

// String prints the facts: the module's own, its bindings, each part with its units and references,
// and the edits. A place is line:column, and t3 is a time.
func (m *Module) String() string {
	p := printer{Module: m}
	p.header()
	for i := range m.Bindings {
		if m.Bindings[i].Used || int32(i) >= FirstOwnBinding {
			p.binding(int32(i))
		}
	}
	for i := range m.Parts {
		p.part(i)
	}
	for _, e := range m.Edits {
		p.line(fmt.Sprintf("edit %s %s to %q", p.place(e.Start), p.excerpt(e.Start, e.End), e.Text), when(e.IfEditedFrom != 0, "if needed"))
	}
	for _, problem := range m.Problems {
		p.line("problem "+p.place(problem.Offset)+" "+problem.Text, when(problem.Fatal, "fatal"))
	}
	return p.out.String()
}

type printer struct {
	*Module
	out strings.Builder
}

// line prints a subject, and those of its details that are not empty.
func (p *printer) line(subject string, details ...string) {
	details = slices.DeleteFunc(details, func(detail string) bool { return detail == "" })
	p.out.WriteString(subject + when(len(details) > 0, ": ") + strings.Join(details, ", ") + "\n")
}

func when(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

func (p *printer) place(offset int32) string { return bind.Place(p.Tree.Source, max(offset, 0)) }

// excerpt returns the start of a range of the source, on one line.
func (p *printer) excerpt(start, end int32) string {
	const most = 40
	text := []rune(strings.Join(strings.Fields(p.Tree.Source[start:end]), " "))
	if len(text) > most {
		text = append(text[:most], '…')
	}
	return "`" + string(text) + "`"
}

func (p *printer) header() {
	p.line("module", p.Wrapping.String()+when(p.WrapCause.Code != "", " for "+p.WrapCause.Code+" at "+p.place(p.WrapCause.Offset)),
		when(p.Strict, "strict"), when(p.ModuleEscapes, "module escapes"), when(p.RequireEscapes, "require escapes"),
		when(p.UsesCallee, "uses callee"))
	if len(p.Globals) > 0 {
		p.line("globals", slices.Clone(p.Globals)...)
	}
	for _, site := range slices.Concat(p.KeptCalls, p.Shadowed) {
		p.line(fmt.Sprintf("kept call of require(%q) %s", site.Specifier, p.place(site.Offset)))
	}
	for _, imported := range p.ES.Imports {
		name := imported.Name + when(imported.Namespace, "*")
		p.line(fmt.Sprintf("import %s from %q", name, p.Sites[imported.Site].Specifier), p.BindingName(imported.Binding))
	}
	for _, export := range p.ES.Exports {
		p.line("export "+export.Name, p.BindingName(export.Binding))
	}
	for _, site := range p.ES.Stars {
		p.line(fmt.Sprintf("export * from %q", p.Sites[site].Specifier))
	}
}

// BindingName names a binding in printed forms. One that has no name in the text gets its number.
func (m *Module) BindingName(index int32) string {
	return cmp.Or(m.Bindings[index].Name, fmt.Sprint("#", index))
}

func (p *printer) binding(index int32) {
	b := &p.Bindings[index]
	p.line(fmt.Sprintf("binding %s %s", b.Kind, p.BindingName(index)),
		when(b.FirstWrite < 0, "hoisted"), when(b.FirstWrite >= 0 && b.FirstWrite != never, fmt.Sprintf("first write t%d", b.FirstWrite)),
		when(b.FirstUse != never, fmt.Sprintf("first use t%d", b.FirstUse)), when(b.Writes > 1, fmt.Sprintf("%d writes", b.Writes)),
		when(b.NestedWrite, "written by a function"), when(b.NameObservable, "name observable"), when(b.Redeclared, "redeclared"))
}

func (p *printer) part(index int) {
	part := &p.Parts[index]
	sensitive := func(f Outermost) bool { return f.ModeMatters }
	p.line(fmt.Sprintf("part %d t%d %s %s", index, part.Time, part.Kind, p.excerpt(part.Start, part.End)),
		when(part.Strict, "strict"), when(part.ModeMatters, "strictness matters"+when(part.OnlyWrites, " if a write fails")),
		when(slices.ContainsFunc(p.Outermost[part.Outermost.From:part.Outermost.To], sensitive), "strictness matters in a function"),
		when(part.Injected, "injected"), when(part.Dropped, "dropped"))
	for _, unit := range p.Units[part.Units.From+1 : part.Units.To] {
		p.line("  unit " + p.excerpt(unit.Span.Start, unit.Span.End))
	}
	for i := part.Refs.From; i < part.Refs.To; i++ {
		p.reference(&p.Refs[i])
	}
}

func (p *printer) reference(ref *Ref) {
	path := p.BindingName(ref.Binding)
	details := []string{ref.Use.String(), when(ref.Flags&Nested != 0, "in a function")}
	if ref.Binding == 0 {
		site := &p.Sites[ref.Site]
		path = fmt.Sprintf("%s(%q)", site.Kind, site.Specifier)
		details = append(details, when(site.Condition == "", "unconditional"), when(site.Condition != "", "conditional ("+site.Condition+")"),
			when(site.ObservableBefore != nowhere, "after observable code at "+p.place(site.ObservableBefore)))
	}
	for _, step := range p.Path(ref) {
		path += "." + step.Key
	}
	p.line(fmt.Sprintf("  t%d %s", ref.Time, path), details...)
}
