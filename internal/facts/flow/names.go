package flow

import (
	"strings"
	"unicode"

	"github.com/cespare/xxhash/v2"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// KeyHash is the hash of a key. Two that collide only cost bytes.
type KeyHash uint32

// HashKey returns the KeyHash of a key.
func HashKey(key string) KeyHash { return KeyHash(xxhash.Sum64String(key)) }

// MaxKeyLength is the length of the longest key that is sure to be listed.
const MaxKeyLength = 64

func (s *scanner) name(key string) { s.writes.NamedKeys = append(s.writes.NamedKeys, HashKey(key)) }

func (s *scanner) nameString(r syntax.Ref) {
	if n := s.m.At(r); n.End-n.Start <= 2*MaxKeyLength && s.m.IsString(r) { // with room for quotes and escapes
		s.name(s.m.Tree.StringValue(r))
	}
}

func (s *scanner) nameWords(text string) {
	for word := range strings.FieldsFuncSeq(text, endsName) {
		s.name(word)
	}
}

// nameKey lists the key of a member, a property or a class member.
func (s *scanner) nameKey(r syntax.Ref) {
	n := s.m.At(r)
	name := n.Name
	if key := s.m.At(n.A); key.Kind == syntax.Key {
		name = key.Name
	}
	if name != syntax.NoName && s.marks[name]&markNamed != 0 {
		return
	}
	if key, ok := s.m.PlainKey(r); ok {
		s.marks[name] |= markNamed
		s.name(key)
	}
}

func (s *scanner) nameKeys(list syntax.Ref) {
	for item := range s.m.List(list) {
		if s.m.At(s.m.At(item).A).Kind != syntax.String { // which is listed as a string
			s.nameKey(item)
		}
	}
}

// passedKeys returns the keys that a module passes to calls, as strings or in object literals, and directly
// or in variables: stub(Date, 'now'), extend(Math, { tau }).
func passedKeys(m *origin.Module) (keys []string) {
	seen, nodes := make([]bool, len(m.Variables)), m.Tree.Nodes
	for i := range nodes {
		if n := &nodes[i]; n.Kind == syntax.Call || n.Kind == syntax.New {
			keys = appendArguments(keys, m, syntax.Ref(i), seen)
		}
	}
	return keys
}

// appendArguments appends the keys among the arguments of a call. It skips the variables that were seen.
func appendArguments(keys []string, m *origin.Module, call syntax.Ref, seen []bool) []string {
	for argument := m.At(call).B; argument != 0; argument = m.At(argument).Next {
		value := argument
		if v := m.VariableOf(argument); v != bind.Global && !seen[v] {
			seen[v], value = true, m.InitialValue(argument)
		}
		switch {
		case m.At(value).Kind == syntax.Object:
			keys = appendKeys(keys, m, value)
		case m.IsString(value) && !isLookUp(m, call, argument) && isName(m.Tree.StringValue(value)):
			keys = append(keys, m.Tree.StringValue(value))
		}
	}
	return keys
}

// appendKeys appends the plain keys of an expression, if it is an object literal.
func appendKeys(keys []string, m *origin.Module, object syntax.Ref) []string {
	if m.At(object).Kind != syntax.Object {
		return keys
	}
	for property := range m.List(m.At(object).A) {
		if key, ok := m.PlainKey(property); ok {
			keys = append(keys, key)
		}
	}
	return keys
}

// isLookUp reports whether a string is the last argument of a call whose result is used. With no new value
// after the key, that is assumed to be a read: var create = getNative(Object, 'create').
func isLookUp(m *origin.Module, call, argument syntax.Ref) bool {
	endsWithString := m.At(argument).Kind == syntax.String && m.At(argument).Next == 0
	return endsWithString && m.At(m.At(call).A).Kind == syntax.Ident && m.At(m.Parent(call)).Kind != syntax.ExprStmt
}

func endsName(c rune) bool {
	return c != '_' && c != '$' && !unicode.IsLetter(c) && !unicode.IsDigit(c)
}

func isName(text string) bool { return text != "" && !strings.ContainsFunc(text, endsName) }

func wordsOf(text string) []string { return strings.FieldsFunc(text, endsName) }
