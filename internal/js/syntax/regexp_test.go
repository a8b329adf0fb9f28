package syntax

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/testjs"
)

// Each family is a shape and the pieces that fill it. Few pieces make for many meetings between them.
var regExpFamilies = []struct{ shape, pieces string }{
	{"%", `a . ^ $ | ( ) (a) (?: (?= (?! (?<= (?<! (?=a) (?<=a) * + ? { } ] {1} {2,} {1,2} {2,1} {,1} {9999999999,8888888888} , 1 \b \B \1 \2 \0 😀`},
	{"%", `a 0 9 { } {2} * \c \cA \x \x4 \x41 \u \u004 \u0041 \u{41} \u{110000} \k \p \p{L} \P{Lu} \- \/ \_ \a \8 \00 \é \😀 \d \n \$ ( )`},
	{"%", `(?<a>) (?<a>) (?<b>) (?<a> (?: ( ) ) ) | | | \k<a> \k<b> \k [\k] \2`},
	{"(?<%>)", `a $ _ 1 é 𝒜 😀 - > \u0061 \u{61} \u{31} \u200d \ud835 \udc9c \u{d835} \u{1d49c} \u003e \x61`},
	{"(?%a)", `i m s - : : g u ) < =`},
	{"[%]", `a z A - - - ^ [ ] \] \- \b \B \d \w \p{L} \c \cA \c1 \c_ \0 \7 \08 \377 \400 \9 \x41 \x \u0041 \u{41} \k \n \t`},
	{"[%]", `- - - a é \é 😀 😂 \😀 \ud83d \ude00 \ud83d\ude00 \u{1f601} \u{d83d} \uffff`},
	{"[%]", `a z - -- && & ^ [ ] [a] [^ [a-z] \d \q{a} \q{ab} \q{} \q{a|b} \q{ } | \q \p{RGI_Emoji} \P{RGI_Emoji} ! !! \! \& ( \( \b \_ \/`},
	{"[^%]", `-- && && a [ ] \q{a} \q{ab} \q{😀} [\q{ab}] \p{Basic_Emoji} \p{L}`},
	{`\p{%}`, `L Lu l Any = = gc sc scx Script General_Category Script_Extensions gc=Lu sc=Greek scx=Latn Alpha RGI_Emoji _ }`},
}

func regExpSamples() (literals []string) {
	add := func(pattern string) {
		for _, flags := range []string{"", "u", "v"} {
			literals = append(literals, "/"+pattern+"/"+flags)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, family := range regExpFamilies {
		pieces := strings.Fields(family.pieces)
		for range 3000 {
			var filling string
			for range 1 + random.IntN(6) {
				filling += pieces[random.IntN(len(pieces))]
			}
			add(strings.Replace(family.shape, "%", filling, 1))
		}
	}
	for name := range strings.FieldsSeq(generalCategories + binaryProperties + stringProperties + "Greek Hyphen Other_Math Composition_Exclusion") {
		add(`\p{` + name + `}`)
		add(`\P{gc=` + name + `}`)
	}
	slices.Sort(literals)
	return slices.DeleteFunc(slices.Compact(literals), func(literal string) bool {
		// Some are a comment, or more than one token.
		return literal[1] == '*' || regExpEnd(literal, 0) != strings.LastIndexByte(literal, '/')+1
	})
}

// The oracle is Deno, whose V8 is newer than that of Node.js and knows modifiers and shared group names.
func TestRegExpsAgainstV8(t *testing.T) {
	literals := regExpSamples()
	list, _ := json.Marshal(literals)
	script := filepath.Join(t.TempDir(), "oracle.js")
	source := `const accepts = text => { try { RegExp(.../^.(.*)\/(\w*)$/s.exec(text).slice(1)); return 'y' } catch { return 'n' } }
		console.log(` + string(list) + `.map(accepts).join(''))`
	if err := os.WriteFile(script, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	deno := testjs.NodeCommand(t, filepath.Join(testjs.NodeModules(t), "deno", "bin.cjs"), "run", "--no-remote", "--no-npm", "--no-config", script)
	deno.Env = append(deno.Env, "DENO_DIR="+t.TempDir(), "DENO_NO_UPDATE_CHECK=1")
	verdicts, err := deno.Output()
	if err != nil || len(verdicts) < len(literals) {
		t.Fatalf("deno: %v, with %d answers for %d", err, len(verdicts), len(literals))
	}
	var p Parser
	accepted, wrong := 0, 0
	for i, literal := range literals {
		_, err := p.Parse(literal, Options{})
		if err == nil {
			accepted++
		}
		unknownScript := err == nil && (strings.Contains(literal, "{sc") || strings.Contains(literal, "{Script"))
		if (err == nil) != (verdicts[i] == 'y') && !unknownScript {
			t.Errorf("%s: V8 says %c, and the parser %v", literal, verdicts[i], err)
			if wrong++; wrong == 30 {
				t.FailNow()
			}
		}
	}
	t.Logf("%d of %d are valid", accepted, len(literals))
	if accepted < len(literals)/10 {
		t.Error("too few samples are valid")
	}
}
