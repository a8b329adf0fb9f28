package origin

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// This file works out keys that are put together, as in window['on' + type].

// maxText is more than any standard key needs. It stops a = b + b; b = c + c; … from doubling for ever.
const maxText = 256

func numberKey(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

func (r *Resolver) primitive(p Place) []Origin {
	m, n := p.Module, p.Syntax()
	switch {
	case n.Kind == syntax.String, n.Kind == syntax.Template && n.A == 0:
		return one(Constant, m.Tree.StringValue(p.Node), p)
	case n.Kind == syntax.Number:
		return one(Constant, numberKey(m.Tree.NumberValue(p.Node)), p)
	case n.Kind == syntax.True, n.Kind == syntax.False:
		return one(Constant, m.Tree.Text(p.Node), p)
	case n.Kind == syntax.Unary && n.Op == syntax.OpVoid:
		return one(Nothing, "undefined", Place{})
	case n.Kind == syntax.Template:
		return template(p)
	case n.Kind == syntax.Binary && n.Op == syntax.OpAdd:
		return r.joined(r.Of(p.To(n.A)), r.Of(p.To(n.B)))
	}
	return unknown
}

// template keeps the text before the first substitution.
func template(p Place) []Origin {
	head, _, _ := strings.Cut(p.Module.Tree.Text(p.Node)[1:], "${")
	head, _, _ = strings.Cut(head, `\`)
	return one(Pattern, head+Wildcard, Place{})
}

func (r *Resolver) joined(left, right []Origin) (found []Origin) {
	for _, a := range left {
		for _, b := range right {
			r.Work++
			sum := Origin{Kind: Constant, Text: a.piece() + b.piece()}
			if r.Work > r.limit || len(sum.Text) > maxText {
				return one(Pattern, Wildcard, Place{})
			}
			if a.isNumber() && b.isNumber() {
				sum = Origin{}
			} else if strings.Contains(sum.Text, Wildcard) {
				sum.Kind = Pattern
			}
			found = union(found, []Origin{sum})
		}
	}
	return found
}

func (o Origin) isNumber() bool { return o.Prototype() == "Number.prototype" }

// piece returns what a value adds to a string. A number may be a counter, of which one value was seen.
func (o Origin) piece() string {
	if o.Kind == Pattern || o.Kind == Constant && !o.isNumber() {
		return o.Text
	}
	return Wildcard
}

// Matches reports whether a Pattern can be this text.
func (o Origin) Matches(text string) bool {
	pieces := strings.Split(o.Text, Wildcard)
	for _, piece := range pieces {
		if !strings.Contains(text, piece) {
			return false
		}
	}
	return strings.HasPrefix(text, pieces[0]) && strings.HasSuffix(text, pieces[len(pieces)-1])
}
