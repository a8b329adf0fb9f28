package origin

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// This file resolves concatenated keys, as in window['on' + type].

// maxText is more than any key of a built-in needs. It stops a = b + b; b = c + c; … from doubling for ever.
const maxText = 256

func numberKey(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

func (r *Resolver) primitive(p Place) []Value {
	m, n := p.Module, p.Syntax()
	switch {
	case n.Kind == syntax.String, n.Kind == syntax.Template && n.A == 0:
		return one(Constant, m.Tree.StringValue(p.Node), p)
	case n.Kind == syntax.Number:
		return one(Constant, numberKey(m.Tree.NumberValue(p.Node)), p)
	case n.Kind == syntax.True, n.Kind == syntax.False:
		return one(Constant, m.Tree.Text(p.Node), p)
	case n.Kind == syntax.Unary && n.Op == syntax.OpVoid:
		return one(Nullish, "undefined", Place{})
	case n.Kind == syntax.Template:
		return template(p)
	case n.Kind == syntax.Binary && n.Op == syntax.OpAdd:
		return r.joined(r.PointsTo(p.To(n.A)), r.PointsTo(p.To(n.B)))
	}
	return unknown
}

// template keeps the text before the first substitution.
func template(p Place) []Value {
	head, _, _ := strings.Cut(p.Module.Tree.Text(p.Node)[1:], "${")
	head, _, _ = strings.Cut(head, `\`)
	return one(PartialString, head+Wildcard, Place{})
}

func (r *Resolver) joined(left, right []Value) (found []Value) {
	for _, a := range left {
		for _, b := range right {
			r.Steps++
			sum := Value{Kind: Constant, Text: a.stringPart() + b.stringPart()}
			if r.Steps > r.limit || len(sum.Text) > maxText {
				return one(PartialString, Wildcard, Place{})
			}
			if a.isNumber() && b.isNumber() {
				sum = Value{}
			} else if strings.Contains(sum.Text, Wildcard) {
				sum.Kind = PartialString
			}
			found = union(found, []Value{sum})
		}
	}
	return found
}

func (o Value) isNumber() bool { return o.Prototype() == "Number.prototype" }

// stringPart returns what a value adds to a string. A number may be a counter, of which one value was seen.
func (o Value) stringPart() string {
	if o.Kind == PartialString || o.Kind == Constant && !o.isNumber() {
		return o.Text
	}
	return Wildcard
}

// Matches reports whether a PartialString can be this text.
func (o Value) Matches(text string) bool {
	parts := strings.Split(o.Text, Wildcard)
	for _, stringPart := range parts {
		if !strings.Contains(text, stringPart) {
			return false
		}
	}
	return strings.HasPrefix(text, parts[0]) && strings.HasSuffix(text, parts[len(parts)-1])
}
