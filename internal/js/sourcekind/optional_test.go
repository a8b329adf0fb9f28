package sourcekind_test

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/analysis"
)

func TestOptionalGlobals(t *testing.T) {
	defines, err := analysis.ParseDefines(map[string]string{"process.env.MODE": `"production"`})
	if err != nil {
		t.Fatal(err)
	}
	const test = "; f(typeof process)"
	for want, sources := range map[string][]string{
		"process": {
			"f(typeof (process))",
			"if (typeof process !== 'undefined') process.a",
			"if (typeof process == 'undefined') f(); else process.a",
			"f(typeof process < 'u' && process.a, typeof process > 'u' || process.a, 'object' === typeof process ? process.a : 0)",
			"if (a && typeof process === 'object' && b) f(() => process.a)",
			"function g () { if (typeof process !== 'object' || a) { f(); return } return process.a } f(g)",
			"for (;;) { if (typeof process === 'undefined') break; process.a }",
			"const has = typeof process !== 'undefined' && !!process.a; f(() => has ? process.b : 0)",
			"var has = false; if (typeof process === 'object') has = true; if (has) process.a",
			"let has; try { has = typeof process === 'object' } catch (e) { f(e) } if (has) process.a",
			"exports.has = typeof process === 'object'; if (exports.has) process.a",
			"const host = { has: typeof process === 'object' }; host.has && process.a",
			"function has () { return typeof process === 'object' } if (has()) process.a",
			"function has () { if (typeof process === 'object') return true; return false } f(() => { if (!has()) return; process.a })",
			"(function (has) { if (has) process.a })(typeof process === 'object')",
			"if (toString.call(typeof process !== 'undefined' ? process : 0) === '[object process]') process.a",
			"if ((typeof process === 'undefined' ? 'undefined' : _typeof(process)) === 'object') process.a",
			"switch (typeof process) { case 'object': process.a }",
			"function a () { b() } var b = () => process.a; class C { m () { process.a } } if (typeof process === 'object') f(a, C)",
			"try { process.a } catch (e) {}" + test,
			"if (typeof process === 'undefined') window.process = { env: {} }; process.env.A",
			"if (process.env.MODE !== 'production') process.a" + test,
			"f(process => process.a)" + test,
			"f(typeof process, typeof Buffer, Buffer.a)",
		},
		"": {
			"if (process.env.NODE_ENV !== 'production') f()" + test,
			"f(typeof process.a)" + test,
			"f(() => process.a)" + test,
			"f({ process })" + test,
			"window.process = process" + test,
			"if (typeof process === 'object') f(); process.a",
			"if (typeof process === 'object') f(); else process.a",
			"if (typeof process === 'object' || a) process.a",
			"if (process.a && typeof process === 'object') f()",
			"f(() => { if (typeof process === 'object' && process.a) return; process.b })",
			"f(() => { if (a) return; process.b })" + test,
			"const has = typeof process === 'object'; if (!has) process.a",
			"function has () { return typeof process === 'object' } if (has()) f(); else process.a",
			"function has () { if (typeof process !== 'object') return false; return process.a } f(() => { if (has()) return; process.b })",
			"function start () { if (typeof process === 'object') { process.a } return true } if (start()) process.b",
			"function a () { process.a } if (typeof process === 'object') a(); f(a)",
			"f(a); if (typeof process !== 'object') return; function a () { process.a }",
			"{ function a () { process.a } } a()" + test,
			"var a = { b: process.a }" + test,
			"var { a = process.a } = b" + test,
			"export function a () { process.a }" + test,
			"export const a = { b () { process.a } }" + test,
			"export default class { a () { process.a } }" + test,
			"function a () { process.a } export { a }" + test,
			"try { f(() => process.a) } catch {}" + test,
			"try { process.a } catch (e) { f(e) }" + test,
			"try { process.a } finally {}" + test,
			"if (process.env.MODE === 'production') process.a" + test,
			"var a = b, b = a; function c () { return c() } if (a || c()) process.a" + test,
			"f(typeof Buffer, Buffer.from(a))",
			"f(typeof setImmediate, typeof clearImmediate, setImmediate(a))",
			"f(typeof clearImmediate, setImmediate(a))",
			"export {}; f(typeof global, global.a)",
			"f(typeof global, typeof __dirname)",
			"process.a; if (typeof process === 'object') Buffer.a; f(typeof Buffer)",
		},
		"process Buffer":              {"if (typeof process === 'object') Buffer.a; f(typeof Buffer)"},
		"setImmediate clearImmediate": {"if (typeof setImmediate === 'function') setImmediate(a); clearImmediate(b)"},
		"global":                      {"export default typeof global === 'object' ? global : self", "export default typeof globalThis < 'u' ? globalThis : global; f(typeof global)"},
	} {
		for _, source := range sources {
			facts, err := analysis.Analyze(source, analysis.Options{Type: analysis.Detect, Defines: defines})
			if err != nil {
				t.Fatalf("%s: %v", source, err)
			}
			if got := strings.Join(facts.Survey.OptionalGlobals, " "); got != want {
				t.Errorf("%s: got %q, want %q", source, got, want)
			}
		}
	}
}
