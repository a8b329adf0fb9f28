package syntax

import "math/bits"

// The words that the grammar looks for follow the exported fixed names, and the keywords follow them.
const (
	nameAwait Name = NameDefault + 1 + iota
	nameYield      // from here to namePublic, reserved in strict code
	nameLet
	nameStatic
	nameImplements
	nameInterface
	namePackage
	namePrivate
	nameProtected
	namePublic
	nameAsync
	nameUsing
	nameOf
	nameGet
	nameSet
	nameAs
	nameFrom
	nameAssert
	nameTarget
	nameMeta
)

type word struct {
	text string
	kind tokenKind
	op   Op
}

// fixedWords are interned before any source is read. A word's index is its Name.
var fixedWords = [...]word{
	NameRequire: {text: "require"}, NameModule: {text: "module"}, NameExports: {text: "exports"},
	NameArguments: {text: "arguments"}, NameEval: {text: "eval"}, NameUndefined: {text: "undefined"},
	NameCall: {text: "call"}, NameApply: {text: "apply"}, NamePrototype: {text: "prototype"},
	NameProto: {text: "__proto__"}, NameConstructor: {text: "constructor"},
	NameDefault: {text: "default", kind: tDefault},

	nameAwait: {text: "await"}, nameYield: {text: "yield"}, nameLet: {text: "let"},
	nameStatic: {text: "static"}, nameImplements: {text: "implements"}, nameInterface: {text: "interface"},
	namePackage: {text: "package"}, namePrivate: {text: "private"}, nameProtected: {text: "protected"},
	namePublic: {text: "public"}, nameAsync: {text: "async"}, nameUsing: {text: "using"},
	nameOf: {text: "of"}, nameGet: {text: "get"}, nameSet: {text: "set"}, nameAs: {text: "as"},
	nameFrom: {text: "from"}, nameAssert: {text: "assert"}, nameTarget: {text: "target"},
	nameMeta: {text: "meta"},

	{"break", tBreak, 0}, {"case", tCase, 0}, {"catch", tCatch, 0}, {"class", tClass, 0},
	{"const", tConst, 0}, {"continue", tContinue, 0}, {"debugger", tDebugger, 0}, {"do", tDo, 0},
	{"else", tElse, 0}, {"enum", tReserved, 0}, {"export", tExport, 0}, {"extends", tExtends, 0},
	{"false", tFalse, 0}, {"finally", tFinally, 0}, {"for", tFor, 0}, {"function", tFunction, 0},
	{"if", tIf, 0}, {"import", tImport, 0}, {"new", tNew, 0}, {"null", tNull, 0},
	{"return", tReturn, 0}, {"super", tSuper, 0}, {"switch", tSwitch, 0}, {"this", tThis, 0},
	{"throw", tThrow, 0}, {"true", tTrue, 0}, {"try", tTry, 0}, {"var", tVar, 0},
	{"while", tWhile, 0}, {"with", tWith, 0},
	{"in", tBinary, OpIn}, {"instanceof", tBinary, OpInstanceof},
	{"typeof", tUnary, OpTypeof}, {"void", tUnary, OpVoid}, {"delete", tUnary, OpDelete},
}

func isStrictReserved(n Name) bool { return nameYield <= n && n <= namePublic }

var reservedWords = func() map[string]bool {
	reserved := map[string]bool{}
	for i, w := range fixedWords {
		if n := Name(i); w.kind != tEOF || n == nameAwait || isStrictReserved(n) {
			reserved[w.text] = true
		}
	}
	return reserved
}()

// IsReserved reports whether s is a keyword, or is reserved in strict code or in a module.
func IsReserved(s string) bool {
	return len(s) >= 2 && len(s) <= len("instanceof") && s[0] >= 'a' && s[len(s)-1] >= 'a' && reservedWords[s]
}

// IsReserved reports whether an identifier with this name is allowed only in sloppy scripts.
func (n Name) IsReserved() bool { return n == nameAwait || isStrictReserved(n) }

// nameTable interns identifiers by open addressing. Resetting it costs as much as the last source
// had names, however large the table has grown.
type nameTable struct {
	slots []nameSlot
	shift uint8
	names []string
	homes []uint32 // the slot of each name
}

// nameSlot also holds the name's token, so that keywords cost no second look-up.
type nameSlot struct {
	key  uint64
	name Name
	kind tokenKind
	op   Op
}

const (
	hashMultiplier = 0x9E3779B97F4A7C15
	longKey        = 0xFF << 56 // no UTF-8 text holds this byte
)

// nameKey is the bytes of a name of up to eight, so that equal keys mean equal names, or else a hash.
func nameKey(s string) uint64 {
	var key uint64
	if len(s) == 8 {
		return load8(s, 0)
	}
	if len(s) < 8 {
		for i := len(s) - 1; i >= 0; i-- {
			key = key<<8 | uint64(s[i])
		}
		return key
	}
	key = uint64(len(s))
	for i := 0; i < len(s)-8; i += 8 {
		key = mix(key ^ load8(s, i))
	}
	return mix(key^load8(s, len(s)-8)) | longKey
}

func mix(x uint64) uint64 {
	high, low := bits.Mul64(x, hashMultiplier)
	return high ^ low
}

func (t *nameTable) reset() {
	if t.slots == nil {
		const initialBits = 11
		t.slots, t.shift = make([]nameSlot, 1<<initialBits), 64-initialBits
		t.names, t.homes = append(t.names, ""), append(t.homes, 0)
		for _, w := range fixedWords[1:] {
			if slot := t.intern(w.text, nameKey(w.text)); w.kind != tEOF {
				slot.kind, slot.op = w.kind, w.op
			}
		}
	}
	// The fixed words went in first, so no probe for them passes through a slot that is freed here.
	const fixed = len(fixedWords)
	for _, home := range t.homes[fixed:] {
		t.slots[home] = nameSlot{}
	}
	clear(t.names[fixed:])
	t.names, t.homes = t.names[:fixed], t.homes[:fixed]
}

func (t *nameTable) home(key uint64) int { return int(key * hashMultiplier >> (t.shift & 63)) }

func (t *nameTable) intern(s string, key uint64) *nameSlot {
	for i := t.home(key); ; i = (i + 1) & (len(t.slots) - 1) {
		slot := &t.slots[i]
		if slot.key == key && (len(s) <= 8 || t.names[slot.name] == s) {
			return slot
		}
		if slot.name != NoName {
			continue
		}
		if len(t.names) > len(t.slots)/3 {
			t.grow()
			return t.intern(s, key)
		}
		*slot = nameSlot{key: key, name: Name(len(t.names)), kind: tIdent}
		t.names, t.homes = append(t.names, s), append(t.homes, uint32(i))
		return slot
	}
}

func (t *nameTable) grow() {
	old := t.slots
	t.slots = make([]nameSlot, 2*len(old))
	t.shift--
	for n := 1; n < len(t.homes); n++ {
		slot := old[t.homes[n]]
		i := t.home(slot.key)
		for t.slots[i].name != NoName {
			i = (i + 1) & (len(t.slots) - 1)
		}
		t.slots[i], t.homes[n] = slot, uint32(i)
	}
}
