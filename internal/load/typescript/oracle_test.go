package typescript

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/test/testjs"
)

var corpus = flag.String("corpus", "", "a folder of TypeScript and JSX files to compare with tsc, instead of the locked packages")

// configs are taken in turn.
var configs = []string{
	`{"target": "esnext", "jsx": "react-jsx", "useDefineForClassFields": true}`,
	`{"target": "esnext", "jsx": "react", "useDefineForClassFields": false}`,
	`{"target": "esnext", "jsx": "react-jsx", "useDefineForClassFields": true, "verbatimModuleSyntax": true}`,
}

// comparison collects compiled files for testdata/oracle.js.
type comparison struct {
	lines bytes.Buffer
	count int
}

func (c *comparison) add(name, source, config string) {
	result, err := Compile(name, source, Options{Tsconfig: `{"compilerOptions":` + config + `}`})
	// There tsc inlines no enum, or has other statements for a computed key or for CommonJS. Programs that run test those.
	isWrittenOtherwise := strings.Contains(source, "enum ") && config == configs[2] || err == nil && strings.Contains(result.Code, "static { _key")
	if isWrittenOtherwise && config != configs[0] {
		c.add(name, source, configs[0])
		return
	}
	if err == nil && result.IsCommonJS {
		return
	}
	subject := map[string]any{"name": name, "source": source, "compilerOptions": json.RawMessage(config)}
	if err != nil {
		subject["error"] = fmt.Sprintf("%v at %d", err, err.(*syntax.Error).Offset)
	} else {
		subject["code"] = result.Code
	}
	_ = json.NewEncoder(&c.lines).Encode(subject)
	c.count++
}

func (c *comparison) run(t *testing.T) {
	list := filepath.Join(t.TempDir(), "files.jsonl")
	if err := os.WriteFile(list, c.lines.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := testjs.NodeCommand(t, filepath.Join("testdata", "oracle.js"), list).CombinedOutput()
	if err != nil || string(out) != fmt.Sprintf("compared %d\n", c.count) {
		t.Errorf("%v\n%s", err, out)
	}
}

// program is a part of testdata/syntax.txt.
type program struct{ name, text string }

func programs(t testing.TB) (list []program) {
	data, err := os.ReadFile(filepath.Join("testdata", "syntax.txt"))
	if err != nil {
		t.Fatal(err)
	}
	for i, part := range strings.Split(string(data), "\n--- ")[1:] {
		extension, text, _ := strings.Cut(part, "\n")
		list = append(list, program{fmt.Sprintf("program%d.%s", i+1, extension), text})
	}
	return list
}

func TestSyntaxCompilesAsWithTypeScript(t *testing.T) {
	var c comparison
	for _, p := range programs(t) {
		if _, err := Compile(p.name, p.text, Options{}); err != nil {
			t.Errorf("%s: %v at %.40q", p.name, err, p.text[err.(*syntax.Error).Offset:])
		}
		for _, config := range configs {
			c.add(p.name, p.text, config)
		}
		c.add(p.name, strings.ReplaceAll(p.text, "\n", "\r\n"), configs[0])
	}
	c.run(t)
}

// eachSource visits the TypeScript and JSX files below a folder.
func eachSource(t *testing.T, dir string, visit func(path, text string)) {
	err := filepath.WalkDir(dir+"/", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || !sourcekind.HasTypes(path) && !sourcekind.HasJSX(path) {
			return err
		}
		data, err := os.ReadFile(path)
		visit(path, string(textfile.DecodeBytes(data)))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestPackagesCompileAsWithTypeScript(t *testing.T) {
	installed := testjs.NodeModules(t)
	dirs := []string{filepath.Join(installed, "rxjs", "src"), filepath.Join(installed, "@types", "node"),
		filepath.Join(installed, "typescript", "lib"), filepath.Join(testjs.Root(t), "bench", "packages", "node_modules", "zod", "src", "v4", "core")}
	if *corpus != "" {
		dirs = []string{*corpus}
	}
	var c comparison
	declarations, generated := 0, 0
	for _, dir := range dirs {
		eachSource(t, dir, func(path, text string) {
			f, _ := borrowReader().read(path, text, syntax.Dialect{Types: true, JSX: sourcekind.HasJSX(path)}, Options{})
			if isDeclaration := resolve.IsDeclaration(path); !isDeclaration && (f == nil || !f.needsGeneratedCode()) {
				c.add(path, text, configs[c.count%len(configs)])
				return
			}
			// tsc emits nothing for the one, and other code than esbuild for the other.
			result, err := Compile(path, text, Options{Tsconfig: `{"compilerOptions": {"experimentalDecorators": true}}`})
			switch {
			case err != nil:
				t.Errorf("%s: %v at %d", path, err, err.(*syntax.Error).Offset)
			case !resolve.IsDeclaration(path):
				generated++
			case hasStatements(result.Code):
				t.Errorf("%s leaves code: %.200s", path, result.Code)
			default:
				declarations++
			}
		})
	}
	if c.run(t); c.count < 250 {
		t.Errorf("only %d files were found", c.count)
	}
	t.Logf("%d files compared, %d declaration files erased, %d files left to esbuild", c.count, declarations, generated)
}

func hasStatements(code string) bool {
	tree, err := new(syntax.Parser).Parse(strings.TrimSuffix(code, "export {};\n"), syntax.Options{})
	if err != nil {
		return true
	}
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		if kind := tree.At(r).Kind; kind != syntax.Empty && kind != syntax.Directive {
			return true
		}
	}
	return false
}
