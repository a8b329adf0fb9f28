package analysis

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/packflat/packflat/internal/syntax"
)

// Options holds everything besides its text that a module's facts depend on.
type Options struct {
	// Params, if Renamed is set, names the wrapper's parameters in a finished bundle.
	Params  [3]string
	Renamed bool
	// Strict says that a directive outside the module makes it strict.
	Strict       bool
	ModuleSyntax bool
	Sealed       bool // it will keep its function and its require calls, whatever it does
	Tokens       bool // keep Tree.Tokens, for a source map
	ToStrict     bool // add the edits that let sloppy code run as strict code
	Defines      *Defines
}

// never is the time of what cannot happen while the module loads.
const never = math.MaxInt32

// An attempt says how much the walker assumes. When an assumption proves wrong it starts again with fewer.
type attempt struct {
	unwrap      bool // see through wrapper functions
	flat        bool // the top level can be cut into parts
	foldModule  bool // module and require keep their values
	foldExports bool
	sealed      bool // leave require calls alone
	table       bool // leave arguments[3] and up alone too
}

// retry is the panic with which the walker asks for another attempt.
type retry struct{}

var walkers = sync.Pool{New: func() any { return new(walker) }}

// Analyze returns the facts of source, or a *syntax.Error.
func Analyze(source string, options Options) (*Module, error) {
	if !options.Renamed {
		options.Params = [3]string{"require", "module", "exports"}
	}
	w := walkers.Get().(*walker)
	defer walkers.Put(w)
	w.options = options
	w.attempt = attempt{unwrap: true, flat: true, foldModule: true, foldExports: true}
	w.enclosure, w.escape = Flat, Cause{}
	if options.Sealed {
		w.attempt, w.enclosure = attempt{sealed: true}, Sealed
	}
	for {
		// Each attempt parses again, because the one before has written into the tree.
		tree, err := w.parser.Parse(source, syntax.Options{Module: options.ModuleSyntax, Tokens: options.Tokens, Strict: options.Strict})
		if err != nil {
			return nil, err
		}
		if module, err := w.try(tree); module != nil || err != nil {
			return module, err
		}
	}
}

// try makes one attempt. It returns nothing if another is needed.
func (w *walker) try(tree *syntax.Tree) (module *Module, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil, retry:
		case *syntax.Error:
			err = cause
		default:
			panic(cause)
		}
	}()
	w.reset(tree)
	w.program()
	return w.finish(), nil
}

func (w *walker) fail(offset int32, text string) {
	panic(&syntax.Error{Offset: int(offset), Text: text})
}

// enclose records that the module needs at least this much of a function scope.
func (w *walker) enclose(enclosure Enclosure, code string, offset int32) {
	if enclosure == Scoped && w.unwrapped && w.attempt.flat {
		// The wrapper that we saw through may be scope enough.
		w.attempt.unwrap = false
		panic(retry{})
	}
	if enclosure > w.enclosure || enclosure == w.enclosure && w.escape.Code == "" {
		w.enclosure, w.escape = enclosure, Cause{code, offset}
	}
	next := w.attempt
	next.unwrap, next.flat = false, false
	if enclosure >= Sealed {
		next = attempt{sealed: true, table: w.enclosure == Table}
	}
	if next != w.attempt {
		w.attempt = next
		panic(retry{})
	}
}

// finish settles what depends on the whole module, and copies the facts out of the walker's buffers.
func (w *walker) finish() *Module {
	w.checkForwardedArguments()
	w.dropUnusedShims()
	w.noteExtendedAliases()
	w.settleTimes()
	w.blockUnstableReads()
	w.editComments()

	w.Tree = w.keepTree()
	m := w.Module
	m.Enclosure, m.Escape, m.Params, m.EndTime = w.enclosure, w.escape, w.options.Params, w.clock+1
	slices.SortStableFunc(m.Edits, compareEdits)
	m.Bindings, m.Parts, m.Units, m.Refs = exact(m.Bindings), exact(m.Parts), exact(m.Units), exact(m.Refs)
	m.Steps, m.Sites, m.Functions, m.Outermost = exact(m.Steps), exact(m.Sites), exact(m.Functions), exact(m.Outermost)
	m.Globals = exact(m.Globals)
	m.Locals = make([]Local, len(w.variables))
	for i := range w.variables {
		v := &w.variables[i]
		m.Locals[i] = Local{Owner: v.owner, Kind: v.kind, Assigned: v.writes > 1}
	}
	m.inner, m.named = w.namesWith(nameInner, w.respelled), w.namesWith(nameOfFunction, nil)
	return &m
}

func compareEdits(a, b Edit) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}

// namesWith returns the module's names that have the flag, and extra.
func (w *walker) namesWith(flag nameFlags, extra map[string]string) nameSet {
	count := len(extra)
	for _, name := range w.names {
		if name.flags&flag != 0 {
			count++
		}
	}
	set := newNameSet(count)
	for _, name := range extra {
		set.add(name)
	}
	for i, name := range w.names {
		if name.flags&flag != 0 {
			set.add(w.tree.Names[i])
		}
	}
	return set
}

// editComments removes the shebang and old source map comments, and respells HTML comments, which
// mean something else in an ES module.
func (w *walker) editComments() {
	if span := w.tree.Shebang; span.End > span.Start {
		w.edit(span.Start, span.End, "")
	}
	for _, span := range w.tree.MapComments {
		gap := "" // a block comment may be all that separates two tokens, or two lines
		if w.tree.Source[span.Start+1] == '*' {
			gap = " "
			if lineEnd(w.tree.Source, span.Start) < span.End {
				gap = "\n"
			}
		}
		w.edit(span.Start, span.End, gap)
	}
	for _, span := range w.tree.HTMLComments {
		w.edit(span.Start, span.Start+2, " //")
	}
}

func (w *walker) edit(start, end int32, text string) {
	w.Edits = append(w.Edits, Edit{Start: start, End: end, Text: text})
}
