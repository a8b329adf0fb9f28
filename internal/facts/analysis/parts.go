package analysis

import "github.com/packflat/packflat/internal/js/syntax"

// parts makes the parts and their units, and records what the code in the current part does.
type parts struct {
	*code
	facts *Module
	at    *position
	notes notes

	clock      int32
	observable int32 // the first observable code in the current part (see Site.ObservableBefore), or nowhere
}

func (p *parts) tick() int32 {
	p.clock++
	return p.clock
}

// index returns the index of the current part, or of the last one.
func (p *parts) index() int32 { return int32(len(p.facts.Parts) - 1) }

// begin starts a part. The result is valid until the next call.
func (p *parts) begin(kind PartKind, node syntax.Ref, start, end int32) *Part {
	m := p.facts
	p.observable, p.at.unit = nowhere, int32(len(m.Units))
	m.Units = append(m.Units, Unit{Part: int32(len(m.Parts)), Refs: startOf(m.Refs), Branches: startOf(m.Branches)})
	m.Parts = append(m.Parts, Part{
		Kind: kind, Node: node, Start: start, End: end, Lead: start, StatementStart: nowhere, StatementEnd: end, Trail: end,
		Time: p.tick(), Strict: p.isStrict(p.at.scope),
		Units: Range{From: p.at.unit}, Refs: startOf(m.Refs), Sites: startOf(m.Sites),
		Outermost: startOf(m.Outermost), VarKeywords: startOf(m.VarKeywords),
	})
	return &m.Parts[p.index()]
}

func startOf[T any](list []T) Range { return Range{From: int32(len(list))} }

func (p *parts) end() {
	m := p.facts
	part := &m.Parts[p.index()]
	part.Units.To, part.Refs.To, part.Sites.To = int32(len(m.Units)), int32(len(m.Refs)), int32(len(m.Sites))
	part.Outermost.To, part.VarKeywords.To = int32(len(m.Outermost)), int32(len(m.VarKeywords))
	m.Units[part.Units.From].end(m)
}

func (u *Unit) end(m *Module) { u.Refs.To, u.Branches.To = int32(len(m.Refs)), int32(len(m.Branches)) }

// discard removes the current part, which must have no references and one unit.
func (p *parts) discard() {
	m := p.facts
	m.Parts, m.Units = m.Parts[:len(m.Parts)-1], m.Units[:len(m.Units)-1]
}

// splitLiteral makes units of the properties of an object literal that can be dropped one by one.
func (p *parts) splitLiteral(r syntax.Ref) {
	if object := &p.nodes[r]; object.Kind == syntax.Object {
		p.split(object, p.canStandAlone)
	}
}

// splitPattern does the same for the names of const { a, b: c } = d.
func (p *parts) splitPattern(r syntax.Ref) {
	pattern := &p.nodes[r]
	if pattern.Kind != syntax.ObjectPattern {
		return
	}
	for item := pattern.A; item != 0; item = p.nodes[item].Next {
		if p.nodes[item].Kind == syntax.Rest { // which gets what the others leave
			return
		}
	}
	p.split(pattern, func(item *syntax.Node) bool {
		return p.nodes[item.A].Kind != syntax.ComputedKey && p.nodes[item.B].Kind == syntax.Ident
	})
}

func (p *parts) split(object *syntax.Node, isUnit func(item *syntax.Node) bool) {
	for item := object.A; item != 0; item = p.nodes[item].Next {
		n := &p.nodes[item]
		if !isUnit(n) {
			continue
		}
		end := object.End - int32(len("}"))
		if n.Next != 0 {
			end = p.nodes[n.Next].Start
		}
		p.notes[item].index = int32(len(p.facts.Units))
		p.facts.Units = append(p.facts.Units, Unit{Part: p.index(), Span: syntax.Span{Start: n.Start, End: end}})
	}
}

// canStandAlone reports whether an item of an object literal is worth a unit. Constants are not:
// tables of them are large, and are mostly used whole.
func (p *parts) canStandAlone(item *syntax.Node) bool {
	isAccessor := item.Op == syntax.OpGet || item.Op == syntax.OpSet
	if item.Kind != syntax.Property || isAccessor && !p.dialect.synthetic || p.nodes[item.A].Kind == syntax.ComputedKey {
		return false
	}
	value := p.unparen(item.B)
	return isFunctionExpression(value) || value.Kind == syntax.Ident || value.Kind == syntax.Member || p.isRequireCall(value)
}

// cannotDeclare notes that the declarations of the last part cannot stand in a shared scope. A CommonJS
// module keeps its own scope then. An ES module has to share, so its variables are declared elsewhere.
func (p *parts) cannotDeclare(assumed *assumptions, code string, offset int32) {
	if p.dialect.module {
		p.facts.Parts[p.index()].OnlyAssigns = true
	} else {
		assumed.needWrapping(Scoped, code, offset)
	}
}

// noteObservable notes observable code: no later require of this part can be hoisted above it.
func (p *parts) noteObservable(offset int32) {
	if p.observable == nowhere && p.at.atTopLevel() {
		p.observable = offset
	}
}

// modeMatters notes code that strict and sloppy mode treat differently.
func (p *parts) modeMatters() { p.noteMode(false) }

// writesProperty notes a.b = c, whose mode matters only if the write fails: then strict code throws.
func (p *parts) writesProperty() { p.noteMode(true) }

func (p *parts) noteMode(isPropertyWrite bool) {
	switch {
	case p.at.ownMode || len(p.facts.Parts) == 0:
	case p.at.outermost != noOutermost:
		p.facts.Outermost[p.at.outermost].ModeMatters = true
	default:
		part := &p.facts.Parts[p.index()]
		part.OnlyWrites = isPropertyWrite && (part.OnlyWrites || !part.ModeMatters)
		part.ModeMatters = true
		part.PropertyWrites++
	}
}

// beginOutermost notes a function that no other encloses. Its ModeMatters is kept apart from the part's.
func (p *parts) beginOutermost(function *syntax.Node) {
	f := Outermost{}
	if body := &p.nodes[function.C]; body.Kind == syntax.Block && function.Flags&syntax.SimpleParams != 0 {
		f.BodyStart = body.Start + int32(len("{"))
	}
	p.at.outermost, p.at.outermostFunction = int32(len(p.facts.Outermost)), p.at.function
	p.facts.Outermost = append(p.facts.Outermost, f)
}
