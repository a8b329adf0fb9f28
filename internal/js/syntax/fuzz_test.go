package syntax

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/testjs"
)

func FuzzParse(f *testing.F) {
	for i, c := range slices.Concat(scriptCases, moduleCases, scriptErrors, moduleErrors) {
		f.Add(strings.ReplaceAll(c.source, "§", ""), uint8(i))
	}
	f.Add("f({1:[function(){`${/}/}`/*}*/},{}]})", uint8(4))
	var reused Parser
	f.Fuzz(func(t *testing.T, source string, bits uint8) {
		checkAnyText(t, &reused, source, Options{Module: bits&1 != 0, Strict: bits&2 != 0, Skim: bits&4 != 0, ESModule: bits&8 != 0, Tokens: true})
	})
}

// FuzzParseModule spends all its time on ES modules, of which FuzzParse makes few that are valid.
func FuzzParseModule(f *testing.F) {
	for _, c := range slices.Concat(moduleCases, moduleErrors) {
		f.Add(strings.ReplaceAll(c.source, "§", ""))
	}
	f.Add("import d, * as n from 'a' with { type: 'json' }; export { d as 'x y', n }; export * as m from 'b'; export default async function* () {}")
	f.Add("for await (const { a = await import(import.meta.url) } of b) await using c = a; export class A extends (await B) { static #p }")
	var reused Parser
	f.Fuzz(func(t *testing.T, source string) {
		checkAnyText(t, &reused, source, Options{ESModule: true, Tokens: true})
	})
}

// checkAnyText checks that a text gives a sound tree or an error with a place, from a used parser as from a new one.
func checkAnyText(t *testing.T, reused *Parser, source string, o Options) {
	tree, err := reused.Parse(source, o)
	fresh, freshErr := new(Parser).Parse(source, o)
	if err != nil {
		e := err.(*Error)
		if e.Offset < 0 || e.Offset > len(source) || freshErr == nil || *e != *freshErr.(*Error) {
			t.Fatalf("%#v, and from a new parser %#v", err, freshErr)
		}
		return
	}
	if freshErr != nil || !slices.Equal(tree.Nodes, fresh.Nodes) || !slices.IsSorted(tree.Tokens) {
		t.Fatalf("a new parser gives another tree, or the tokens are out of order: %v", freshErr)
	}
	checkShape(t, tree)
	for r, n := range tree.Nodes {
		if n.Kind == Number && !(tree.NumberValue(Ref(r)) >= 0) {
			t.Fatalf("%s is %v", tree.Text(Ref(r)), tree.NumberValue(Ref(r)))
		}
		if n.Kind == String {
			parseLiteral(t, Quote(tree.StringValue(Ref(r))))
		}
	}
}

func BenchmarkParse(b *testing.B) {
	for _, file := range []string{"lodash/lodash.js", "react-dom/cjs/react-dom.development.js", "three/build/three.cjs", "three/build/three.min.js"} {
		data, err := os.ReadFile(filepath.Join(testjs.NodeModules(b), file))
		if err != nil {
			b.Fatal(err)
		}
		b.Run(filepath.Base(file), func(b *testing.B) {
			var p Parser
			source := string(data)
			b.SetBytes(int64(len(source)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := p.Parse(source, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
