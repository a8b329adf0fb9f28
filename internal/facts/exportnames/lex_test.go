package exportnames_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/exportnames"
	"github.com/packflat/packflat/internal/test/testjs"
)

// namesInNode imports each text as CommonJS, beside an other.cjs that exports "passedOn".
const namesInNode = `
const fs = require('fs'), path = require('path'), { pathToFileURL } = require('url')
const dir = process.argv[2]
fs.writeFileSync(path.join(dir, 'other.cjs'), 'exports.passedOn = 1')
Object.assign(globalThis, { a: {}, b: {}, __exportStar () {}, tslib: { __exportStar () {} } })
Promise.all(JSON.parse(process.argv[3]).map((text, i) => {
  fs.writeFileSync(path.join(dir, i + '.cjs'), text)
  return import(pathToFileURL(path.join(dir, i + '.cjs')))
})).then(all => all.forEach(names => console.log(Object.keys(names).filter(name => !/^default$|^module\./.test(name)).join(' ') + ';')))`

func TestLexAgreesWithNode(t *testing.T) {
	texts := []string{
		"exports.a = exports['b-c'] = module.exports /* c */ . é = 1; exports.d; exports[a] = 1",
		"module.exports = { a, 'c': b, ...a, ...require('./other.cjs'), d: a.e, f: a }",
		"0 && (module.exports = { a, b })",
		"module.exports = { get a () {} }",
		"module.exports = require('./other.cjs')",
		"tslib.__exportStar(require('./other.cjs'), exports)",
		`Object.defineProperty(exports, 'a', { value: 1 }); Object.defineProperty(module.exports, "b", { enumerable: true, get: function () { return a.b; } })`,
		"Object.defineProperty(exports, 'a', { get () { return a['b'] }, }); Object.defineProperty(exports, 'b', { get () { return String(a) } })",
		`var _other = require('./other.cjs');
		Object.keys(_other).forEach(function (key) { if (key === 'default' || key === '__esModule') return; exports[key] = _other[key]; });`,
		"var other = require('./other.cjs'); for (const key of ['a']) exports[key] = other",
	}
	list, err := json.Marshal(texts)
	if err != nil {
		t.Fatal(err)
	}
	wants := strings.Split(testjs.Node(t, namesInNode, t.TempDir(), string(list)), ";")
	for i, text := range texts {
		lexed := exportnames.Lex(text)
		names := slices.Concat(lexed.Assigned, lexed.Defined)
		if slices.Contains(slices.Concat(lexed.Replacements, lexed.Copied), "./other.cjs") {
			names = append(names, "passedOn")
		}
		slices.Sort(names)
		if got, want := strings.Join(names, " "), strings.TrimSpace(wants[i]); got != want {
			t.Errorf("%s\nhas %q, but in Node.js %q", text, got, want)
		}
	}
}
