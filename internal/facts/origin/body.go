package origin

import "github.com/packflat/packflat/internal/js/syntax"

// Body lists the places in a function through which values enter and leave, besides its parameters.
type Body struct{ Results, This []syntax.Ref }

// BodyOf returns the Body of a function.
func (m *Module) BodyOf(function syntax.Ref) *Body {
	if body := m.bodies[function]; body != nil {
		return body
	}
	n, body := m.At(function), &Body{}
	if m.At(n.C).Kind != syntax.Block {
		body.Results = append(body.Results, n.C)
	}
	m.collect(body, n.B, false)
	m.collect(body, n.C, false)
	if n.Kind == syntax.Arrow {
		body.This = nil
	}
	if m.bodies == nil {
		m.bodies = map[syntax.Ref]*Body{}
	}
	m.bodies[function] = body
	return body
}

func (m *Module) collect(body *Body, r syntax.Ref, inArrow bool) {
	for ; r != 0; r = m.At(r).Next {
		n := m.At(r)
		switch {
		case n.Kind == syntax.Func || n.Kind == syntax.FuncDecl:
			continue
		case n.Kind == syntax.This:
			body.This = append(body.This, r)
		case n.Kind == syntax.Return && n.A != 0 && !inArrow:
			body.Results = append(body.Results, n.A)
		}
		for _, child := range [...]syntax.Ref{n.A, n.B, n.C} {
			if child != 0 {
				m.collect(body, child, inArrow || n.Kind == syntax.Arrow)
			}
		}
	}
}

// IsFunction reports whether r is a function of any kind, but not a class.
func (m *Module) IsFunction(r syntax.Ref) bool {
	kind := m.At(r).Kind
	return kind == syntax.Func || kind == syntax.FuncDecl || kind == syntax.Arrow
}

// EnclosingFunction returns the innermost function around r, or 0.
func (m *Module) EnclosingFunction(r syntax.Ref) syntax.Ref {
	for r = m.Parent(r); r != 0 && !m.IsFunction(r); {
		r = m.Parent(r)
	}
	return r
}
