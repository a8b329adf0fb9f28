package resolve_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/internal/test/testtree"
)

const nodeResolve = `resolve(require('module').createRequire(dir + '/x.js').resolve(id))`

func TestWhichMapIsAsked(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		".":                   `{"name": "a/b", "exports": {"./own": "./own.js"}, "imports": {"#p": "p", "#hidden": "p/old.js"}}`,
		"node_modules/p":      `{"main": "old.js", "exports": {".": "./new.js", "./sub": "./new.js"}}`,
		"near/node_modules/p": `{}`,
	}, `own.js node_modules/p/old.js node_modules/p/new.js bare/node_modules/p/index.js near/node_modules/p/index.js file/node_modules/p.js`))
	rules := []rule{
		{"", "#p", "node_modules/p/new.js"},
		{"near", "#p", "node_modules/p/new.js"},
		{"", "#hidden", "!does not list it"},
		{"", "a/b/own", "own.js"},
		{"bare", "p", "bare/node_modules/p/index.js"},
		{"file", "p", "file/node_modules/p.js"},
		{"near", "p", "near/node_modules/p/index.js"},
		{"near", "p/sub", "node_modules/p/new.js"},
	}
	check(t, root, resolve.Options{}, rules)
	check(t, root, resolve.Options{ExportsFirst: true}, rules)
	checkOracle(t, root, nodeResolve, rules)
}

// mapMaker writes random maps as text, since a Go map cannot repeat a key.
type mapMaker struct{ *rand.Rand }

func (m mapMaker) pick(words string) string {
	list := strings.Split(words, "|")
	return list[m.IntN(len(list))]
}

func (m mapMaker) several(least int, item func() string) string {
	items := make([]string, least+m.IntN(4))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, ",")
}

func (m mapMaker) value(depth int) string {
	switch n := m.IntN(12); {
	case n < 2 && depth < 3:
		return "[" + m.several(0, func() string { return m.value(depth + 1) }) + "]"
	case n < 5 && depth < 3:
		return "{" + m.several(0, func() string {
			return strconv.Quote(m.pick("node|node|require|require|default|default|default|import|browser||./a|0|01|1.5|-1|4294967295")) + ":" + m.value(depth+1)
		}) + "}"
	case n == 5:
		return m.pick("null|null|false|1")
	case n == 6:
		return strconv.Quote(m.pick(`./a.js?v=1|./a.js#b|./d\a.js|./d//a.js|./%61.js|./d%2Fa.js|./d%5ca.js|./%.js|./a.js/|./a.js |./a|./d|./|./d/../a.js|./%2E/a.js|./NODE_modules/a.js|./a%2f../a.js`))
	case n == 7:
		return strconv.Quote(m.pick("dep|dep/sub|dep/*|dep/x:y|absent|../a.js|/a.js|file:///a.js|https://a.test/|.|.a||#a"))
	}
	return strconv.Quote(m.pick("./a.js|./b.js|./d/a.js|./*|./*.js|./d/*.js|./*/*.js|./*a.js"))
}

func (m mapMaker) entries(prefixes string) string {
	return "{" + m.several(2, func() string {
		return strconv.Quote(m.pick(prefixes)+m.pick("a|a|b|*|*|*.js|a*|d/*|d/|*/a|*/*|d/a")) + ":" + m.value(0)
	}) + "}"
}

func TestRandomMapsAgainstNode(t *testing.T) {
	m := mapMaker{rand.New(rand.NewPCG(1, 2))}
	tree := packages(map[string]string{"node_modules/dep": `{"exports": {".": "./a.js", "./sub": "./b.js", "./a": "./a.js", "./x:y": "./b.js"}}`},
		"node_modules/dep/a.js node_modules/dep/b.js")
	type question struct{ Specifier, From string }
	var questions []question
	for i := range 300 {
		name, exports := fmt.Sprint("p", i), m.entries("./")
		if i%4 == 0 {
			exports = m.value(0)
		}
		dir := "node_modules/" + name
		tree[dir+"/package.json"] = `{"exports":` + exports + `,"imports":` + m.entries("#") + "}"
		for file := range strings.FieldsSeq("a.js b.js d/a.js d/d.js") {
			tree[dir+"/"+file] = ""
		}
		questions = append(questions, question{name, dir})
		for subpath := range strings.FieldsSeq("a b d a.js ab d/ d/a d/a.js d//a d/../a * %61 a.js?v node_modules/a sub") {
			questions = append(questions, question{name + "/" + subpath, dir}, question{"#" + subpath, dir})
		}
	}
	text, _ := json.Marshal(questions)
	tree["questions.json"] = string(text)
	root := testtree.New(t, tree)
	answers := strings.Split(testjs.Node(t, `
		const root = process.argv[2]
		Error.stackTraceLimit = 0
		process.noDeprecation = true
		const ask = ({ Specifier, From }) => {
			try { return require('path').normalize(require('module').createRequire(root + '/' + From + '/x.js').resolve(Specifier)) } catch { return '' }
		}
		console.log(require(root + '/questions.json').map(ask).join('\n'))`, root), "\n")

	r := resolve.New(new(disk.View), resolve.Options{ExportsFirst: true, NoBrowserField: true})
	found := 0
	for i, q := range questions {
		file, err := r.Resolve(q.Specifier, filepath.Join(root, q.From))
		if file != answers[i] {
			t.Errorf("%q by %s\ngot %q, %v; Node gives %q", q.Specifier, tree[q.From+"/package.json"], file, err, answers[i])
		}
		if err == nil {
			found++
		}
	}
	t.Logf("%d of %d resolve", found, len(questions))
	if found < len(questions)/20 {
		t.Error("too few questions have an answer")
	}
}
