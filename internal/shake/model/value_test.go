package model

import (
	"slices"
	"testing"
)

func TestWhatIsKnownOfAValue(t *testing.T) {
	type known struct{ undefined, nullish, undecided, callable, constructor bool }
	key, _ := OneOfKeys([]string{"a", "b"})
	for name, c := range map[string]struct {
		Value
		want known
	}{
		"undefined":        {Undefined, known{undefined: true, nullish: true}},
		"null":             {Null, known{nullish: true}},
		"true":             {OfBool(true), known{}},
		"symbol":           {OfSymbol("iterator"), known{}},
		"hole":             {Value{Kind: Hole}, known{}},
		"some primitive":   {AnyPrimitive, known{undecided: true}},
		"anything":         {Anything, known{undecided: true}},
		"one of some keys": {key, known{undecided: true}},
		"some constructor": {SomeConstructor, known{undecided: true, constructor: true}},
		"object":           {OfObject(&Object{}), known{}},
		"bound function":   {OfObject(&Object{Class: BoundFunction}), known{callable: true}},
	} {
		if got := (known{c.IsUndefined(), c.Nullish(), c.Undecided(), c.Callable(), c.IsSomeConstructor()}); got != c.want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestSameIgnoresWhereAValueCameFrom(t *testing.T) {
	values := []Value{
		Undefined, Null, OfInt(0), OfInt(1), OfBool(false), OfString(""), OfString("1"), OfString("iterator"),
		OfSymbol("iterator"), OfSymbol("species"), OfObject(&Object{}), OfObject(&Object{}),
	}
	for i, a := range values {
		for j, b := range values {
			b.From, b.Version = &Location{}, 3
			if Same(a, b) != (i == j) {
				t.Errorf("Same is wrong for values %d and %d", i, j)
			}
		}
	}
}

func TestNoStringPassesForASymbol(t *testing.T) {
	key := OfSymbol("iterator").Text
	if key != SymbolKey("iterator") || !IsSymbolKey(key) || IsSymbolKey("iterator") || IsSymbolKey("") {
		t.Errorf("the key of Symbol.iterator is %q", key)
	}
	if v := OfString(key); v.Kind != SomePrimitive {
		t.Errorf("a string with the text of that key is %+v", v)
	}
	if v := OfString("a" + key); v.Kind != Constant {
		t.Errorf("a string that only contains it is %+v", v)
	}
}

func TestOneOfKeys(t *testing.T) {
	for _, keys := range [][]string{{"a"}, {SymbolKey("dispose"), "@@dispose"}, {"", "a"}} {
		if v, ok := OneOfKeys(keys); !ok || !slices.Equal(v.PossibleKeys(), keys) {
			t.Errorf("%q came back as %q", keys, v.PossibleKeys())
		}
	}
	for _, keys := range [][]string{nil, {""}, {"a" + keySeparator + "b", "c"}} {
		if _, ok := OneOfKeys(keys); ok {
			t.Errorf("%q is accepted, but cannot be read back", keys)
		}
	}
	for _, v := range []Value{Anything, SomeConstructor, OfString("a"), OfSymbol("a")} {
		if v.PossibleKeys() != nil {
			t.Errorf("%+v has possible keys", v)
		}
	}
}

func TestCopyIsCurrentUntilItsSourceChanges(t *testing.T) {
	for name, c := range map[string]struct {
		from *Location
		want bool
	}{
		"unchanged":     {&Location{State: State{Version: 1}}, true},
		"written again": {&Location{State: State{Version: 2}}, false},
		"self-replaced": {&Location{State: State{Version: 1}, Uncertainty: Uncertainty{SelfReplaced: true}}, false},
		"no copy":       {nil, false},
	} {
		if got := (Value{From: c.from, Version: 1}).IsCurrentCopy(); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestWhichPropertiesCanChange(t *testing.T) {
	for name, c := range map[string]struct {
		Attributes
		Uncertainty
		immutable, assignable bool
	}{
		"plain":         {Attributes: Plain, assignable: true},
		"constant":      {Attributes: Exists | Enumerable, immutable: true},
		"missing":       {},
		"writable":      {Attributes: Exists | Writable, assignable: true},
		"configurable":  {Attributes: Exists | Configurable},
		"accessor":      {Attributes: Exists | Accessor},
		"volatile":      {Attributes: Exists, Uncertainty: Uncertainty{Volatile: true}},
		"may not exist": {Attributes: Exists, Uncertainty: Uncertainty{MayNotExist: true}},
	} {
		l := Location{State: State{Attributes: c.Attributes}, Uncertainty: c.Uncertainty}
		if l.IsImmutable() != c.immutable || c.Assignable() != c.assignable {
			t.Errorf("%s: immutable is %v, assignable is %v", name, l.IsImmutable(), c.Assignable())
		}
	}
}
