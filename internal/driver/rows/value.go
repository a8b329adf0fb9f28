package rows

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// value is any JSON value, kept so that it is written back as JSON.stringify would write it. The nil
// value is JavaScript's undefined.
type value struct {
	kind     kind
	text     string // of a string, or of a number as JavaScript spells it
	elements []*value
	keys     []string // in the order in which they were first set
	fields   map[string]*value
}

func (s *scanner) readValue() *value {
	v := &value{kind: s.next()}
	switch v.kind {
	case kindString:
		v.text = s.string()
	case kindNumber:
		v.text = s.number()
	case kindArray:
		s.eachElement(func() { v.elements = append(v.elements, s.readValue()) })
	case kindObject:
		s.eachField(func(key string) { v.set(key, s.readValue()) })
	default:
		s.skip()
	}
	return v
}

func boolValue(b bool) *value { return &value{kind: kind(strconv.FormatBool(b))} }

func (v *value) is(k kind) bool { return v != nil && v.kind == k }

func (v *value) get(key string) *value {
	if v == nil {
		return nil
	}
	return v.fields[key]
}

func (v *value) set(key string, to *value) {
	if v.fields == nil {
		v.fields = map[string]*value{}
	}
	if _, ok := v.fields[key]; !ok {
		v.keys = append(v.keys, key)
	}
	v.fields[key] = to
}

// String is JavaScript's String(v), for the values that serve as ids.
func (v *value) String() string {
	switch {
	case v == nil:
		return "undefined"
	case v.kind == kindString || v.kind == kindNumber:
		return v.text
	}
	return string(v.kind)
}

func (v *value) truthy() bool {
	return v != nil && !v.is(kindNull) && !v.is(kindFalse) && !v.equals(&value{kind: kindString}) &&
		!v.equals(&value{kind: kindNumber, text: "0"})
}

// equals is JavaScript's ===.
func (v *value) equals(other *value) bool {
	if v == nil || other == nil || v.kind == kindObject || v.kind == kindArray {
		return v == other
	}
	return v.kind == other.kind && v.text == other.text
}

// orderedKeys is Object.keys: array indexes in ascending order, and then the other keys as they came.
func (v *value) orderedKeys() []string {
	if v == nil {
		return nil
	}
	rank := func(key string) uint64 {
		if !IsIndex(key) {
			return math.MaxUint32
		}
		n, _ := strconv.ParseUint(key, 10, 64)
		return min(n, math.MaxUint32)
	}
	keys := slices.Clone(v.keys)
	slices.SortStableFunc(keys, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
	return keys
}

func (v *value) appendJSON(out []byte) []byte {
	switch v.kind {
	case kindString:
		return AppendString(out, v.text)
	case kindNumber:
		if strings.HasSuffix(v.text, "Infinity") {
			return append(out, "null"...)
		}
	case kindArray:
		out = append(out, '[')
		for i, element := range v.elements {
			if i > 0 {
				out = append(out, ',')
			}
			out = element.appendJSON(out)
		}
		return append(out, ']')
	case kindObject:
		out = append(out, '{')
		separator := ""
		for _, key := range v.orderedKeys() {
			if field := v.fields[key]; field != nil {
				out = field.appendJSON(append(AppendString(append(out, separator...), key), ':'))
				separator = ","
			}
		}
		return append(out, '}')
	}
	return append(out, v.String()...)
}
