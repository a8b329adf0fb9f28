package shake

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
)

// snapshot is what the model says of a module's variables at one time, for testdata/beliefs/check.js.
type snapshot struct {
	Variables map[string]valueBelief   `json:"variables"`
	Objects   map[string]*objectBelief `json:"objects"`
	ids       map[*model.Object]string // shared by the snapshots of one program
}

// valueBelief is an "expression" that gives the value, the id of an "object" or a "symbol", some
// "primitive", a "hole" or "unknown".
type valueBelief struct {
	Kind string `json:"kind"`
	Text string `json:"text,omitempty"`
}

type objectBelief struct {
	Class      string           `json:"class"`
	Escaped    bool             `json:"escaped"`
	Frozen     bool             `json:"frozen"`
	Constructs bool             `json:"constructs"`
	Prototype  *valueBelief     `json:"prototype,omitempty"`
	Items      []valueBelief    `json:"items,omitempty"`
	Properties []propertyBelief `json:"properties,omitempty"`
}

type propertyBelief struct {
	Key          valueBelief            `json:"key"`
	Maybe        bool                   `json:"maybe"`
	Enumerable   bool                   `json:"enumerable"`
	Writable     bool                   `json:"writable"`
	Configurable bool                   `json:"configurable"`
	Holds        map[string]valueBelief `json:"holds"` // value, or get and set
}

var unknownBelief = valueBelief{Kind: "unknown"}

func (s *snapshot) location(l *model.Location) valueBelief {
	if l.Volatile {
		return unknownBelief
	}
	return s.value(l.Value)
}

func (s *snapshot) value(v model.Value) valueBelief {
	switch v.Kind {
	case model.Constant:
		return valueBelief{"expression", v.String()}
	case model.Symbol:
		return keyBelief(v.Text)
	case model.SomePrimitive:
		return valueBelief{Kind: "primitive"}
	case model.Hole:
		return valueBelief{Kind: "hole"}
	case model.Known:
		return s.object(v.Object)
	}
	return unknownBelief
}

func keyBelief(key string) valueBelief {
	name, isSymbol := strings.CutPrefix(key, model.SymbolKey(""))
	registered, isRegistered := strings.CutPrefix(name, "for ")
	switch {
	case !isSymbol:
		return valueBelief{"expression", strconv.Quote(key)}
	case isRegistered:
		return valueBelief{"expression", "Symbol.for(" + strconv.Quote(registered) + ")"}
	case strings.HasPrefix(name, "unique "):
		return valueBelief{"symbol", name}
	}
	return valueBelief{"expression", "Symbol." + name}
}

func (s *snapshot) object(o *model.Object) valueBelief {
	switch {
	case o == nil:
		return valueBelief{"expression", "null"}
	case o.IsStandard() && interp.StandardName(o) == "": // a prototype that is not modelled
		return unknownBelief
	case o.IsStandard():
		return valueBelief{"expression", interp.StandardName(o)}
	}
	if s.ids[o] == "" {
		s.ids[o] = strconv.Itoa(len(s.ids))
	}
	id := s.ids[o]
	if s.Objects[id] == nil {
		s.Objects[id] = &objectBelief{Class: o.Class.String(), Escaped: o.Escaped(), Frozen: o.Frozen, Constructs: o.Constructs}
		s.describe(s.Objects[id], o)
	}
	return valueBelief{"object", id}
}

func (s *snapshot) describe(belief *objectBelief, o *model.Object) {
	for _, property := range o.InOrder() {
		if property.IsImmutable() || !o.Escaped() && (property.Exists() || property.MayNotExist) {
			belief.Properties = append(belief.Properties, s.property(property))
		}
	}
	if o.Escaped() {
		return
	}
	prototype := s.object(o.Proto)
	belief.Prototype = &prototype
	for _, item := range o.Items {
		belief.Items = append(belief.Items, s.value(item))
	}
}

func (s *snapshot) property(l *model.Location) propertyBelief {
	belief := propertyBelief{
		Key: keyBelief(l.Key), Maybe: l.MayNotExist, Enumerable: l.Attributes.Has(model.Enumerable),
		Writable: l.Attributes.Has(model.Writable), Configurable: l.Attributes.Has(model.Configurable),
	}
	if pair := l.Value.Object; l.IsAccessor() {
		belief.Holds = map[string]valueBelief{"get": s.value(pair.Getter()), "set": s.value(pair.Setter())}
	} else {
		belief.Holds = map[string]valueBelief{"value": s.location(l)}
	}
	return belief
}
