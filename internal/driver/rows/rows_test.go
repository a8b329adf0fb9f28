package rows

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testjs"
)

type deps = map[string]string

var readCases = []struct {
	input string
	want  []flat.Row
}{
	{`[]`, nil},
	{`[{"id":0,"source":""}]`, []flat.Row{{ID: "0"}}},
	{"{\"id\":1,\"source\":\"a\"}\r\n\r\n{\"id\":\"b\",\"source\":\"b\"}\r\n", []flat.Row{{ID: "1", Source: "a"}, {ID: "b", Source: "b"}}},
	{"{\"id\":1,\"source\":\"\"}{\"id\":2,\"source\":\"\"}\uFEFF[{\"id\":3,\"source\":\"\"}]", []flat.Row{{ID: "1"}, {ID: "2"}, {ID: "3"}}},
	{`{"id":1.0e1,"source":"","deps":{"a":-0,"b":1.50}}`, []flat.Row{{ID: "10", Deps: deps{"a": "0", "b": "1.5"}}}},
	{`{"id":1,"source":"","deps":{"a":null,"b":false,"c":0,"d\u002f":"C:\\d"}}`, []flat.Row{{ID: "1", Deps: deps{"a": "", "b": "", "c": "0", "d/": `C:\d`}}}},
	{`{"id":1,"source":"","deps":null,"entry":null,"order":null,"expose":false,"file":null}`, []flat.Row{{ID: "1"}}},
	{`{"id":1,"source":"","entry":true,"order":0,"nomap":1,"sourceFile":"s"}`, []flat.Row{{ID: "1", Entry: true, Order: new(0), NoMap: true, SourceFile: "s"}}},
	{`{"id":1,"source":"","imports":{"a":2,"b":false},"type":"module","pure":true}`, []flat.Row{{ID: "1", Imports: deps{"a": "2", "b": ""}, Type: flat.ESModule, Pure: true}}},
	{`{"id":1,"source":"","type":"commonjs"}{"id":2,"source":"","type":"text/css"}`, []flat.Row{{ID: "1", Type: flat.CommonJS}, {ID: "2"}}},
	{`{"expose":true,"id":7,"source":""}`, []flat.Row{{ID: "7", Expose: "7"}}},
	{`{"expose":"name","file":"f.js","source":""}`, []flat.Row{{ID: "f.js", File: "f.js", Expose: "name"}}},
	{`{"id":1,"x":{"id":2,"y":[1,"]",{"source":3}]},"source":"old","\u0073ource":"new"}`, []flat.Row{{ID: "1", Source: "new"}}},
	{`{"id":1,"source":"\"\\n\\\n\/\b\f\r\t\u0000\u00e9\\"}`, []flat.Row{{ID: "1", Source: "\"\\n\\\n/\b\f\r\t\x00é\\"}}},
	{`{"id":1,"source":"\ud83d\uDE00 \ud800 \udc00\ud800\u0041\ud800"}`, []flat.Row{{ID: "1", Source: "😀 \xed\xa0\x80 \xed\xb0\x80\xed\xa0\x80A\xed\xa0\x80"}}},
	{`{"id":1,"source":"\ufeff#!/bin/sh"}`, []flat.Row{{ID: "1", Source: "#!/bin/sh"}}},
	{`{"id":1,"file":"a.json","source":"[\"\u2028\"]"}`, []flat.Row{{ID: "1", File: "a.json", Source: `module.exports=["\u2028"]`}}},
	{`{"id":1,"file":"a.json","source":"module.exports=1"}`, []flat.Row{{ID: "1", File: "a.json", Source: "module.exports=1"}}},
	{`{"id":1,"file":"a.js","source":"[1]"}`, []flat.Row{{ID: "1", File: "a.js", Source: "[1]"}}},
}

func TestRead(t *testing.T) {
	for _, c := range readCases {
		got, err := Read("rows", []byte(c.input))
		if err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s\ngives %+v, %v\nwant  %+v", c.input, got, err, c.want)
		}
		if again, err := Read("rows", Marshal(c.want)); err != nil || !reflect.DeepEqual(again, c.want) {
			t.Errorf("%s reads back as %+v, %v", Marshal(c.want), again, err)
		}
	}
}

var errorCases = []struct{ input, want string }{
	{"[\n", `1:2: row 1: the JSON is cut short: expected a value`},
	{`[{"id":1,"source":"ab`, `1:22: row 1 (id "1"): the JSON is cut short: expected the end of a string`},
	{`[{"id":1,"source":"\u00`, `1:24: row 1 (id "1"): the JSON is cut short: expected four hexadecimal digits after \u`},
	{`[{"id":1,"source":""}`, `1:22: the JSON is cut short: expected ',' or ']'`},
	{`[{"id":1,"source":""},]`, `1:23: row 2: invalid JSON: expected a value but found ']'`},
	{`{"id":1,"source":""} done`, `1:22: invalid JSON: expected a row or the end of the input but found 'd'`},
	{"{\"id\":1,\"source\":\"\\n\\n\"}\n{\"id\":\"😀\" \"source\":\"\"}", `2:12: row 2 (id "😀"): invalid JSON: expected ',' or '}' but found '"'`},
	{"{\"source\":\"a\nb\"}", `1:13: row 1: invalid JSON: the line ends inside a string; it was cut short or wrapped`},
	{"{\"source\":\"a\tb\"}", `1:13: row 1: invalid JSON: the control character U+0009 must be escaped in a string`},
	{`{"source":"\x41"}`, `1:13: row 1: invalid JSON: expected one of "\/bfnrtu after a backslash but found 'x'`},
	{`{"source":"\u12g4"}`, `1:16: row 1: invalid JSON: expected four hexadecimal digits after \u but found 'g'`},
	{`{id:1}`, `1:2: row 1: invalid JSON: expected a key in double quotes but found 'i'`},
	{`{"id" 1}`, `1:7: row 1: invalid JSON: expected ':' but found '1'`},
	{`{"x":nul}`, `1:9: row 1: invalid JSON: expected null but found '}'`},
	{`{"x":1.}`, `1:8: row 1: invalid JSON: expected a digit but found '}'`},
	{`["a.js"]`, `1:2: row 1: a row must be an object with "id" and "source", not a string`},
	{`{"name":"pkg"}`, `1:1: row 1: there is no "id"; rows are what "browserify --deps" prints`},
	{`{"id":1}`, `1:1: row 1 (id "1"): there is no "source"`},
	{`{"id":[1]}`, `1:7: row 1: "id" must be a string or a number, not an array`},
	{`{"source":null}`, `1:11: row 1: "source" must be a string, not null`},
	{`{"deps":["a"]}`, `1:9: row 1: "deps" must be an object, not an array`},
	{`{"deps":{"a":true}}`, `1:14: row 1: the dependency "a" must be an id, false or null, not true`},
	{`{"entry":"no"}`, `1:10: row 1: "entry" must be true or false, not a string`},
	{`{"order": 1.5}`, `1:11: row 1: "order" must be a whole number from 0 up, not "1.5"`},
	{`{"x":` + strings.Repeat("[", 2*MaxDepth), `1:1005: row 1: the JSON is nested more than 1000 levels deep`},
}

func TestErrors(t *testing.T) {
	for _, c := range errorCases {
		_, err := Read("rows", []byte(c.input))
		if _, ok := errors.AsType[*flat.Error](err); !ok || err.Error() != "rows:"+c.want {
			t.Errorf("%.80s\ngives %v\nwant  rows:%s", c.input, err, c.want)
		}
	}
}

func TestEveryTruncationFails(t *testing.T) {
	const input = `[{"id":-1.5e+3,"source":"a\n\u00e9","deps":{"a":false,"b":null},"entry":true}]`
	for n := 1; n < len(input); n++ {
		if _, err := Read("rows", []byte(input[:n])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%s gives %v", input[:n], err)
		}
	}
}

func TestExternalInExposedPackageStaysExternal(t *testing.T) {
	got, err := Read("rows", []byte(`{"id":"/app/a.js","source":"","deps":{"foo/x":"/node_modules/foo/x.js"}}
		{"id":"foo","expose":"foo","file":"foo","source":""}`))
	if err != nil || got[0].Deps["foo/x"] != "/node_modules/foo/x.js" {
		t.Errorf("got %+v, %v", got, err)
	}
}

// The rows of "browserify --deps", once read, must make the bundle that browserify makes.
func TestRowsFromBrowserifyDeps(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"app.js":                       `console.log(require('./data.json'), require('./b'), require('bee'), require('foo'), require('foo/index'), require('@s/bar/inner'), require('qux'))`,
		"data.json":                    `{"a": [1]}`,
		"b.js":                         `module.exports = 'b'`,
		"node_modules/foo/index.js":    `module.exports = 'foo'`,
		"node_modules/qux/index.js":    `module.exports = 'qux'`,
		"node_modules/@s/bar/index.js": `module.exports = 'bar'`,
		"node_modules/@s/bar/inner.js": `module.exports = require('./index') + '!'`,
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	run := func(stdin []byte, args ...string) []byte {
		cmd := testjs.NodeCommand(t, args...)
		cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(stdin), t.Output()
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("node %v: %v", args, err)
		}
		return out
	}
	modules := testjs.NodeModules(t)
	browserify := []string{filepath.Join(modules, "browserify/bin/cmd.js"), "app.js", "-r", "./b.js:bee", "-r", "foo", "-r", "@s/bar", "-r", "qux:other"}
	rows, err := Read("rows", run(nil, append(browserify, "--deps")...))
	if err != nil {
		t.Fatal(err)
	}
	const want = "{ a: [ 1 ] } b b foo foo bar! qux\n"
	if got := run(run(nil, browserify...)); string(got) != want {
		t.Errorf("browserify's bundle prints %q", got)
	}
	if got := run(run(Marshal(rows), filepath.Join(modules, "browser-pack/bin/cmd.js"))); string(got) != want {
		t.Errorf("the rows' bundle prints %q, want %q", got, want)
	}
}

// manyRows returns about 4 kB of JSON a row, with escapes as dense as in published packages.
func manyRows(count int) []flat.Row {
	const lines = "function parse(text, options) {\n  // Returns the tokens of a text, or null.\n  if (typeof text !== \"string\") return null;\n  return text.split(/\\s+/).map(options.each);\n}\n"
	rows := make([]flat.Row, count)
	for i := range rows {
		id := fmt.Sprint(i)
		rows[i] = flat.Row{ID: id, File: "/app/" + id + ".js", Source: id + strings.Repeat(lines, 1+i%44), Deps: deps{"./a": "1", "./b": "2", "./c": "3"}}
	}
	return rows
}

func TestReadInParallel(t *testing.T) {
	want := manyRows(300)
	if got, err := Read("rows", Marshal(want)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the rows do not read back: %v", err)
	}
}

func BenchmarkRead(b *testing.B) {
	input := Marshal(manyRows(2500))
	scratch := make([]byte, len(input))
	b.SetBytes(int64(len(input)))
	b.ReportAllocs()
	for b.Loop() {
		b.StopTimer()
		copy(scratch, input)
		b.StartTimer()
		if _, err := Read("rows", scratch); err != nil {
			b.Fatal(err)
		}
	}
}
