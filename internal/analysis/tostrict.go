package analysis

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/syntax"
)

// This file holds the edits that let sloppy code run in an ES module, where everything is strict.
// Each hook also notes that the mode matters, which is all that it does without Options.ToStrict.

func (w *walker) rewrite(start, end int32, text string) {
	if w.options.ToStrict {
		w.edit(start, end, text)
	}
}

func (w *walker) problem(offset int32, fatal bool, text string) {
	if w.options.ToStrict {
		w.Problems = append(w.Problems, Problem{offset, text, fatal, w.unit})
	}
}

// freshName returns a name that the module does not use.
func (w *walker) freshName(base string) string {
	if !w.options.ToStrict {
		return base
	}
	w.freshNames++
	return w.unusedName(base + "$" + strconv.Itoa(w.freshNames))
}

func (w *walker) unusedName(name string) string {
	if renamed, ok := w.respelled[name]; ok {
		return renamed
	}
	unused := name
	for slices.Contains(w.tree.Names, unused) {
		unused += "$"
	}
	if w.respelled == nil {
		w.respelled = map[string]string{}
	}
	w.respelled[name] = unused
	return unused
}

// strictName returns the spelling of a variable or label in the output.
func (w *walker) strictName(name syntax.Name) string {
	if w.options.ToStrict && (w.flagsOf(name)&nameReserved != 0 || name == syntax.NameEval || name == syntax.NameArguments) {
		return w.unusedName(w.tree.Names[name] + "$")
	}
	return w.tree.Names[name]
}

// reservedName respells a variable such as static or await.
func (w *walker) reservedName(a *access, id int32) {
	n := &w.nodes[a.root]
	if w.nameOf(n) != "await" {
		w.modeMatters(false)
	}
	switch {
	case !w.options.ToStrict:
	case id == 0 && (n.Name == syntax.NameArguments || n.Name == syntax.NameEval):
		w.problem(n.Start, true, "`"+w.nameOf(n)+"` cannot be assigned to in strict code")
	case id != 0:
		if w.variables[id].binding != 0 {
			w.enclose(Scoped, "special-name", n.Start)
		}
		w.respell(a, w.strictName(n.Name))
	}
}

func (w *walker) respell(a *access, text string) {
	n := &w.nodes[a.root]
	if a.flags&Shorthand != 0 {
		text = w.tree.Text(a.root) + ": " + text
	}
	w.edit(n.Start, n.End, text)
}

// undeclaredName turns x = 1, which throws in strict code if there is no x, into a property write.
func (w *walker) undeclaredName(a *access, flags nameFlags) {
	n := &w.nodes[a.root]
	if !w.options.ToStrict || flags&nameReserved == 0 && (w.strict || a.use != UseWrite) {
		return
	}
	switch name := w.nameOf(n); name {
	case "undefined", "NaN", "Infinity":
		w.respell(a, w.statementGuard(n)+"[]."+name) // sloppy code ignores the write
	default:
		w.respell(a, w.globalName("globalThis")+"."+name)
	}
}

// statementGuard returns what keeps a bracket in the place of n from continuing the line before.
func (w *walker) statementGuard(n *syntax.Node) string {
	if n.Start == w.statementStart {
		return "0, "
	}
	return ""
}

// keepGlobalFunctionName keeps the name that x = function () {} gives once x is a property.
func (w *walker) keepGlobalFunctionName(target *syntax.Node, value syntax.Ref) {
	if target.Kind == NodeGlobal && !w.strict && IsAnonymousFunction(w.tree, value) && target.Name != syntax.NameProto {
		name, start, end := w.nameOf(target), w.nodes[value].Start, w.nodes[value].End
		opening, closing := SurroundRanks(start, end)
		w.Edits = append(w.Edits,
			Edit{Start: start, End: start, Text: "{ " + name + ": ", Rank: opening},
			Edit{Start: end, End: end, Text: " }." + name, Rank: closing})
	}
}

// globalName returns an expression for a standard global that the module may have hidden.
func (w *walker) globalName(name string) string {
	if !slices.Contains(w.Globals, name) {
		w.Globals = append(w.Globals, name)
	}
	if w.shadowable == nil {
		w.shadowable = map[string]syntax.Name{"globalThis": w.findName("globalThis"), "Object": w.findName("Object")}
	}
	if w.names[w.shadowable[name]].variable == 0 {
		return name
	}
	if name == "Object" {
		return "({}).constructor"
	}
	w.UsesGlobalAlias = true
	return GlobalAlias
}

// GlobalAlias is the variable that an ES module bundle declares for code that hides globalThis.
const GlobalAlias = "globalThis$packflat"

func (w *walker) deleteName(operator, name *syntax.Node) {
	w.modeMatters(false)
	id := w.names[name.Name].variable
	switch {
	case id != 0 && !w.inWith:
		// A variable cannot be deleted, and its value is not read.
		if w.options.ToStrict || w.variables[id].binding != 0 {
			w.edit(operator.Start, operator.End, "false")
		}
	case name.Name == syntax.NameArguments:
		w.rewrite(operator.Start, operator.End, "false")
	default:
		if w.options.ToStrict {
			w.edit(name.Start, name.End, w.globalName("globalThis")+"."+w.nameOf(name))
		}
		w.Globals = append(w.Globals, w.nameOf(name))
	}
	become(operator, NodeUnknown, 0)
}

func (w *walker) label(n *syntax.Node) {
	if n.Kind == syntax.Labeled && w.declaration(n.A).Kind == syntax.FuncDecl {
		w.modeMatters(false)
		w.Functions[w.function].Irregular = true
		w.rewrite(n.Start, w.nodes[n.A].Start, "")
		return
	}
	if n.Name == syntax.NoName || w.flagsOf(n.Name)&nameReserved == 0 {
		return
	}
	w.modeMatters(false)
	switch name := w.strictName(n.Name); n.Kind {
	case syntax.Labeled:
		w.rewrite(n.Start, w.nodes[n.A].Start, name+": ")
	case syntax.Break:
		w.rewrite(n.Start, n.End, "break "+name+";")
	default:
		w.rewrite(n.Start, n.End, "continue "+name+";")
	}
}

// legacyLiteral respells 010 and "\101".
func (w *walker) legacyLiteral(r syntax.Ref) {
	w.modeMatters(false)
	n := &w.nodes[r]
	if n.Kind == syntax.String {
		w.rewrite(n.Start, n.End, syntax.Quote(w.tree.StringValue(r)))
		return
	}
	// The space keeps the dot of 010.toString() from becoming a decimal point.
	w.rewrite(n.Start, n.End, strconv.FormatFloat(w.tree.NumberValue(r), 'g', -1, 64)+" ")
}

func (w *walker) legacyDirective(n *syntax.Node) {
	if strings.Contains(w.tree.Source[n.Start:n.End], `\`) && !w.strict {
		w.modeMatters(false)
		w.rewrite(n.Start, n.End, `"";`)
	}
}

// sloppyFunction collects the variables that a rewritten function body needs.
type sloppyFunction struct {
	start     int32 // where they can be declared
	function  int32
	outer     *sloppyFunction
	this      string
	variables []string
}

func (w *walker) beginSloppy(start int32, statements syntax.Ref) {
	if !w.options.ToStrict || w.strict {
		return
	}
	for r := statements; r != 0 && w.nodes[r].Kind == syntax.Directive; r = w.nodes[r].Next {
		start = w.nodes[r].End
	}
	w.sloppy = &sloppyFunction{start: max(start, w.tree.Shebang.End), function: w.function, outer: w.sloppy}
}

func (w *walker) endSloppy() {
	if f := w.sloppy; f != nil && f.function == w.function && len(f.variables) > 0 {
		text := " var " + strings.Join(f.variables, ", ") + ";"
		if f.start > 0 && w.tree.Source[f.start-1] != '{' {
			text = ";" + text
		}
		// It goes before any other insertion at this place.
		w.Edits = append(w.Edits, Edit{Start: f.start, End: f.start, Text: text, Rank: math.MinInt32})
	}
}

// startArgumentsVariable gives a function's var arguments, which is respelled, its first value.
func (w *walker) startArgumentsVariable() {
	id := w.names[syntax.NameArguments].variable
	if v := &w.variables[id]; w.options.ToStrict && id != 0 && v.kind == KindVar && v.shadows == 0 {
		w.sloppy.variables = append(w.sloppy.variables, w.strictName(syntax.NameArguments)+" = arguments")
	}
}

// sloppyThis gives this the value that it has in sloppy code: the global object in place of null or
// undefined, and an object in place of a primitive.
func (w *walker) sloppyThis(n *syntax.Node) {
	if !w.options.ToStrict || w.strictReceiver {
		return
	}
	f := w.sloppy
	for f != nil && f.function > w.receiver {
		f = f.outer
	}
	if f == nil || f.function != w.receiver {
		w.edit(n.Start, n.End, w.statementGuard(n)+"("+w.boxedThis()+")")
		return
	}
	if f.this == "" {
		f.this = w.unusedName("this$")
		f.variables = append(f.variables, f.this+" = "+w.boxedThis())
	}
	w.edit(n.Start, n.End, f.this)
}

func (w *walker) boxedThis() string {
	return "this == null ? " + w.globalName("globalThis") + " : " + w.globalName("Object") + "(this)"
}

// copyOutOfBlock keeps a function that is declared in a block visible after it. The block has a
// variable of the same name, so the outer one is set through a function.
func (w *walker) copyOutOfBlock(declaration *syntax.Node, name syntax.Name) {
	if !w.options.ToStrict {
		return
	}
	variable, setter, value := w.strictName(name), w.freshName("set"), w.unusedName("value$")
	w.sloppy.variables = append(w.sloppy.variables, variable, setter+" = function ("+value+") { "+variable+" = "+value+"; }")
	w.edit(declaration.End, declaration.End, " "+setter+"("+variable+");")
}
