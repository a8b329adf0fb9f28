package sourcekind

import (
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// A module needs no shim for a global if it tests for it, and no use can run where it is missing:
//
//	var bytes = typeof Buffer === 'function' ? Buffer.from(text) : encoder.encode(text)
//
// A test elsewhere in the module is not enough:
//
//	if (process.env.NODE_ENV !== 'production') check()
//	function report (error) { if (typeof process === 'object') process.emit('failure', error) }
//
// This is an estimate, and nothing is removed because of it. Where a condition comes from such a test in
// a way that is not understood, it is taken to guard: a shim would send the code down its path for Node.js.

// Defined has the expressions that a definition replaces, with their values if those are primitives.
type Defined map[syntax.Ref]*constant.Value

// OptionalGlobals returns the globals for which a module needs no shim, given those that it applies typeof to.
func OptionalGlobals(scopes *bind.Table, tested []string, isES bool, findDefined func() Defined) []string {
	optional := slices.DeleteFunc(slices.Clone(tested), func(name string) bool {
		// CommonJS is often written for bundlers that inject these whatever it tests.
		return !isES && (name == "global" || name == "__filename" || name == "__dirname")
	})
	// A global that gets its shim passes its tests, which can lead to the use of another.
	for len(optional) > 0 {
		needed := firstNeeded(scopes, optional, findDefined())
		if needed == "" {
			break
		}
		optional = slices.DeleteFunc(optional, func(name string) bool { return name == needed })
	}
	return withTimers(scopes, optional)
}

// firstNeeded returns one of the missing globals whose use can run, or "".
func firstNeeded(scopes *bind.Table, missing []string, defined Defined) string {
	c, program := newConditions(scopes, missing, defined), scopes.Tree.At(scopes.Tree.Root).A
	// Most uses stand right behind their test, which shows without a walk through the rest of the module.
	quick := useSearch{conditions: c}
	for _, reference := range scopes.References {
		if reference.Variable == bind.Global && c.isMissing(reference.Node) {
			quick.only = append(quick.only, c.tree.At(reference.Node).Start)
		}
	}
	slices.Sort(quick.only)
	if quick.list(program); quick.needed == "" {
		return ""
	}
	full := useSearch{conditions: c, isReached: make([]bool, len(scopes.Variables)), waiting: map[bind.VariableID][]syntax.Ref{}}
	full.list(program)
	return full.needed
}

// withTimers has clearImmediate follow setImmediate, since neither knows the handles of the other's kind.
func withTimers(scopes *bind.Table, optional []string) []string {
	if !slices.Contains(optional, "setImmediate") && !slices.Contains(optional, "clearImmediate") {
		return optional
	}
	isMentioned := slices.ContainsFunc(scopes.References, func(r bind.Reference) bool {
		return r.Variable == bind.Global && scopes.Tree.Names[scopes.Tree.At(r.Node).Name] == "setImmediate"
	})
	if !isMentioned {
		return optional
	}
	optional = slices.DeleteFunc(optional, func(name string) bool { return name == "clearImmediate" })
	if slices.Contains(optional, "setImmediate") {
		optional = append(optional, "clearImmediate")
	}
	return optional
}

// useSearch goes through the code that can run while the tested globals are missing, until it finds a use of one.
type useSearch struct {
	*conditions
	needed string
	// only, unless it is nil, limits the search to the code around these offsets. Every function then counts as reached.
	only []int32
	// A function waits until running code mentions the variable that it is declared with.
	isReached []bool
	waiting   map[bind.VariableID][]syntax.Ref
	isCaught  bool // an error here goes to a catch clause that ignores it
}

// list visits statements or expressions, and reports whether the code after them can run.
func (s *useSearch) list(first syntax.Ref) (continues bool) {
	continues = true
	for r := first; r != 0 && s.needed == ""; r = s.tree.At(r).Next {
		if continues {
			continues = s.visit(r)
		} else if s.tree.At(r).Kind == syntax.FuncDecl { // which is hoisted
			s.visit(r)
		}
	}
	return continues
}

func (s *useSearch) visit(r syntax.Ref) (continues bool) {
	n := s.tree.At(r)
	if _, isDefined := s.defined[r]; isDefined || s.mayPassOver(r) {
		return true
	}
	switch n.Kind {
	case syntax.Ident:
		s.mention(r)
	case syntax.Unary:
		if n.Op != syntax.OpTypeof || !s.isMissing(s.tree.Unparen(n.A)) {
			s.visit(n.A)
		}
	case syntax.Block:
		return s.list(n.A)
	case syntax.Return, syntax.Throw, syntax.Break, syntax.Continue:
		s.list(n.A)
		return false
	case syntax.If, syntax.Conditional:
		return s.branches(n)
	case syntax.Logical:
		s.visit(n.A)
		if left := s.valueOf(n.A); left.kind != fromTest && !left.shortCircuits(n.Op) {
			s.visit(n.B)
		}
	case syntax.Switch:
		s.visit(n.A)
		if !s.valueOf(n.A).isTested {
			s.list(n.B)
		}
	case syntax.Try:
		s.try(n)
	case syntax.Declarator:
		if s.tree.At(n.A).Kind != syntax.Ident {
			s.visit(n.A)
		}
		s.declared(n.B, s.scopes.VariableOf(n.A))
	case syntax.FuncDecl, syntax.ClassDecl:
		if s.scopes.HoistedTo(r) != bind.Global { // it has a second variable
			s.reach(s.scopes.VariableOf(n.A))
		}
		s.declared(r, s.scopes.VariableOf(n.A))
	case syntax.Func, syntax.Arrow:
		s.function(r)
	case syntax.ExportDecl, syntax.ExportDefault:
		s.export(n.A)
	default:
		s.list(n.A)
		s.list(n.B)
		s.list(n.C)
	}
	return true
}

// mayPassOver reports whether a node holds none of the offsets, and is no exit before one.
func (s *useSearch) mayPassOver(r syntax.Ref) bool {
	n := s.tree.At(r)
	next, _ := slices.BinarySearch(s.only, n.Start)
	switch {
	case s.only == nil || next < len(s.only) && s.only[next] < n.End:
		return false
	case n.Kind == syntax.If:
		return !s.mayExit(n.B) && !s.mayExit(n.C)
	}
	return !s.mayExit(r)
}

func (s *useSearch) mention(name syntax.Ref) {
	if !s.isMissing(name) {
		s.reach(s.scopes.VariableOf(name))
	} else if text := s.nameOf(name); !s.isCaught && !s.isPolyfilled[text] {
		s.needed = text
	}
}

func (s *useSearch) reach(variable bind.VariableID) {
	if s.only == nil && !s.isReached[variable] {
		s.isReached[variable] = true
		for _, function := range s.waiting[variable] {
			s.function(function)
		}
	}
}

func (s *useSearch) function(r syntax.Ref) {
	outer := s.isCaught
	s.isCaught = false
	s.list(s.tree.At(r).B)
	s.list(s.tree.At(r).C)
	s.isCaught = outer
}

func (s *useSearch) branches(n *syntax.Node) (continues bool) {
	s.visit(n.A)
	switch test := s.valueOf(n.A); {
	case test.kind == fromTest:
		return !s.mayExit(n.B) && !s.mayExit(n.C)
	case test.kind == unknown:
		thenContinues := s.list(n.B)
		return s.list(n.C) || thenContinues
	case test.Truthy():
		return s.list(n.B)
	}
	return s.list(n.C)
}

// mayExit reports whether a branch ends with a jump.
func (s *useSearch) mayExit(branch syntax.Ref) bool {
	if s.tree.At(branch).Kind == syntax.Block {
		for branch = s.tree.At(branch).A; s.tree.At(branch).Next != 0; {
			branch = s.tree.At(branch).Next
		}
	}
	kind := s.tree.At(branch).Kind
	return kind == syntax.Return || kind == syntax.Throw || kind == syntax.Break || kind == syntax.Continue
}

// try takes a catch clause for a guard if it has no use for the error: try { return process.pid } catch { return 0 }
func (s *useSearch) try(n *syntax.Node) {
	outer, parameter := s.isCaught, s.tree.At(n.B).A
	isUnused := s.tree.At(parameter).Kind == syntax.Ident && len(s.scopes.ReferencesTo(s.scopes.VariableOf(parameter))) == 1
	s.isCaught = outer || n.B != 0 && (parameter == 0 || isUnused)
	s.visit(n.A)
	s.isCaught = outer
	s.list(n.B)
	s.list(n.C)
}

// declared visits the value that a variable is declared with. Its functions and methods wait for a mention.
func (s *useSearch) declared(r syntax.Ref, variable bind.VariableID) {
	if s.mayPassOver(r) {
		return
	}
	switch n := s.tree.At(r); n.Kind {
	case syntax.Func, syntax.FuncDecl, syntax.Arrow:
		if s.only != nil || variable == bind.Global || s.isReached[variable] {
			s.function(r)
		} else {
			s.waiting[variable] = append(s.waiting[variable], r)
		}
	case syntax.Object:
		s.members(n.A, variable)
	case syntax.Class, syntax.ClassDecl:
		s.list(n.B)
		s.members(n.C, variable)
	default:
		s.visit(r)
	}
}

func (s *useSearch) members(first syntax.Ref, variable bind.VariableID) {
	for r := first; r != 0; r = s.tree.At(r).Next {
		s.list(s.tree.At(r).A)
		s.declared(s.tree.At(r).B, variable)
	}
}

func (s *useSearch) export(r syntax.Ref) {
	switch n := s.tree.At(r); n.Kind {
	case syntax.FuncDecl, syntax.ClassDecl:
		s.reach(s.scopes.VariableOf(n.A))
	case syntax.VarDecl:
		for declarator := n.A; declarator != 0; declarator = s.tree.At(declarator).Next {
			s.reach(s.scopes.VariableOf(s.tree.At(declarator).A))
		}
	}
	s.visit(r)
}
