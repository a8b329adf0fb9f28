package minify

import (
	"strings"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/js/traced"
)

// findings is what the input says of where the output can be used.
type findings struct {
	// edition is the year of the newest syntax that was seen, so ES5 in gives ES5 out.
	edition      int
	hasShorthand bool // { a }
	// isASCII says that all other characters are escaped, so the code works on a page of any encoding.
	isASCII  bool
	licences []licence // in order
}

type licence struct {
	at   int32
	text string
}

const es5 = 2009

// survey sums up the findings of the frame and the sheets.
func (r *reading) survey(cache Cache) findings {
	all := survey(r.bare)
	ofFrame := licencesOf(r.frame.Tree)
	var ofSheets [][]licence
	for _, found := range ofEachSheet(r, func(s *placedSheet) findings {
		return remember(cache, s.sheet, "", func() findings { return survey(s.Tree) })
	}) {
		all.edition, all.hasShorthand, all.isASCII = max(all.edition, found.edition), all.hasShorthand || found.hasShorthand, all.isASCII && found.isASCII
		ofSheets = append(ofSheets, found.licences)
	}
	all.licences = inOrder(r, ofFrame, ofSheets, func(l licence) int32 { return l.at }, func(l *licence, by int32) { l.at += by })
	return all
}

func survey(tree *syntax.Tree) findings {
	found := findings{edition: es5, isASCII: true}
	for i := range tree.Nodes {
		n := &tree.Nodes[i]
		found.edition = max(found.edition, editionOf(n))
		switch n.Kind {
		case syntax.Property:
			found.hasShorthand = found.hasShorthand || n.Flags&syntax.Shorthand != 0
		case syntax.String, syntax.Template, syntax.RegExp:
			found.isASCII = found.isASCII && isASCII(tree.Source[n.Start:n.End])
		}
	}
	for _, name := range tree.Names {
		if !isASCII(name) {
			found.isASCII = found.isASCII && !strings.Contains(tree.Source, name)
			found.edition = max(found.edition, when(strings.ContainsFunc(name, func(r rune) bool { return r > 0xFFFF }), 2015))
		}
	}
	found.licences = licencesOf(tree)
	return found
}

func licencesOf(tree *syntax.Tree) (licences []licence) {
	for _, comment := range tree.Licences {
		licences = append(licences, licence{comment.Start, tree.Source[comment.Start:comment.End]})
	}
	return licences
}

// editionOf returns the edition that brought in a node. It has to know all the syntax that
// esbuild.Settings.Edition rules out, and may take any other for older than it is.
func editionOf(n *syntax.Node) int {
	switch n.Kind {
	case syntax.Template, syntax.ComputedKey, syntax.Arrow, syntax.Class, syntax.ClassDecl, syntax.ObjectPattern:
		return 2015
	case syntax.Property:
		return when(n.Flags&syntax.Shorthand != 0 || n.Op == syntax.OpMethod, 2015)
	case syntax.VarDecl:
		return when(n.Op != syntax.OpVar, 2015)
	case syntax.Catch:
		return when(n.A == 0, 2019)
	case syntax.Chain, syntax.BigInt:
		return 2020
	case syntax.Logical:
		return when(n.Op == syntax.OpNullish, 2020)
	case syntax.Assign:
		return when(n.Op >= syntax.OpAnd, 2021)
	case syntax.PrivateName, syntax.StaticBlock:
		return 2022
	}
	return es5
}

func when(isNew bool, edition int) int {
	if isNew {
		return edition
	}
	return es5
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

const htmlComment = "<!--"

// escapeHTMLComments undoes the folding of "<!" + "--", after which a script element may not end
// where it should. esbuild itself sees to "</script".
func escapeHTMLComments(tree *syntax.Tree) (edits []traced.Edit) {
	if !strings.Contains(tree.Source, htmlComment) {
		return nil
	}
	for i := range tree.Nodes {
		n := &tree.Nodes[i]
		isText := n.Kind == syntax.String || n.Kind == syntax.Template && n.A == 0
		if text := tree.Source[n.Start:n.End]; isText && strings.Contains(text, htmlComment) {
			edits = append(edits, traced.Edit{Start: n.Start, End: n.End, Text: strings.ReplaceAll(text, htmlComment, `<\!--`)})
		}
	}
	return edits
}
