package rebuild

import (
	"math"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// sameSyntax reports whether the parts of two versions of a module differ only inside functions that
// shaking never looked into (model.Module.MarkInspected). The rest must have the same text and the same analysis:
//
//	var get = (function () { let n = 0; return function () { return n } })()
//	var get = (function () { let n = 0; return function () { return n++ } })() // n is no constant now
//
// Both versions must have as many parts.
func sameSyntax(was, is *analysis.Module, opened model.Inspected) bool {
	c := comparer{was: side{Module: was}, is: side{Module: is}, opened: opened, functions: newPairing(), locals: newPairing()}
	for i := range was.Parts {
		a, b := &was.Parts[i], &is.Parts[i]
		if a.Kind == analysis.PartWhole { // which is kept without being interpreted
			continue
		}
		c.was.at, c.is.at = a.Start, b.Start
		if !c.sameList(a.Node, b.Node) || !c.sameTextUpTo(a.End, b.End) {
			return false
		}
	}
	return true
}

// comparer walks two trees side by side, in the order of the source.
type comparer struct {
	was, is side
	opened  model.Inspected // of was
	// A new function or variable shifts the indexes of those after it.
	functions, locals pairing
}

type side struct {
	*analysis.Module
	at int32 // the text of the part has been dealt with up to here
}

// pairing is a one-to-one relation between the indexes of two versions.
type pairing struct{ forth, back map[int32]int32 }

func newPairing() pairing { return pairing{map[int32]int32{}, map[int32]int32{}} }

// pair relates two indexes, and reports false if either has another partner.
func (p pairing) pair(a, b int32) bool {
	if partner, known := p.forth[a]; known {
		return partner == b
	}
	if _, taken := p.back[b]; taken {
		return false
	}
	p.forth[a], p.back[b] = b, a
	return true
}

func (c *comparer) sameTextUpTo(was, is int32) bool {
	isAhead := was >= c.was.at && is >= c.is.at
	return isAhead && c.was.Tree.Source[c.was.at:was] == c.is.Tree.Source[c.is.at:is]
}

func (c *comparer) sameList(was, is syntax.Ref) bool {
	for was != 0 && is != 0 {
		a, b := c.was.Tree.At(was), c.is.Tree.At(is)
		if !c.sameNode(a, b) {
			return false
		}
		was, is = a.Next, b.Next
	}
	return was == is
}

// sameNode follows the description of Module.Tree in package analysis. Names and literals are in the text.
func (c *comparer) sameNode(a, b *syntax.Node) bool {
	if a.Kind != b.Kind || a.Op != b.Op || a.Flags != b.Flags {
		return false
	}
	switch {
	case a.Kind == syntax.Ident:
		return c.sameLocal(int32(a.A), int32(b.A))
	case a.Kind == analysis.NodeConstant:
		was, is := c.was.Constants[a.A], c.is.Constants[b.A]
		return was == is && math.Signbit(was.Number) == math.Signbit(is.Number)
	case a.Kind == syntax.Template && a.End-a.Start != b.End-b.Start: // the interpreter has a limit for that
		return false
	case a.Kind >= analysis.NodeRef:
		return a.A == b.A
	case a.Kind == syntax.Func, a.Kind == syntax.FuncDecl, a.Kind == syntax.Arrow:
		return c.sameFunction(a, b)
	}
	return c.sameSideTable(a, b) && c.sameList(a.A, b.A) && c.sameList(a.B, b.B) && c.sameList(a.C, b.C)
}

// sameSideTable compares the entries of the side table that a node's Name indexes.
func (c *comparer) sameSideTable(a, b *syntax.Node) bool {
	switch a.Kind {
	case syntax.Class, syntax.ClassDecl:
		was, is := c.was.Classes[a.Name], c.is.Classes[b.Name]
		sameSelf := c.sameLocal(was.Self, is.Self)
		is.Self = was.Self
		return sameSelf && was == is
	case syntax.Call, syntax.New:
		return a.Flags&syntax.Pure == 0 || c.was.Callees[a.Name] == c.is.Callees[b.Name]
	case syntax.Property:
		return a.Name == b.Name
	}
	return true
}

func (c *comparer) sameFunction(a, b *syntax.Node) bool {
	was, is := c.was.Functions[a.Name], c.is.Functions[b.Name]
	sameLocals := c.sameLocal(was.Self, is.Self) && c.sameLocal(was.PassesThisTo, is.PassesThisTo)
	is.Self, is.PassesThisTo = was.Self, was.PassesThisTo
	sameOutside := sameLocals && was == is && (a.C == 0) == (b.C == 0) // a long body is not in the tree
	if !sameOutside || !c.functions.pair(int32(a.Name), int32(b.Name)) || !c.sameList(a.A, b.A) {
		return false
	}
	if a.C != 0 && c.opened.Has(a) {
		return c.sameList(a.B, b.B) && c.sameList(a.C, b.C)
	}
	if a.Kind == syntax.Arrow && a.Start == c.was.at { // layout looks at the first letters of a part
		return true
	}
	if !c.sameTextUpTo(max(a.Start, c.was.Tree.At(a.A).End), max(b.Start, c.is.Tree.At(b.A).End)) {
		return false
	}
	c.was.at, c.is.at = a.End, b.End
	return true
}

func (c *comparer) sameLocal(a, b int32) bool {
	if a == 0 || b == 0 {
		return a == b
	}
	was, is := c.was.Locals[a], c.is.Locals[b]
	sameOwner := c.functions.pair(was.Owner, is.Owner)
	is.Owner = was.Owner
	return sameOwner && was == is && c.locals.pair(a, b)
}
