package analysis

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// PathUses are the places where a text names files otherwise than by a specifier. Each list is in the order of the text.
type PathUses struct {
	Paths    []PathUse
	Resolves []ResolveCall
	Patterns []RequirePattern
	// Requires are the calls with a constant, in CommonJS, of what createRequire gives for the module's file.
	Requires []ConstantCall
	// Imports are the calls with a constant of new Function('name', 'return import(name)').
	Imports []ConstantCall
	// Searches are where createRequire(file).resolve(name) has neither a known file nor a known name.
	Searches []syntax.Span
	// OwnURLs are the arguments of createRequire, in an ES module, that mean import.meta.url and are spelled otherwise.
	OwnURLs []syntax.Span
}

// PathUse is a path that leaves the expressions which can be evaluated.
type PathUse struct {
	syntax.Span
	PathValue
	Purpose Purpose
	// IsPrefix says that some value which is not known follows, and then Extension, if that is known:
	//
	//	path.join(__dirname, 'locales', name + '.json')
	IsPrefix  bool
	Extension string
	// Require is the callee, if such a path is the argument of the module's require.
	Require syntax.Span
	// InTemplate says that Span ends in a template, at the start of a substitution's expression.
	InTemplate bool
}

// Purpose says what the code does with a path.
type Purpose uint8

// The purposes. Where one path has several, the last of these counts.
const (
	ToInspect Purpose = iota // typeof file, file.length
	ToRead                   // fs.readFileSync(file)
	ToPassOn
	ToStart   // new Worker(file), fork(file)
	ToRequire // it is the argument itself, as for ToImport
	ToImport
)

// ResolveCall is require.resolve of a constant, with no catch clause for it.
type ResolveCall struct {
	syntax.Span
	PathValue
}

// RequirePattern is a require of a string that starts with a constant: require('./commands/' + name).
type RequirePattern struct {
	Callee syntax.Span // a name that is also in scope at the end of the text
	Texts  []string    // as in ImportPattern
}

// ConstantCall is the call of a variable with one string.
type ConstantCall struct {
	Callee    syntax.Span
	Specifier string
}

// pathFinder is a pass of its own, for which only the modules that mention such things pay.
type pathFinder struct {
	metaFinder
	uses        PathUses
	paths       map[syntax.Ref]PathUse
	valueAt     []int32 // by node: an index of values, or 0 if it has not been evaluated
	values      []PathValue
	soleValues  map[bind.VariableID]syntax.Ref
	hops        int
	mayHavePath []bool // by node
}

// MayUsePaths reports false for most texts in which FindPathUses would find nothing but patterns.
func MayUsePaths(source string) bool {
	words := []string{"__dirname", "__filename", "import.meta", "require.resolve", "createRequire", "return import("}
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(source, word) })
}

// FindPathUses reads a text that has no wrapper for its globals. Without Options.ForNode it finds only patterns.
func FindPathUses(source string, options Options) (PathUses, error) {
	options.Params, options.Tokens = [3]string(bind.CommonJS.Params), false
	a := borrowAnalyzer(options)
	defer a.release()
	if err := a.read(source); err != nil {
		return PathUses{}, err
	}
	return a.code.findPathUses(), nil
}

// PathUses saves FindPathUses from parsing again. It returns nil unless it is called while Cache.AnalyzeUnless
// shows the survey of a text that it has just read.
func (s *Survey) PathUses() *PathUses {
	if s.code == nil {
		return nil
	}
	uses := s.code.findPathUses()
	return &uses
}

func (c *code) findPathUses() PathUses {
	f := pathFinder{
		metaFinder: metaFinder{code: c, parents: make([]syntax.Ref, len(c.nodes))},
		paths:      map[syntax.Ref]PathUse{}, soleValues: map[bind.VariableID]syntax.Ref{},
	}
	f.valueAt, f.values = make([]int32, len(c.nodes)), make([]PathValue, noValue+1)
	f.link(f.tree.Root, 0)
	f.findCalls(f.tree.Root)
	if c.dialect.forNode && MayUsePaths(c.tree.Source) {
		f.mayHavePath = f.nodesAroundPaths()
		f.findPaths(f.tree.Root, 0)
	}
	f.uses.Paths = slices.SortedFunc(maps.Values(f.paths), func(a, b PathUse) int { return cmp.Compare(a.Start, b.Start) })
	return f.uses
}

func (f *pathFinder) findCalls(list syntax.Ref) {
	for r := list; r != 0; r = f.nodes[r].Next {
		n := &f.nodes[r]
		if n.Kind == syntax.Call && f.count(n.B) == 1 && !f.isIgnored(r) {
			f.noteCall(r, n)
		}
		f.findCalls(n.A)
		f.findCalls(n.B)
		f.findCalls(n.C)
	}
}

func (f *pathFinder) noteCall(r syntax.Ref, call *syntax.Node) {
	isName := f.nodes[call.A].Kind == syntax.Ident
	isCreated := f.dialect.forNode && isName && f.isRequireForOwnFile(call.A)
	isAtTopLevel := f.scopes.Variables[f.variableOf(call.A)].Scope == bind.ModuleScope
	switch texts := f.textsOf(call.B); {
	case len(texts) > 1 && (f.isRequire(call.A) || isCreated && isAtTopLevel && f.dialect.module):
		f.uses.Patterns = append(f.uses.Patterns, RequirePattern{f.spanOf(call.A), texts})
	case !f.dialect.forNode:
	case len(texts) == 1 && isCreated && !f.dialect.module:
		f.uses.Requires = append(f.uses.Requires, ConstantCall{f.spanOf(call.A), texts[0]})
	case len(texts) == 1 && isName && f.makesImporter(f.soleValueOf(f.variableOf(call.A))):
		f.uses.Imports = append(f.uses.Imports, ConstantCall{f.spanOf(call.A), texts[0]})
	case len(texts) != 1 && f.lastName(call.A) == "resolve" && f.builtinOf(f.unparen(f.nodes[call.A].A).A) == "module.createRequire":
		f.uses.Searches = append(f.uses.Searches, f.spanOf(r))
	case f.dialect.module && f.isRequireForOwnFile(r) && !f.createsRequire(r):
		f.uses.OwnURLs = append(f.uses.OwnURLs, f.spanOf(call.B))
	case f.lastName(call.A) == "resolve" && f.valueOf(call.B).Form == plainText && f.valueOf(r).Specifier != "" && !f.isInTryBlock(r):
		f.uses.Resolves = append(f.uses.Resolves, ResolveCall{f.spanOf(r), f.valueOf(r)})
	}
}

// makesImporter matches new Function('name', 'return import(name)'), which hides an import() from old parsers.
func (f *pathFinder) makesImporter(r syntax.Ref) bool {
	n := f.unparen(r)
	if n.Kind != syntax.New || !f.isGlobalNamed(n.A, "Function") || f.count(n.B) != 2 {
		return false
	}
	name, _ := f.constantText(n.B)
	body, _ := f.constantText(f.nodes[n.B].Next)
	return name != "" && strings.TrimSuffix(body, ";") == "return import("+name+")"
}

// isIgnored matches a Call or a New with /* @vite-ignore */ before its first argument.
func (f *pathFinder) isIgnored(r syntax.Ref) bool {
	n := &f.nodes[r]
	if n.Kind != syntax.Call && n.Kind != syntax.New || n.B == 0 {
		return false
	}
	between := f.tree.Source[f.nodes[n.A].End:f.nodes[n.B].Start]
	return len(between) > 1 && hasIgnoreComment(between)
}

// findPaths looks for the largest expressions that give a path, among those that end after an offset.
func (f *pathFinder) findPaths(list syntax.Ref, after int32) {
	for r := list; r != 0; r = f.nodes[r].Next {
		n := &f.nodes[r]
		switch {
		case !f.mayHavePath[r], n.End <= after, f.isIgnored(r):
		case n.Kind != syntax.Paren && n.Start >= after && f.valueOf(r).namesFile():
			f.notePath(r)
		default:
			rest := after
			if n.Start >= after {
				rest = max(after, f.notePrefix(r))
			}
			f.findPaths(n.A, rest)
			f.findPaths(n.B, rest)
			f.findPaths(n.C, rest)
		}
	}
}

func (f *pathFinder) notePath(r syntax.Ref) {
	outer, child := f.around(r)
	n := &f.nodes[outer]
	isTarget := (n.Kind == syntax.Declarator || n.Kind == syntax.Assign) && n.A == child
	isExported := n.Kind == syntax.Declarator && f.nodes[f.parents[f.parents[outer]]].Kind == syntax.ExportDecl
	isStored := (n.Kind == syntax.Declarator || n.Kind == syntax.Assign) && f.soleValueOf(f.variableOf(n.A)) == child
	isCacheKey := n.Kind == syntax.Index && f.lastName(n.A) == "cache"
	if isTarget || isStored && !isExported || isCacheKey || n.Kind == syntax.ExprStmt || f.isRequireForOwnFile(outer) {
		return
	}
	purpose := f.purposeOf(outer, child)
	// A variable is replaced where it gets its value, so that a URL stays one object.
	for purpose < ToRequire && f.soleValueOf(f.variableOf(r)) != 0 && !f.valueOf(r).IsOwnFile() {
		r = f.tree.Unparen(f.soleValueOf(f.variableOf(r)))
	}
	if !f.hasIgnoredCall(r) {
		f.paths[r] = PathUse{Span: f.spanOf(r), PathValue: f.valueOf(r), Purpose: max(purpose, f.paths[r].Purpose)}
	}
}

// hasIgnoredCall looks along the first arguments: fileURLToPath(new URL(/* @vite-ignore */ './x', import.meta.url)).
func (f *pathFinder) hasIgnoredCall(r syntax.Ref) bool {
	switch n := f.unparen(r); n.Kind {
	case syntax.Member:
		return f.hasIgnoredCall(n.A)
	case syntax.Call, syntax.New:
		return f.isIgnored(f.tree.Unparen(r)) || f.hasIgnoredCall(n.B)
	}
	return false
}

// readers take a file for its bytes, even if it is a script.
var readers = []string{"readFile", "readFileSync", "readTextFile", "createReadStream", "copyFile", "copyFileSync", "cp", "cpSync", "sendFile"}

func (f *pathFinder) purposeOf(outer, child syntax.Ref) Purpose {
	n := &f.nodes[outer]
	callee := f.unparen(n.A)
	name := f.lastName(n.A)
	if callee.Kind == syntax.Sequence { // (0, fs.readFileSync)(file)
		name = f.lastName(f.nodes[callee.A].Next)
	}
	switch {
	case n.Kind == syntax.ImportCall && n.A == child && n.B == 0 && !f.isLeftToHost(n):
		return ToImport
	case n.Kind == syntax.Member, n.Kind == syntax.Unary, n.Kind == syntax.Binary, n.Kind == syntax.Template:
		return ToInspect
	case n.Kind != syntax.Call && n.Kind != syntax.New || n.B != child:
		return ToPassOn
	case f.isRequire(n.A) || f.isCreatedRequire(n.A):
		return ToRequire
	case slices.Contains(readers, name):
		return ToRead
	case name == "Worker" || name == "fork":
		return ToStart
	}
	return ToPassOn
}

// notePrefix records the path that an expression starts with, if it has one, and returns where that ends.
func (f *pathFinder) notePrefix(r syntax.Ref) (end int32) {
	var use PathUse
	switch n := &f.nodes[r]; n.Kind {
	case syntax.Binary, syntax.Template:
		isLeftOfSum := f.nodes[f.parents[r]].Kind == syntax.Binary && f.nodes[f.parents[r]].Op == syntax.OpAdd && f.nodes[f.parents[r]].A == r
		if !isLeftOfSum { // which has been looked at as a whole
			use = f.prefixOf(r)
		}
	case syntax.Call:
		use = f.prefixOfJoin(n)
	case syntax.New:
		if f.count(n.B) == 2 && f.isURLClass(n.A) {
			use = f.prefixOfURL(n)
		}
	}
	if !use.namesFile() {
		return 0
	}
	use.IsPrefix, use.Purpose = true, ToPassOn
	if call := f.takerOf(r); call.Kind == syntax.Call && f.isRequire(call.A) && f.count(call.B) == 1 {
		use.Require = f.spanOf(call.A)
	}
	f.paths[r] = use
	return use.End
}

// prefixOf returns the start of a template or a sum, as far as it is known.
func (f *pathFinder) prefixOf(r syntax.Ref) (use PathUse) {
	use.Extension = f.extensionOf(r)
	for f.nodes[r].Kind == syntax.Binary && f.nodes[r].Op == syntax.OpAdd && f.valueOf(r).Form == notKnown {
		r = f.nodes[r].A
	}
	use.Span, use.PathValue = f.spanOf(r), f.valueOf(r)
	isTagged := f.nodes[f.parents[r]].Kind == syntax.TaggedTemplate
	if use.Form == notKnown && f.nodes[r].Kind == syntax.Template && !isTagged {
		value, unknown := f.startOfTemplate(r)
		use.PathValue, use.End, use.InTemplate = value, f.nodes[unknown].Start, true
	}
	use.Form = min(use.Form, AsHref)
	return use
}

func (f *pathFinder) prefixOfJoin(call *syntax.Node) (use PathUse) {
	if f.valueOf(call.B).Form != AsPath {
		return use
	}
	function := f.builtinOf(call.A)
	if function != "path.join" && function != "path.resolve" {
		return use
	}
	use.Span, use.PathValue = f.spanOf(call.B), f.valueOf(call.B)
	r := f.nodes[call.B].Next
	for ; f.valueOf(r).Form == plainText; r = f.nodes[r].Next {
		use.End, use.PathValue = f.nodes[r].End, use.joined(f.valueOf(r), function)
	}
	if next := f.prefixOf(r); next.Form == plainText && next.Path != "" {
		use.End, use.InTemplate, use.PathValue = next.End, next.InTemplate, use.joined(next.PathValue, function)
	} else {
		use.Path += "/"
	}
	for ; r != 0; r = f.nodes[r].Next {
		use.Extension = f.extensionOf(r)
	}
	return use
}

// prefixOfURL gives the start of the first argument, in whose place a whole URL makes the second one void.
func (f *pathFinder) prefixOfURL(n *syntax.Node) PathUse {
	base, use := f.nodes[n.B].Next, f.prefixOf(n.B)
	if use.Form != plainText || use.Path == "" || !f.valueOf(base).isURL() {
		return PathUse{}
	}
	use.PathValue = f.valueOf(base).withURL(use.PathValue).plus(textValue(""))
	return use
}

// extensionOf returns the one that a template or a sum ends in, or "".
func (f *pathFinder) extensionOf(r syntax.Ref) string {
	if n := f.unparen(r); n.Kind == syntax.Binary && n.Op == syntax.OpAdd {
		r = n.B
	}
	if texts := f.textsOfLiteral(f.tree.Unparen(r)); texts != nil {
		return path.Ext(texts[len(texts)-1])
	}
	return ""
}
