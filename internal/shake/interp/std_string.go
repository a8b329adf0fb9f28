package interp

import (
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/shake/model"
)

// stringMethod computes a method of an ASCII string. It reports false for arguments that it does not handle,
// and the result is then some primitive.
type stringMethod func(s string, arguments arguments) (result model.Value, ok bool)

var stringMethods = map[string]stringMethod{
	"charAt": func(s string, arguments arguments) (model.Value, bool) {
		i, ok := wholeNumber(arguments.at(0))
		return model.OfString(s[min(i, len(s)) : min(i, len(s)-1)+1]), ok
	},
	"charCodeAt": func(s string, arguments arguments) (model.Value, bool) {
		if i, ok := wholeNumber(arguments.at(0)); ok && i < len(s) {
			return model.OfInt(int(s[i])), true
		}
		return model.Undefined, false
	},
	"concat": func(s string, arguments arguments) (model.Value, bool) {
		for _, v := range arguments {
			if !isASCIIString(v) || len(s) > maxTextLength {
				return model.Undefined, false
			}
			s += v.Text
		}
		return model.OfString(s), true
	},
	"indexOf": func(s string, arguments arguments) (model.Value, bool) {
		return model.OfInt(strings.Index(s, arguments.at(0).Text)), len(arguments) == 1 && isASCIIString(arguments[0])
	},
	"slice":       substring,
	"substring":   substring,
	"toLowerCase": func(s string, _ arguments) (model.Value, bool) { return model.OfString(strings.ToLower(s)), true },
	"toUpperCase": func(s string, _ arguments) (model.Value, bool) { return model.OfString(strings.ToUpper(s)), true },
	"toString":    func(s string, _ arguments) (model.Value, bool) { return model.OfString(s), true },
	"trim":        func(s string, _ arguments) (model.Value, bool) { return model.OfString(strings.TrimSpace(s)), true },
	"replace":     notComputed,
}

func notComputed(string, arguments) (model.Value, bool) { return model.Undefined, false }

// substring is slice and substring, where they agree.
func substring(s string, arguments arguments) (model.Value, bool) {
	from, fromOK := wholeNumber(arguments.at(0))
	to, toOK := len(s), true
	if len(arguments) > 1 {
		to, toOK = wholeNumber(arguments[1])
	}
	from, to = min(from, len(s)), min(to, len(s))
	return model.OfString(s[min(from, to):to]), fromOK && toOK && from <= to
}

func isASCIIString(v model.Value) bool { return v.Is(constant.String) && constant.IsASCII(v.Text) }

func addString() {
	constructor := addConstructor("String", stringPrototype)
	constructor.call = func(_ *realm, _ model.Value, arguments arguments) model.Value {
		if len(arguments) == 0 {
			return model.OfString("")
		}
		return toString(arguments[0])
	}
	constructor.method("fromCharCode", computesPrimitive)

	for name, method := range stringMethods {
		stringPrototype.method(name, func(r *realm, this model.Value, arguments arguments) model.Value {
			bailOutIf(!this.Is(constant.String), notModelled)
			if name == "replace" {
				mustNotDelegate(r, name)
			}
			if isASCIIString(this) {
				if result, ok := method(this.Text, arguments); ok {
					return result
				}
			}
			return computesPrimitive(r, this, arguments)
		})
	}
	stringPrototype.method("split", func(r *realm, this model.Value, arguments arguments) model.Value {
		mustNotDelegate(r, "split")
		bailOutIf(len(arguments) != 1 || !isASCIIString(arguments[0]), notModelled)
		bailOutIf(!isASCIIString(this) || this.Text == "", notModelled) // ''.split('') is [], and ''.split(',') is ['']
		r.tx.spend(len(this.Text))
		return r.objects.newArray(stringValues(strings.Split(this.Text, arguments[0].Text)))
	})
}

// mustNotDelegate is for a method that first looks for a method of its argument, as 'a'.split(',') looks
// for ','[Symbol.split].
func mustNotDelegate(r *realm, symbol string) {
	bailOutIf(changesAnywhere(r.objects.patches, stringPrototype.object, model.SymbolKey(symbol)), notModelled)
}
