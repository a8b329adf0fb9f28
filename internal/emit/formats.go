package emit

import "strings"

// wrap prints the bundle in its format.
func (e *emitter) wrap() {
	if e.options.Format == Module {
		e.printModule()
		return
	}
	e.printFormat(e.hasOutside(), e.printBundle, func() string {
		switch {
		case e.options.Main >= 0:
			return e.exportsOf(e.options.Main)
		case e.options.Publish:
			return e.helper(&e.helpers.require, "requireById")
		}
		return ""
	})
}

// printFormat prints the wrapper of a script around body. value returns what the bundle gives, if anything.
func (e *emitter) printFormat(needsFunction bool, body func(tail func()), value func() string) {
	give := func(prefix string) func() {
		return func() {
			if text := value(); text != "" {
				e.write(prefix, text, ";\n")
			}
		}
	}
	function := func(tail func()) {
		e.write("(function (")
		fillParams := e.reserve()
		e.write(") {\n")
		body(tail)
		e.write("})(")
		var params []string
		for i, m := range e.outside {
			if params = append(params, e.bodies[m]); i > 0 {
				e.write(", ")
			}
			e.module = m
			e.printWhole(&e.plan.Modules[m])
			e.module = -1
		}
		fillParams(strings.Join(params, ", "))
		e.write(")")
	}
	switch format := e.options.Format; {
	case format == Expression:
		function(give("return "))
	case format == Standalone && needsFunction:
		e.write(universalHeader(e.options.Namespace), e.undefinedText(), "return ")
		function(give("return "))
		e.write(";\n});\n")
	case format == Standalone:
		e.write(universalHeader(e.options.Namespace))
		body(give("return "))
		e.write("});\n")
	case format == CommonJS && !needsFunction:
		body(give("module.exports = "))
	case format == CommonJS:
		function(give("module.exports = "))
		e.write(";\n")
	case format == Bare && !needsFunction && !e.options.Publish:
		body(func() {})
	default:
		if e.options.Publish {
			e.write(e.options.RequireName, " = ")
		}
		function(give("return "))
		e.write(";\n")
	}
}

// universalHeader opens a function whose result goes to CommonJS, to AMD or to a global, whichever is there.
func universalHeader(namespace []string) string {
	var text strings.Builder
	text.WriteString(`(function (load) {
  if (typeof module !== "undefined" && typeof exports === "object") return void (module.exports = load());
  if (typeof define === "function" && define.amd) return void define([], load);
  var holder = typeof window !== "undefined" ? window : typeof global !== "undefined" ? global : typeof self !== "undefined" ? self : this;
`)
	for i, name := range namespace {
		key := "holder" + member(name)
		if i < len(namespace)-1 {
			text.WriteString("  holder = " + key + " || (" + key + " = {});\n")
		} else {
			text.WriteString("  " + key + " = load();\n")
		}
	}
	return text.String() + "})(function () {\n"
}

// Namespace splits a standalone name as browserify does: "My.lib-name" is My.libName.
func Namespace(name string) (path []string, ok bool) {
	for part := range strings.SplitSeq(name, ".") {
		var key []byte
		for i := 0; i < len(part); i++ {
			switch c := part[i]; {
			case c == '-' && i+1 < len(part) && part[i+1] >= 'a' && part[i+1] <= 'z':
				key = append(key, part[i+1]-'a'+'A')
				i++
			case isWordByte(c) && c < 0x80 && c != '\\' && (i > 0 || c > '9' || c == '$'):
				key = append(key, c)
			}
		}
		if len(key) == 0 {
			return nil, false
		}
		path = append(path, string(key))
	}
	return path, true
}
