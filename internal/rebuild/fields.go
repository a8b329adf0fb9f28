package rebuild

import (
	"bytes"
	"math"
	"reflect"
	"slices"
	"unsafe"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/link"
	"github.com/packflat/packflat/internal/live"
	"github.com/packflat/packflat/internal/syntax"
)

// leeway says how a field may differ from the basis.
type leeway uint8

const (
	none leeway = iota
	// moves is for an offset. Those of 0 and below stay as they are, since they can mean "nowhere".
	moves
	// inSyntax is for what is only reached from the tree, and is compared along with it (syntax.go).
	inSyntax
	// unread is for what neither plan nor shake reads. A field that they start to read has to lose this.
	unread
)

// harmless lists the fields that have any leeway.
var harmless = []struct {
	in     reflect.Type
	leeway leeway
	names  []string
}{
	{reflect.TypeFor[graph.Row](), unread, []string{"Source", "Deps", "Imports"}}, // Facts and Targets follow from these
	{reflect.TypeFor[graph.Graph](), unread, []string{"byID"}},
	{reflect.TypeFor[graph.Glue](), moves, []string{"Offset"}},

	{reflect.TypeFor[analysis.Module](), inSyntax, []string{"Tree", "Functions", "Classes", "Locals", "Constants", "Callees"}},
	{reflect.TypeFor[analysis.Module](), unread, []string{
		"Edits", "Dead", "Defined", "Outermost", "Globals", "inner", "Problems", "Survey", "unusedGiven",
		"Patches", // shaking gets what all modules add up to, in its options
	}},
	{reflect.TypeFor[analysis.Module](), moves, []string{"RequireOffset"}},
	{reflect.TypeFor[analysis.Part](), inSyntax, []string{"Node"}},
	{reflect.TypeFor[analysis.Part](), moves, []string{"Start", "End", "StatementStart", "StatementEnd"}},
	{reflect.TypeFor[analysis.Part](), unread, []string{"Lead", "Trail"}},
	{reflect.TypeFor[analysis.Ref](), moves, []string{"Start", "End"}},
	{reflect.TypeFor[analysis.Step](), moves, []string{"End"}},
	{reflect.TypeFor[analysis.Site](), moves, []string{"Offset", "Blocked"}},
	{reflect.TypeFor[analysis.Cause](), moves, []string{"Offset"}},
	{reflect.TypeFor[analysis.Import](), moves, []string{"Offset"}},
	{reflect.TypeFor[analysis.ESFacts](), moves, []string{"Awaits", "Evals", "ComputedImports"}},
	{reflect.TypeFor[syntax.Span](), moves, []string{"Start", "End"}},

	// Write compares these, once the graph has passed.
	{reflect.TypeFor[analysis.Outermost](), moves, []string{"BodyStart"}},
	{reflect.TypeFor[live.Code](), unread, []string{"Plan"}},
	{reflect.TypeFor[link.External](), moves, []string{"firstOffset"}},
	{reflect.TypeFor[link.Links](), unread, []string{"Warnings"}},
}

// leeways is harmless by type, and then by the index of the field.
var leeways = func() map[reflect.Type][]leeway {
	byType := map[reflect.Type][]leeway{}
	for _, list := range harmless {
		if byType[list.in] == nil {
			byType[list.in] = make([]leeway, list.in.NumField())
		}
		for i := range list.in.NumField() {
			if slices.Contains(list.names, list.in.Field(i).Name) {
				byType[list.in][i] = list.leeway
			}
		}
	}
	return byType
}()

// sameButHarmless compares all that two values lead to. They must not lead back to themselves.
func sameButHarmless[T any](a, b *T) bool { return same(reflect.ValueOf(a), reflect.ValueOf(b), none) }

func same(a, b reflect.Value, allowed leeway) bool {
	switch a.Kind() {
	case reflect.Pointer:
		if a.IsNil() || b.IsNil() || a.UnsafePointer() == b.UnsafePointer() {
			return a.UnsafePointer() == b.UnsafePointer()
		}
		return same(a.Elem(), b.Elem(), allowed)
	case reflect.Struct:
		return sameFields(a, b)
	case reflect.Slice:
		return a.Len() == b.Len() && (bytes.Equal(memoryOf(a), memoryOf(b)) || sameItems(a, b, allowed))
	case reflect.Array:
		return sameItems(a, b, allowed)
	case reflect.Map:
		return a.Len() == b.Len() && sameEntries(a, b)
	case reflect.Int32:
		return a.Int() == b.Int() || allowed == moves && a.Int() > 0 && b.Int() > 0
	case reflect.Float64: // NaN is the same as NaN, and 0 is not -0
		return math.Float64bits(a.Float()) == math.Float64bits(b.Float())
	}
	return a.Comparable() && a.Equal(b)
}

func sameFields(a, b reflect.Value) bool {
	byField := leeways[a.Type()]
	for i := range a.NumField() {
		allowed := none
		if byField != nil {
			allowed = byField[i]
		}
		if allowed <= moves && !same(a.Field(i), b.Field(i), allowed) {
			return false
		}
	}
	return true
}

func sameItems(a, b reflect.Value, allowed leeway) bool {
	for i := range a.Len() {
		if !same(a.Index(i), b.Index(i), allowed) {
			return false
		}
	}
	return true
}

func sameEntries(a, b reflect.Value) bool {
	for key, value := range a.Seq2() {
		other := b.MapIndex(key)
		if !other.IsValid() || !same(value, other, none) {
			return false
		}
	}
	return true
}

// memoryOf returns the bytes of a slice's items. Nearly all slices of a graph are those of the basis or
// copies of them, and to go through their fields would take as long as shaking does.
func memoryOf(slice reflect.Value) []byte {
	return unsafe.Slice((*byte)(slice.UnsafePointer()), slice.Len()*int(slice.Type().Elem().Size()))
}
