package analysis

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Branch is an if, a ?:, or one of && || ?? ?., whose test the values of some references could decide.
// Those are known only once the bundle is, so package shake does the deciding.
type Branch struct {
	Unit int32
	Term TermID // the test
	// TestsNullish says that the test holds for all but null and undefined, and TruthOnly that it has
	// no other use than to choose.
	TestsNullish, TruthOnly bool
	Arms                    [arms]Foldable
}

// Arm is one of the three that a Choice may have.
type Arm uint8

// The pieces.
const (
	Test    Arm = iota
	IfTrue      // runs only if the test holds
	IfFalse     // runs only if it does not
	arms
)

// Foldable is code that other text can stand in for. The zero value is none, or code that has to stay.
type Foldable struct {
	syntax.Span
	Refs Range
	Stub string // what a branch leaves behind
}

// Exists reports whether there is code to cut.
func (c *Foldable) Exists() bool { return c.End > c.Start }

// choices records the choices of a flat module.
type choices struct {
	*code
	facts   *Module
	at      *position
	notes   notes
	assumed *assumptions
	folder  *folder
}

// refMarks are the number of references before a test, after it, and after its first branch.
type refMarks struct{ test, first, second int32 }

func (c *choices) mark() int32 { return int32(len(c.facts.Refs)) }

// addBranches records an If or a Conditional that has been walked.
func (c *choices) addBranches(n *syntax.Node, marks refMarks) {
	choice, ok := c.begin(n.A, marks)
	if !ok {
		return
	}
	cuttable := c.expression
	if n.Kind == syntax.If {
		cuttable = c.statement
	}
	choice.TruthOnly = true
	choice.Arms[IfTrue] = cuttable(n.B, Range{marks.first, marks.second})
	choice.Arms[IfFalse] = cuttable(n.C, Range{marks.second, c.mark()})
	c.facts.Branches = append(c.facts.Branches, choice)
}

// addLogical records a Logical that has been walked.
func (c *choices) addLogical(n *syntax.Node, marks refMarks, leftNeed need) {
	choice, ok := c.begin(n.A, marks)
	if !ok {
		return
	}
	choice.TestsNullish, choice.TruthOnly = n.Op == syntax.OpNullish, leftNeed == needsTruth
	right := IfFalse
	if n.Op == syntax.OpAnd {
		right = IfTrue
	}
	choice.Arms[right] = c.expression(n.B, Range{marks.first, c.mark()})
	c.facts.Branches = append(c.facts.Branches, choice)
}

// addChain records an optional chain that has been walked, if it starts by testing a variable of the
// module: cache?.get(key). An import is left out, since it may be a namespace whose key becomes the variable.
func (c *choices) addChain(chain syntax.Ref, first int32, use Use, startsStatement bool) {
	link := c.nodes[chain].A
	for isLink(c.nodes[c.nodes[link].A].Kind) {
		link = c.nodes[link].A
	}
	root := &c.nodes[c.nodes[link].A]
	testsName := root.Kind == syntax.Ident && c.nodes[link].Flags&syntax.Optional != 0
	if !testsName || first == c.mark() || !c.assumed.flat {
		return
	}
	ref := &c.facts.Refs[first]
	kind := c.facts.Bindings[ref.Binding].Kind
	if ref.Start != root.Start || ref.Binding < FirstOwnBinding || kind != KindVar && kind != KindLet {
		return
	}
	stub := "(void 0)" // as for a?.b ** 2
	if use == UseTest {
		stub = "void 0"
	} else if startsStatement {
		return // where a parenthesis could continue the line above
	}
	choice := Branch{Unit: c.at.unit, Term: c.folder.terms.add(Term{Kind: TermRoot, Ref: first}), TestsNullish: true}
	choice.Arms[IfTrue] = Foldable{c.spanOf(chain), Range{first, c.mark()}, stub}
	c.facts.Branches = append(c.facts.Branches, choice)
}

func isLink(kind syntax.Kind) bool {
	return kind == syntax.Member || kind == syntax.Index || kind == syntax.Call
}

func (c *choices) begin(test syntax.Ref, marks refMarks) (choice Branch, ok bool) {
	if marks.test == marks.first && !c.folder.usedDefine || !c.assumed.flat {
		return Branch{}, false
	}
	terms := len(c.facts.Terms)
	term, has := c.folder.terms.of(test, maxTermDepth)
	if has == hasOnlyLiterals { // then a function has to keep its text
		c.facts.Terms = c.facts.Terms[:terms]
		return Branch{}, false
	}
	choice = Branch{Unit: c.at.unit, Term: term}
	choice.Arms[Test] = Foldable{Span: c.spanOf(test), Refs: Range{marks.test, marks.first}}
	return choice, true
}

// expression leaves the operator, as folder.dropExpression does.
func (c *choices) expression(r syntax.Ref, refs Range) Foldable {
	return Foldable{c.spanOf(r), refs, expressionStub}
}

// statement refuses a branch with a variable that packflat declares elsewhere: a binding, or the var
// of a block function in code that is made strict.
func (c *choices) statement(r syntax.Ref, refs Range) Foldable {
	if r == 0 {
		return Foldable{}
	}
	isMoved := func(d bind.Declaration) bool { return c.at.atTopLevel() || d.BlockFunction != 0 }
	if slices.ContainsFunc(c.scopes.VarsWithin(c.at.scope, r), isMoved) {
		return Foldable{}
	}
	return Foldable{c.spanOf(r), refs, c.folder.emptied(r)}
}

// keepEntangled takes back what cannot be cut on its own. The edits have to be sorted.
func keepEntangled(m *Module) {
	for i := range m.Branches {
		for piece := range arms {
			if c := &m.Branches[i].Arms[piece]; c.Exists() && isEntangled(m, c) {
				*c = Foldable{}
			}
		}
	}
}

// isEntangled matches code with a licence in it, or with an insertion at its edge, whose other half may
// be inside. A semicolon after an expression has none.
func isEntangled(m *Module, c *Foldable) bool {
	licences := m.Tree.Licences
	next := sort.Search(len(licences), func(i int) bool { return licences[i].Start >= c.Start })
	if next < len(licences) && licences[next].Start < c.End {
		return true
	}
	for _, edge := range [...]int32{c.Start, c.End} {
		first := sort.Search(len(m.Edits), func(i int) bool { return m.Edits[i].Start >= edge })
		for i := first; i < len(m.Edits) && m.Edits[i].Start == edge; i++ {
			endsExpression := m.Edits[i].IfEditedFrom != 0 && c.Stub == expressionStub
			if m.Edits[i].End == edge && !endsExpression {
				return true
			}
		}
	}
	return false
}
