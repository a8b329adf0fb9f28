package rows

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/testjs"
)

// sortCases prints seeded random rows, with what the real deps-sort makes of them.
const sortCases = `
const depsSort = require('deps-sort'), JSONStream = require('JSONStream')
let seed = 1
const below = n => (seed = seed * 48271 % 2147483647) % n
const pick = list => list[below(list.length)]
const names = ['/a', '/a.js', '/a/b.js', '/az', '/au', '/B', '/\uffee', '/😀', '/\ud800', 'react', '10', '9', '', 'a"\n']
async function generate (round) {
  // The ids are strings, numbers or both. Rows that deps-sort cannot compare stay under 64: see sortByID.
  const style = round % 3, count = below(round % 20 || style === 2 ? 12 : 150)
  const ids = Array.from({ length: count }, (_, i) =>
    style === 0 || style === 2 && below(2) ? pick(names) + (below(2) ? below(40) : '') : count - 1 - i)
  const rows = ids.map(id => {
    const row = { id, source: pick(['a', 'b', '\u2028\x01\udc00é\\']), deps: {} }
    for (const key of ['./x', './y']) if (below(4)) row.deps[key] = below(5) ? pick(ids) : pick([false, null, 'gone', '/path'])
    if (!below(4)) row.extra = { b: [1.5, 1e21, null, true], 2: {}, 1: [] }
    if (!below(9) && (style === 0 || count < 64)) row.hash = pick(['x', 'y'])
    if (!below(9)) row.dedupeIndex = 77
    return row
  })
  const options = { index: !!below(3), dedupe: !!below(3), expose: {} }
  // A command line cannot hold a lone surrogate.
  for (const id of ids) if (!below(5) && String(id).isWellFormed()) options.expose[id] = pick([true, '/path'])
  const Expose = Object.entries(options.expose).map(([id, path]) => path === true ? id : id + '=' + path)
  const Input = JSON.stringify(rows, null, below(2)).replaceAll('1.5', '15.0e-1').replaceAll('"b":', '"\\u0062":')
  const sorter = depsSort(options), out = sorter.pipe(JSONStream.stringify())
  let Want = ''
  await new Promise(resolve => {
    out.on('data', text => { Want += text }).on('end', resolve)
    for (const row of JSON.parse(Input)) sorter.write(row)
    sorter.end()
  })
  return { Input, Want, Options: { Index: options.index, Dedupe: options.dedupe, Expose } }
}
(async () => {
  const cases = []
  for (let round = 0; round < 900; round++) cases.push(await generate(round))
  console.log(JSON.stringify(cases))
})()
`

func TestSortMatchesDepsSort(t *testing.T) {
	var cases []struct {
		Input, Want string
		Options     SortOptions
	}
	if err := json.Unmarshal([]byte(testjs.Node(t, sortCases)), &cases); err != nil || len(cases) < 500 {
		t.Fatalf("%d cases, %v", len(cases), err)
	}
	for _, c := range cases {
		if got, err := Sort("rows", []byte(c.Input), c.Options); err != nil || string(got) != c.Want {
			t.Fatalf("%+v on %s\ngives %s%v\nwant %s", c.Options, c.Input, got, err, c.Want)
		}
	}
}

func TestSortByDependencies(t *testing.T) {
	topo, levels := SortOptions{Topo: true}, SortOptions{Levels: true}
	const cycle = `{"id":"a","deps":{"x":"d","y":"c"}} {"id":"b","deps":{"x":"d"}} {"id":"c"} {"id":"d","deps":{"x":"b","y":false}}`
	for _, c := range []struct {
		input   string
		options SortOptions
		want    string
	}{
		{`[]`, levels, `[]`},
		{cycle, levels, `[["c","b","d"],["a"]]`},
		{cycle, topo, `[{"id":"c"},{"id":"b","deps":{"x":"d"}},{"id":"d","deps":{"x":"b","y":false}},{"id":"a","deps":{"x":"d","y":"c"}}]`},
		{`{"id":1,"deps":{"x":"0","y":9}} {"id":0}`, levels, `[[0],[1]]`},
		{`{"id":"/a","deps":{"./b":"/b"}} {"id":"bee","expose":"bee","file":"/b"}`, levels, `[["bee"],["/a"]]`},
		{`{"id":"a","deps":{"x":"b"}} {"id":"b"}`, SortOptions{Topo: true, Index: true}, `[{"id":"b","index":2,"indexDeps":{}},{"id":"a","deps":{"x":"b"},"index":1,"indexDeps":{"x":2}}]`},
		{`{"id":1} {"name":2}`, topo, `rows:1:10: row 2: there is no "id" that is a string or a number`},
		{`{"id":1,"deps":[2]}`, topo, `rows:1:1: row 1: "deps" must be an object, not an array`},
		{`{"id":1}`, SortOptions{Dedupe: true}, `rows:1:1: row 1: there is no "source" that is a string`},
	} {
		out, err := Sort("rows", []byte(c.input), c.options)
		got := strings.ReplaceAll(string(out), "\n", "")
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%+v on %s\ngives %s\nwant  %s", c.options, c.input, got, c.want)
		}
	}
}
