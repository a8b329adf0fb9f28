package scope_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/scope"
)

// For each identifier that reads or writes, this prints its offset, what it does, and the offset of
// the first declaration of its variable, or -1.
const askESLintScope = `
const [file, sourceType] = process.argv.slice(2)
const tree = require('acorn').parse(require('fs').readFileSync(file, 'utf8'), { ecmaVersion: 'latest', sourceType, ranges: true })
const { scopes } = require('eslint-scope').analyze(tree, { ecmaVersion: 2022, sourceType, nodejsScope: sourceType === 'script', optimistic: true })
const lines = new Map()
for (const reference of scopes.flatMap(scope => scope.references)) {
  const definitions = reference.resolved?.defs ?? []
  const { start } = reference.identifier
  // The default of a parameter or a caught value is no write here.
  if (definitions.some(d => d.name.start === start && d.type !== 'Variable')) continue
  const first = definitions.length ? Math.min(...definitions.map(d => d.name.start)) : -1
  lines.set(start, [start, reference.isRead(), reference.isWrite(), first].join(' '))
}
console.log([...lines].sort((a, b) => a[0] - b[0]).map(entry => entry[1]).join('\n'))`

func TestAgreesWithESLintScope(t *testing.T) {
	for name, sourceType := range map[string]scope.SourceType{
		"lodash/lodash.js":                     scope.CommonJS,
		"lodash/lodash.min.js":                 scope.CommonJS,
		"eslint/lib/linter/linter.js":          scope.CommonJS,
		"eslint-scope/dist/eslint-scope.cjs":   scope.CommonJS,
		"acorn/dist/acorn.mjs":                 scope.ESModule,
		"three/src/renderers/WebGLRenderer.js": scope.ESModule,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(filepath.Join(testjs.NodeModules(t), name))
			if err != nil {
				t.Fatal(err)
			}
			// In ASCII, offsets in bytes and in UTF-16 units are the same.
			source := strings.Map(func(c rune) rune { return min(c, '~') }, string(text))
			file := filepath.Join(t.TempDir(), "source.js")
			if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
				t.Fatal(err)
			}
			mode := map[scope.SourceType]string{scope.CommonJS: "script", scope.ESModule: "module"}[sourceType]
			want := strings.Split(strings.TrimSpace(testjs.Node(t, askESLintScope, file, mode)), "\n")
			got := usesOf(resolve(t, source, sourceType))
			for i := range min(len(got), len(want)) {
				if got[i] != want[i] {
					t.Fatalf("got %s, want %s", got[i], want[i])
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("got %d references, want %d", len(got), len(want))
			}
		})
	}
}

func usesOf(p *scope.Program) (lines []string) {
	for _, r := range p.References {
		first := -1
		if r.Binding != nil && len(r.Binding.Declarations) > 0 {
			first = r.Binding.Declarations[0].Span.Start
		}
		if r.Reads || r.Writes {
			lines = append(lines, fmt.Sprint(r.Span.Start, r.Reads, r.Writes, first))
		}
	}
	return lines
}
