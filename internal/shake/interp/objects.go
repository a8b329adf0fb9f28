package interp

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// objects is the specification's operations on objects. This file reads properties, define.go writes
// them, and keys.go lists them.
type objects struct {
	tx      *transaction
	engine  *engine
	writes  *attemptedWrites
	patches *patches.Set // until the running part has finished
	// call runs a getter.
	call func(callee, this model.Value, arguments []model.Value) model.Value
	// arrayChanges counts, so that a loop can tell whether its body has changed any array.
	arrayChanges int
}

func (s *objects) newOrdinary() *model.Object {
	return s.tx.newObject(model.Ordinary, objectPrototype.object)
}

// lookInto records a read, and bails out on an object whose properties are not known.
func (s *objects) lookInto(read model.Read) {
	o := read.Object
	s.tx.lookAt(read)
	bailOutIf(o.IsStandard(), "changes or looks into a built-in")
	bailOutIf(o.Class >= model.Opaque, "looks into an object that is not modelled")
}

// asObject bails out unless v is a known object.
func asObject(v model.Value) *model.Object {
	bailOutIf(v.Kind != model.Known, unknownObject)
	return v.Object
}

// prototypeOf returns the prototype of o, or nil for null.
func (s *objects) prototypeOf(o *model.Object) *model.Object {
	s.tx.spend(1)
	s.tx.lookAtShape(o)
	bailOutIf(o.Proto != nil && o.Proto.IsStandard() && standardOf(o.Proto).isPlaceholder, notModelled)
	if o.IsStandard() {
		bailOutIf(!standardOf(o).exactPrototype, notModelled)
		s.mustBeStandard(standardOf(o), "__proto__")
	}
	s.tx.dependOn(o.Shape)
	return o.Proto
}

func (s *objects) inherits(o, prototype *model.Object) bool {
	for o = s.prototypeOf(o); o != nil; o = s.prototypeOf(o) {
		if o == prototype {
			return true
		}
	}
	return false
}

// arrayIndex reports whether a key is an index. It bails out on other keys that start with a digit.
func arrayIndex(key string) (index int, ok bool) {
	if key == "" || key[0] < '0' || key[0] > '9' {
		return 0, false
	}
	index, err := strconv.Atoi(key)
	hasLeadingZero := key[0] == '0' && len(key) > 1
	bailOutIf(err != nil || hasLeadingZero || index > 1<<20, "uses an unusual number as a key")
	return index, true
}

// own returns the property of o itself that has this key, or nil. The result may be MayNotExist.
func (s *objects) own(o *model.Object, key string) *model.Location {
	property := o.Own(key)
	if key == "prototype" {
		mustNotSelfReplace(o)
	}
	if property == nil && key == "prototype" && o.Code != nil && o.Code.LazyPrototype {
		property = s.tx.heap.Property(o, key)
	}
	s.tx.dependOn(property)
	if property != nil && property.IsImmutable() {
		return property // so the prototype of a class stays known after the class has escaped
	}
	s.lookInto(model.Read{Object: o, Key: key})
	// An engine or a polyfill may define Symbol.dispose as Symbol.for('nodejs.dispose').
	bailOutIf(o.HasUncertainKey && isRegisteredSymbol(key), "uses a key that depends on the engine")
	s.tx.dependOn(o.Shape)
	if property != nil && (property.Exists() || property.MayNotExist) {
		return property
	}
	if mayHaveImplicitly(o, key) {
		bailOut("uses " + quoteKey(key) + " of a function or of its arguments")
	}
	return nil
}

// mayHaveImplicitly reports whether the engine may give o a property that the model has left out.
func mayHaveImplicitly(o *model.Object, key string) bool {
	if !o.Class.Callable() {
		return o.Class == model.Arguments
	}
	switch key {
	case "name", "length", "caller", "arguments":
		return true
	case "prototype":
		return o.Code != nil && o.Code.Node != nil && o.Code.Node.Flags&syntax.Generator != 0
	}
	return false
}

// get is base[key].
func (s *objects) get(base model.Value, key string) model.Value {
	if base.Kind != model.Known {
		return s.getOfPrimitive(base, key)
	}
	for o := base.Object; o != nil; o = o.Proto {
		if o.IsStandard() {
			return s.getOfStandard(o, key, o != base.Object && !MayGain(s.patches, base.Object, key))
		}
		if v, ok := s.getImplicit(o, key, base); ok {
			s.tx.lookAt(model.Read{Object: o, Key: key})
			return v
		}
		if property := s.own(o, key); property != nil {
			return s.read(property, base)
		}
		s.tx.spend(1)
	}
	return model.Undefined
}

// getImplicit reads the properties that have no location: elements, lengths and names.
func (s *objects) getImplicit(o *model.Object, key string, receiver model.Value) (v model.Value, ok bool) {
	switch {
	case o.Escaped():
	case o.IsList():
		return s.getOfList(o, key)
	case o.Class == model.RegExp && key == "source" && o == receiver.Object:
		s.mustBeStandard(regExpPrototype, key)
		return model.AnyPrimitive, true
	case o.Class != model.Function || o.Code.Class != nil || o.IsSelfReplacing():
	case key == "name" && o.Own(key) == nil:
		return model.AnyPrimitive, true
	case key == "length":
		return model.OfInt(int(o.Code.Facts().Length)), true
	}
	return model.Undefined, false
}

// read returns the value of a property that was found for receiver.
func (s *objects) read(property *model.Location, receiver model.Value) model.Value {
	switch {
	case property.IsAccessor():
		if getter := property.Value.Object.Getter(); !getter.IsUndefined() {
			return s.call(getter, receiver, nil)
		}
		return model.Undefined
	case property.MayNotExist:
		return s.readUncertain(property)
	}
	return s.tx.load(property)
}

// readUncertain reads a property that may not exist. The result is unknown, so any object in the property must
// have escaped, and there must be nothing to inherit in its place.
func (s *objects) readUncertain(property *model.Location) model.Value {
	held := property.Value.Object
	mayInherit := property.Owner.Proto != objectPrototype.object || MayInherit(property.Owner, property.Key, s.patches)
	bailOutIf(mayInherit || held != nil && !held.Escaped(), "reads a property that may not exist")
	property.ReadAsUnknown = true
	if held != nil && !s.tx.isOld(property.Epoch) {
		s.tx.escape(held)
	}
	return model.Anything
}

func (s *objects) getOfPrimitive(base model.Value, key string) model.Value {
	switch {
	case base.Nullish():
		return bailOut(wouldThrow)
	case !base.Is(constant.String):
		return bailOut("reads " + quoteKey(key) + " of a value that is not known")
	case isCharacterOf(base.Text, key):
		index, _ := arrayIndex(key)
		return model.OfString(base.Text[index : index+1])
	case key != "length":
		return s.getOfStandard(stringPrototype.object, key, false)
	case constant.IsASCII(base.Text):
		return model.OfInt(len(base.Text))
	}
	return model.AnyPrimitive
}

func isCharacterOf(text, key string) bool {
	index, isIndex := arrayIndex(key)
	return isIndex && index < len(text) && constant.IsASCII(text)
}

// has is key in o.
func (s *objects) has(o *model.Object, key string) bool {
	for ; o != nil; o = o.Proto {
		if o == objectPrototype.object {
			s.mustBeStandard(objectPrototype, key)
			bailOutIf(objectKeys[key] && strings.HasPrefix(key, "__"), "tests for a key that not every host has")
			return objectKeys[key]
		}
		if s.hasOwn(o, key) {
			return true
		}
		s.tx.spend(1)
	}
	return false
}

func (s *objects) hasOwn(o *model.Object, key string) bool {
	bailOutIf(o.IsList(), notModelled)
	property := s.own(o, key)
	bailOutIf(property != nil && property.MayNotExist, "tests for a property that may not exist")
	return property != nil
}

// instanceOf is v instanceof constructor.
func (s *objects) instanceOf(v, constructor model.Value) bool {
	bailOutIf(!constructor.Callable() || v.Kind == model.Unknown, "applies instanceof to a value that is not known")
	bailOutIf(constructor.Object.Class == model.BoundFunction, notModelled) // it asks its target
	hasInstance := model.SymbolKey("hasInstance")
	o := constructor.Object
	for ; o != nil && !o.IsStandard(); o = s.prototypeOf(o) {
		bailOutIf(s.own(o, hasInstance) != nil, "calls a Symbol.hasInstance method")
	}
	bailOutIf(changesAnywhere(s.patches, o, hasInstance), "may call a Symbol.hasInstance method")
	if v.Kind != model.Known {
		return false
	}
	return s.inherits(v.Object, asObject(s.get(constructor, "prototype")))
}
