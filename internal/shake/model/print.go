package model

import (
	"strconv"
	"strings"
)

// Printer writes values for people and for golden tests. It numbers each object when it first meets
// it, and shows what is inside once for each location that it is asked about.
type Printer struct {
	// StandardName names a standard object.
	StandardName func(*Object) string
	numbers      map[*Object]int
	shown        map[*Object]bool
}

// Location returns a location's value, marked if it is uncertain.
func (p *Printer) Location(l *Location) string {
	if p.numbers == nil {
		p.numbers = map[*Object]int{}
	}
	p.shown = map[*Object]bool{}
	return p.location(l)
}

func (p *Printer) location(l *Location) string {
	switch {
	case l.Volatile:
		return "volatile"
	case !l.Exists():
		return "missing"
	case l.MayNotExist:
		return "maybe " + p.value(l.Value)
	}
	return p.value(l.Value)
}

// value returns v in a form close to JavaScript.
func (p *Printer) value(v Value) string {
	switch v.Kind {
	case Constant:
		return v.String()
	case Symbol:
		return printKey(v.Text)
	case SomePrimitive:
		return "primitive"
	case Known:
		return p.object(v.Object)
	case Hole:
		return "hole"
	}
	return "unknown"
}

var classNames = [...]string{
	Ordinary: "object", Array: "array", Arguments: "arguments", Function: "function", AccessorPair: "accessor", TypedArray: "typed array", Opaque: "opaque",
	LargeLiteral: "literal", RegExp: "regexp", BooleanObject: "boolean", BoundFunction: "bound",
	StandardObject: "standard object", StandardFunction: "standard function",
}

func (c Class) String() string { return classNames[c] }

func (p *Printer) object(o *Object) string {
	if o.IsStandard() {
		return p.StandardName(o)
	}
	number, met := p.numbers[o]
	if !met {
		number = len(p.numbers) + 1
		p.numbers[o] = number
	}
	name := o.Class.String() + "#" + strconv.Itoa(number)
	switch {
	case o.Escaped():
		return name + " escaped"
	case p.shown[o]:
		return name
	}
	p.shown[o] = true
	if inside := p.inside(o); len(inside) > 0 {
		return name + " {" + strings.Join(inside, ", ") + "}"
	}
	return name
}

func (p *Printer) inside(o *Object) (entries []string) {
	for _, item := range o.Items {
		entries = append(entries, p.value(item))
	}
	for _, property := range o.InOrder() {
		if property.Exists() || property.MayNotExist {
			entries = append(entries, printKey(property.Key)+": "+p.location(property))
		}
	}
	switch {
	case o.Class == Ordinary && o.Proto == nil:
		entries = append(entries, "inherits nothing")
	case o.Proto != nil && !o.Proto.IsStandard():
		entries = append(entries, "inherits "+p.object(o.Proto))
	}
	if o.Frozen {
		entries = append(entries, "frozen")
	}
	return entries
}

func printKey(key string) string {
	if name, ok := strings.CutPrefix(key, symbolPrefix); ok {
		return "Symbol(" + name + ")"
	}
	return key
}
