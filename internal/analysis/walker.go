package analysis

import (
	"slices"

	"github.com/packflat/packflat/internal/syntax"
)

// walker visits a module once, in the order in which it would run. Its buffers are used again.
type walker struct {
	Module // the facts so far

	parser    syntax.Parser
	compactor compactor
	options   Options
	attempt   attempt
	enclosure Enclosure
	escape    Cause

	tree  *syntax.Tree
	nodes []syntax.Node

	names     []nameState // by syntax.Name
	variables []variable  // 0 is none
	declared  []int32     // the variables of the open scopes, outermost first
	scope     int32       // the innermost open scope
	scopes    int32

	context
	clock              int32
	expressions        int // counts those of the innermost function
	unit               int32
	blocked            int32 // the first thing in this part that is not inert, or -1
	statementStart     int32
	unwrapped          bool
	foldedExports      bool
	defined            bool // a define has replaced something
	forwarded          []forwardedArgument
	shims              []shim
	prototypeAliases   []int32
	injecting          []injectedParameter // for the function that is about to be walked
	truthOnly          syntax.Ref          // the expression about to be walked, if only its truth matters
	runsAtLoad, method *syntax.Node        // what the function about to be walked is, for sizeLimit
	passedThis         syntax.Ref
	voidChainEnd       int32

	freshNames int
	respelled  map[string]string
	shadowable map[string]syntax.Name
}

// context is the state that a function, class or branch changes for the code inside it.
type context struct {
	function  int32  // the innermost function, as an index into Functions; 0 at the top level
	receiver  int32  // the function that this and arguments belong to
	lazy      string // why the code may not run with the top level
	strict    bool
	ownMode   bool  // a directive or class inside the part decides the mode
	outermost int32 // an index into Outermost, plus one
	inWith    bool
	// strictReceiver says that the function that this belongs to is strict.
	strictReceiver bool
	sloppy         *sloppyFunction
}

func (w *walker) reset(tree *syntax.Tree) {
	old := w.Module
	w.Module = Module{
		Bindings: old.Bindings[:0], Parts: old.Parts[:0], Units: old.Units[:0], Refs: old.Refs[:0], Steps: old.Steps[:0],
		Sites: old.Sites[:0], Outermost: old.Outermost[:0], Globals: old.Globals[:0],
		Functions: append(old.Functions[:0], Function{}), RequireTime: never,
	}
	w.tree, w.nodes = tree, tree.Nodes
	w.names = slices.Grow(w.names[:0], len(tree.Names))[:len(tree.Names)]
	clear(w.names)
	w.variables, w.declared = append(slices.Grow(w.variables[:0], len(tree.Nodes)/16), variable{}), w.declared[:0]
	w.scope, w.scopes, w.context, w.clock, w.blocked, w.statementStart = 0, 0, context{}, 0, -1, -1
	w.unwrapped, w.foldedExports, w.defined, w.forwarded, w.shims = false, false, false, nil, nil
	w.passedThis, w.runsAtLoad, w.method, w.prototypeAliases = 0, nil, nil, nil
	w.truthOnly, w.voidChainEnd, w.freshNames, w.respelled, w.shadowable = 0, -1, 0, nil, nil
}

func (w *walker) tick() int32 {
	w.clock++
	return w.clock
}

// block notes that code which is not inert has run: no later require of this part can move above it.
func (w *walker) block(offset int32) {
	if w.blocked < 0 && w.function == 0 {
		w.blocked = offset
	}
}

// mayNotRun marks the code that follows as conditional, and returns what to restore after it.
func (w *walker) mayNotRun(why string) (before string) {
	before = w.lazy
	if before == "" {
		w.lazy = why
	}
	return before
}

// modeMatters notes code that strict and sloppy mode treat differently.
func (w *walker) modeMatters(onlyWrites bool) {
	switch {
	case w.ownMode || len(w.Parts) == 0:
	case w.outermost > 0:
		w.Outermost[w.outermost-1].ModeMatters = true
	default:
		part := &w.Parts[len(w.Parts)-1]
		part.OnlyWrites = onlyWrites && (part.OnlyWrites || !part.ModeMatters)
		part.ModeMatters = true
		part.PropertyWrites++
	}
}

func (w *walker) count(list syntax.Ref) int {
	n := 0
	for ; list != 0; list = w.nodes[list].Next {
		n++
	}
	return n
}

// at returns the node r, without parentheses.
func (w *walker) at(r syntax.Ref) *syntax.Node { return &w.nodes[w.tree.Unparen(r)] }

func (w *walker) nameOf(n *syntax.Node) string { return w.tree.Names[n.Name] }

// become replaces what a node is, keeping its place.
func become(n *syntax.Node, kind syntax.Kind, a int32) {
	n.Kind, n.A, n.B, n.C = kind, syntax.Ref(a), 0, 0
}
