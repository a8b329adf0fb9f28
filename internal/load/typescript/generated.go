package typescript

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Decorators and namespaces with values need new code, which esbuild writes. The file's own tree has passed
// the parser's limits by then, and decides its kind and its JSX. esbuild's text is then changed like any other:
// to undo what esbuild gets wrong, for const enums, and for CommonJS.

func (r *reader) generate(f *file, result *Result) error {
	if f.settings.EmitDecoratorMetadata && len(f.extras.Decorators) > 0 {
		result.MissingMetadata = int(f.nodes[f.extras.Decorators[0]].Start)
	}
	if problem := esbuild.CheckHeight(f.tree); problem != nil {
		return &syntax.Error{Offset: int(problem.Offset), Text: problem.Text}
	}
	kind, enums := f.declaredKind(), f.evaluateEnums()
	source := f.forEsbuild(kind, enums)
	if f.fault != nil {
		return f.fault
	}
	code, sourceMap, problems := esbuild.Compile(source)
	if problems != nil {
		return &syntax.Error{Offset: int(problems[0].Offset), Text: problems[0].Text}
	}
	if source.WithMap {
		if source.Text != f.source {
			sourceMap = withContent(sourceMap, f.source)
		}
		code = string(remap.AppendComment([]byte(code), "", "", sourceMap))
	}

	second := borrowReader()
	defer second.release()
	g, err := second.read(f.path, code, syntax.Dialect{JSX: true}, f.options)
	if err != nil {
		return &syntax.Error{Text: "esbuild has compiled the file to code that is not valid: " + err.Error()}
	}
	g.restoreNames(f, source)
	g.bindClassesEarly(f)
	g.mendEnums(f)
	g.dropUnusedRequires(f)
	own := f.elide(enums, kind)
	importsOnlyForJSX := !kind.isModule && source.JSX.ImportSource != ""
	kind.isGenerated, kind.isCommonJS = true, kind.isCommonJS || importsOnlyForJSX && own.usesWrapper()
	if err := second.finish(g, kind, result); err != nil {
		return &syntax.Error{Text: err.Error()}
	}
	for name, e := range own.outline.exports { // to esbuild's text they are plain objects
		if e.members != nil {
			result.Outline.exports[name] = e
		}
	}
	return nil
}

func (f *file) forEsbuild(kind moduleKind, e *enums) esbuild.Source {
	s := &f.settings
	options := map[string]any{
		"experimentalDecorators": s.ExperimentalDecorators, "useDefineForClassFields": s.definesFields(),
		"verbatimModuleSyntax": s.VerbatimModuleSyntax, "preserveValueImports": s.PreserveValueImports,
	}
	if s.keepsEmptyImports() {
		options["importsNotUsedAsValues"] = "preserve"
	}
	tsconfig, _ := json.Marshal(map[string]any{"compilerOptions": options}) // of booleans and strings
	source := esbuild.Source{
		Name: filepath.Base(f.path), Text: f.withoutBareFields(), HasTypes: f.hasTypes, HasJSX: sourcekind.HasJSX(f.path), Tsconfig: string(tsconfig),
		Constants: map[string]string{}, WithMap: f.options.InlineMap, ASCII: constant.IsASCII(f.source),
		LowersFields: s.definesFields() && slices.ContainsFunc(f.extras.Classes, f.fieldsSeeProperties),
	}
	if len(f.extras.Elements) > 0 {
		j := f.jsxSettings(kind)
		source.JSX = esbuild.JSX{ImportSource: j.importSource, Factory: j.factory, Fragment: j.fragment, IsDevelopment: j.isDevelopment, IsPure: j.isPure}
	}
	for name, ambient := range e.ambient {
		for path, value := range ambient {
			dotted := name + "." + strings.ReplaceAll(path, "\x00", ".")
			if text := valueText(value); isDottedName(dotted) && json.Valid([]byte(text)) { // as esbuild wants it
				source.Constants[dotted] = text
			}
		}
	}
	return source
}

// withoutBareFields returns the source with spaces for the fields that only give a type. In a class with standard
// decorators esbuild would assign them undefined, over what a base class has set.
func (f *file) withoutBareFields() string {
	if !f.hasTypes || f.settings.definesFields() || f.settings.ExperimentalDecorators {
		return f.source
	}
	text := []byte(f.source)
	for _, class := range f.extras.Classes {
		for _, v := range class.Values {
			n := &f.nodes[v.Field]
			key := &f.nodes[n.A]
			isPlain := key.Kind != syntax.PrivateName && (key.Kind != syntax.ComputedKey || f.isPath(key.A))
			if n.B != 0 || !isPlain || v.IsAccessor || f.source[n.Start] == '@' {
				continue
			}
			for i := n.Start; i < n.End; i++ {
				if text[i] != '\n' && text[i] != '\r' {
					text[i] = ' '
				}
			}
			text[n.Start] = ';'
		}
	}
	return string(text)
}

// withContent returns esbuild's map of one source with another text for it.
func withContent(sourceMap []byte, text string) []byte {
	var fields map[string]any
	_ = json.Unmarshal(sourceMap, &fields) // it is an object
	fields["sourcesContent"] = []string{text}
	sourceMap, _ = json.Marshal(fields)
	return sourceMap
}

// dropUnusedRequires drops each import a = require('a') that no value uses, which esbuild keeps.
func (f *file) dropUnusedRequires(original *file) {
	if original.settings.keepsUnusedNames() || original.settings.keepsEmptyImports() {
		return
	}
	isAlias := map[string]bool{}
	for r := range original.statements() {
		if n := &original.nodes[r]; n.Kind == syntax.VarDecl && original.aliasOf(r) != 0 {
			isAlias[original.nameOf(original.nodes[n.A].A)] = true
		}
	}
	for r := range f.statements() {
		declarator := &f.nodes[f.nodes[r].A]
		if f.nodes[r].Kind != syntax.VarDecl || f.nodes[declarator.A].Kind != syntax.Ident || !isAlias[f.nameOf(declarator.A)] {
			continue
		}
		if call := &f.nodes[declarator.B]; call.Kind == syntax.Call && len(f.scopes.ReferencesTo(f.scopes.VariableOf(declarator.A))) == 1 {
			f.replaced[call.A] = true
			f.replaceWhole(f.span(r), "")
		}
	}
}

// bindClassesEarly lets the static members of a class see its name. Where only parameters are decorated, esbuild
// writes this, which throws:
//
//	let Ruler = class { static width = Ruler.step * 2 }
func (f *file) bindClassesEarly(original *file) {
	declared := map[string]bool{}
	for i := range original.nodes {
		if n := &original.nodes[i]; n.Kind == syntax.ClassDecl {
			declared[original.nameOf(n.A)] = true
		}
	}
	for i := range f.nodes {
		statement := &f.nodes[i]
		declarator := &f.nodes[statement.A]
		class := &f.nodes[declarator.B]
		isSole := statement.Kind == syntax.VarDecl && statement.Op == syntax.OpLet && declarator.Next == 0
		if !isSole || class.Kind != syntax.Class || class.A != 0 || !declared[f.nameOf(declarator.A)] {
			continue
		}
		if name := f.tree.Text(declarator.A); f.staticsMention(class, f.scopes.VariableOf(declarator.A)) {
			f.insert(declarator.Start, name+"; ")
			f.insert(f.nodes[class.C].Start, "static { "+name+" = this; } ")
		}
	}
}

// staticsMention reports whether a static field or block of a class has the variable in it.
func (f *file) staticsMention(class *syntax.Node, v bind.VariableID) bool {
	for r := range f.list(class.C) {
		n := &f.nodes[r]
		isInitializer := n.Kind == syntax.StaticBlock || n.Op == syntax.OpField && n.Flags&syntax.Static != 0
		if isInitializer && slices.ContainsFunc(f.referencesIn(f.span(r)), func(reference bind.Reference) bool { return reference.Variable == v }) {
			return true
		}
	}
	return false
}

// mendEnums corrects the members that come from a constant which esbuild does not evaluate. It counts no further
// after one, and gives a string a reverse mapping:
//
//	enum A { b = first, c }    A[A["b"] = first] = "b"; A[A["c"] = void 0] = "c";
func (f *file) mendEnums(original *file) {
	isCounted, mayBeText := map[string]bool{}, map[string]bool{}
	for _, statement := range original.extras.Enums {
		enum := original.nodes[original.nodes[statement].A].B
		for r := range original.list(original.nodes[enum].A) {
			if n, name := &original.nodes[r], original.memberName(r); n.B == 0 {
				isCounted[name] = true
			} else if n.Op != syntax.OpVar && original.textOf(n.B) != textNever {
				mayBeText[name] = true
			}
		}
	}
	if len(mayBeText) == 0 && len(isCounted) == 0 {
		return
	}
	for r := range syntax.Ref(len(f.nodes)) {
		name, target, value := f.enumStatement(r)
		if target == 0 {
			continue
		}
		if next, _, count := f.enumStatement(f.nodes[r].Next); isCounted[next] && f.nodes[count].Op == syntax.OpVoid {
			f.replace(f.span(count), f.tree.Text(target)+" + 1")
		}
		if kind := f.nodes[value].Kind; mayBeText[name] && kind != syntax.Number && kind != syntax.Unary {
			enum, member := f.tree.Text(f.nodes[target].A), f.tree.Text(target)
			f.replace(syntax.Span{Start: f.nodes[r].Start, End: f.nodes[target].Start}, "")
			f.replace(syntax.Span{Start: f.nodes[value].End, End: f.nodes[r].End}, "; "+reverseUnlessText(enum, member, name))
		}
	}
}

// enumStatement matches A[A["name"] = value] = "name"; and returns A["name"] as the target, or else 0.
func (f *file) enumStatement(r syntax.Ref) (name string, target, value syntax.Ref) {
	outer := &f.nodes[f.nodes[r].A]
	reverse := &f.nodes[outer.A]
	inner := &f.nodes[reverse.B]
	isShape := f.nodes[r].Kind == syntax.ExprStmt && outer.Kind == syntax.Assign && reverse.Kind == syntax.Index &&
		inner.Kind == syntax.Assign && f.nodes[outer.B].Kind == syntax.String
	if !isShape || f.tree.Text(inner.A) != f.tree.Text(reverse.A)+"["+f.tree.Text(outer.B)+"]" {
		return "", 0, 0
	}
	return f.tree.StringValue(outer.B), inner.A, inner.B
}
