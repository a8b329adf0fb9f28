package deps

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/internal/test/testtree"
)

// codeOf builds once more, and returns the bundle.
func codeOf(t *testing.T, b *Builder) string {
	t.Helper()
	result, err := build(t, b)
	if err != nil {
		t.Fatal(err)
	}
	return string(result.Code)
}

func TestWhatAModeDefines(t *testing.T) {
	t.Setenv("VITE_SHELL", "s")
	root := testtree.New(t, files{
		"app.js": `import build from 'p'
			const { MODE, DEV, PROD, SSR, BASE_URL, VITE_A, VITE_SHELL, SECRET } = import.meta.env
			console.log([process.env.NODE_ENV, build, MODE, DEV, PROD, SSR, BASE_URL, VITE_A, import.meta.env.VITE_A, VITE_SHELL, SECRET,
				import.meta.env['VITE_B.C'], import.meta.env.hasOwnProperty('MODE'), import.meta.hot?.accept()].join())`,
		".env": "VITE_A='</script>\"'\nVITE_B.C=b\nSECRET=hidden", ".env.beta": "VITE_A=beta",
		"node_modules/p/package.json": `{"exports": {"module": {"development": "./d.js", "production": "./p.js"}}}`,
		"node_modules/p/d.js":         "export default 'd'", "node_modules/p/p.js": "export default 'p'",
	})
	for _, c := range []struct {
		mode    string
		defines map[string]string
		want    string
	}{
		{"beta", nil, "production,p,beta,false,true,false,/,beta,beta,s,,b,true,"},
		{"development", nil, `development,d,development,true,false,false,/,</script>",</script>",s,,b,true,`},
		{"beta", map[string]string{nodeEnvKey: `"test"`, "import.meta.env.VITE_A": "1"}, "test,d,beta,true,false,false,/,1,1,s,,b,true,"},
		{"beta", map[string]string{nodeEnvKey: `'test'`, "import.meta.env.VITE_A": `'a'`}, "test,d,beta,true,false,false,/,a,a,s,,b,true,"},
		{"beta", map[string]string{metaEnvKey: `{"VITE_A":2}`}, "production,p,,,,,,2,2,,,,false,"},
	} {
		code := codeOf(t, builderIn(t, root, Options{Mode: c.mode}, flat.Options{Define: c.defines}))
		if got := strings.TrimSpace(testjs.Node(t, code)); got != c.want || strings.Contains(code, "hidden") {
			t.Errorf("%v logs %s:\n%s", c, got, code)
		}
	}
}

func TestKeyOfTheEnvironmentFoldsAlone(t *testing.T) {
	root := testtree.New(t, files{
		"app.js": "if (import.meta.env.VITE_UNSET || import.meta.env?.DEV) import('./gone.js'); console.log(import.meta.env.APP_A)",
		".env":   "APP_A=1\nAPP_B=unread",
	})
	code := codeOf(t, builderIn(t, root, Options{Mode: production, EnvPrefixes: []string{"APP_"}}, flat.Options{}))
	if strings.Contains(code, "unread") || strings.Contains(code, "gone") || !strings.Contains(code, `log("1")`) {
		t.Errorf("got\n%s", code)
	}
}

func TestModeFollowsItsFiles(t *testing.T) {
	root := testtree.New(t, files{
		"app.js": "import { a } from './a.js'; if (import.meta.env.VITE_A === 'two') require('./b.js'); console.log(a ? a : 'none')",
		"a.js":   "export const a = import.meta.env.VITE_A", "b.js": "console.log('b')",
	})
	b := builderIn(t, root, Options{Mode: production}, flat.Options{})
	codeOf(t, b)
	for _, c := range []struct{ file, text, want string }{
		{".env", "VITE_A=one", "one"},
		{".env", "VITE_A=", "none"},
		{".env.production.local", "VITE_A=two", "b\ntwo"},
		{".env", "broken", ""},
		{".env", "VITE_A=three", "b\ntwo"},
		{".env.production.local", "", "three"},
	} {
		if c.text != "" {
			testtree.Write(t, root, files{c.file: c.text})
		} else if err := os.Remove(filepath.Join(root, c.file)); err != nil {
			t.Fatal(err)
		}
		if !b.Stale() {
			t.Fatalf("%v goes unnoticed", c)
		}
		if c.want == "" {
			if _, err := build(t, b); err == nil || !strings.HasPrefix(err.Error(), ".env:1:") {
				t.Errorf("the error is %v", err)
			}
		} else if got := strings.TrimSpace(testjs.Node(t, codeOf(t, b))); got != c.want {
			t.Errorf("%v logs %q", c, got)
		}
	}
	if !b.HasRead(filepath.Join(root, ".env")) || b.publicEnv()["VITE_A"] != "three" {
		t.Errorf(".env is not known as an input, or the variables are %v", b.publicEnv())
	}
}

func TestPageHasAModeAndItsOwnFiles(t *testing.T) {
	root := testtree.New(t, files{
		"site/index.html": "<title>%VITE_A% %MODE% %PROD% %BASE_URL% %SECRET%</title><script type=module>f()</script>",
		"site/.env":       "VITE_A=a\nSECRET=hidden", ".env": "VITE_A=outside",
	})
	result, err := build(t, builderIn(t, root, Options{Entries: []string{"site/index.html"}}, flat.Options{Folder: &flat.FolderOptions{PublicPath: "/shop"}}))
	if err != nil {
		t.Fatal(err)
	}
	page := result.Outputs[slices.IndexFunc(result.Outputs, func(o flat.Output) bool { return o.Path == "index.html" })]
	if !strings.Contains(string(page.Code), "<title>a production true /shop/ %SECRET%</title>") {
		t.Errorf("got %s", page.Code)
	}
}

func TestMalformedModes(t *testing.T) {
	for _, options := range []Options{
		{Mode: "local"}, {Mode: "../a"}, {Mode: production, EnvPrefixes: []string{"A", ""}}, {EnvPrefixes: []string{"A"}},
	} {
		_, err := New(options, flat.Options{})
		if _, ok := errors.AsType[*flat.OptionError](err); !ok {
			t.Errorf("%+v gives %v", options, err)
		}
	}
}

func TestReadOfTheEnvironmentWithoutAMode(t *testing.T) {
	for app, warns := range map[string]bool{
		"f(@.A ?? 1)":                          true,
		"f(@[key])":                            true,
		"const { A } = @":                      true,
		"f(@?.A); f(@.B)":                      true,
		"if (@.MODE) f(@.A)":                   true,
		"try { f() } catch { f(@.A) }":         true,
		"f(@.MODE, @?.A, @)":                   false,
		"f(@ ? @.A : 1)":                       false,
		"if (typeof @ === 'object') f(@.A)":    false,
		"f(() => { if (!@) return; f(@.A) })":  false,
		"if (@?.DEV) f(@.A)":                   false,
		"if ('env' in import.meta) f(@.A)":     false,
		"@ ??= {}; f(@.A)":                     false,
		"try { f(@.A) } catch {}":              false,
		"if (@.MODE === 'development') f(@.A)": false,
	} {
		root := testtree.New(t, files{"app.js": strings.ReplaceAll(app, "@", metaEnvKey)})
		got, failed := messagesOf(t, builderIn(t, root, Options{}, flat.Options{Define: map[string]string{metaEnvKey + ".MODE": `"a"`}}))
		if failed || strings.Contains(got, "--mode") != warns {
			t.Errorf("%s gives %q", app, got)
		}
	}
}
