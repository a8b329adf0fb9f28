package patches_test

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/shake/patches"
)

func TestChangesAcrossESModules(t *testing.T) {
	const set = "function set (o, k) { o[k] = f }"
	for want, programs := range map[string][]string{
		"Array.prototype: last (for-in)": {
			// The prototype is imported.
			`import { p } from './a'; p.last = f § export var p = Array.prototype`,
			`import { p } from './a'; p.last = f § var p = Array.prototype; export var p`,
			`import { q as r } from './a'; r.last = f § var p = Array.prototype; export { p as q }`,
			`import { p } from './a'; p.last = f § export let p; export function init () { p = Array.prototype }`,
			`import { p } from './a'; p.last = f § export const { prototype: p } = Array`,
			`import p from './a'; p.last = f § export default Array.prototype`,
			`import p from './a'; p.last = f § var p = Array.prototype; export default p`,
			`import { p } from './a'; p.last = f § var p = Array.prototype; export { p }; export default p`,
			`import p from './a'; p.last = f § var p = Array.prototype; export { p as default }`,
			`import get from './a'; get().last = f § export default function () { return Array.prototype }`,
			`import get from './a'; get().last = f § export default function get () { return Array.prototype }`,
			`import { q } from './a'; q.last = f § export { p as q } from './b' § export var p = Array.prototype`,
			`import { p } from './a'; p.last = f § import { p } from './b'; export { p } § export var p = Array.prototype`,
			`import { p } from './a'; ({ p }).p.last = f § export * from './b' § export var p = Array.prototype`,
			`import * as a from './a'; a.b['p'].last = f § export * as b from './b' § export var p = Array.prototype`,
			`import * as a from './a'; var { p } = a; p.last = f § export var p = Array.prototype`,
			`import { p } from './a'; p.last = f § exports.p = Array.prototype`,
			`import p from './a'; p.last = f § module.exports = Array.prototype`,
			`require('./a').p.last = f § export var p = Array.prototype`,
			// The helper or the key is.
			`import { set } from './a'; set(Array.prototype, 'last') § export ` + set,
			`import set from './a'; set(Array.prototype, 'last') § export default function (o, k) { o[k] = f }`,
			`import * as a from './a'; a.set(Array.prototype, 'last') § export { set }; ` + set,
			`import { key } from './a'; Array.prototype[key] = f § export const key = 'last'`,
			`import { set } from './a'; import { p } from './b'; set(p, 'last') § export ` + set + ` § export var p = Array.prototype`,
			`import { use } from './a'; use(Array.prototype) § export let use = () => {}; export function arm () { use = p => { p.last = f } }`,
		},
		"globalThis: Map (for-in)": {`import root from './a'; root.Map = f § export default typeof self == 'object' && self`},
		"Array.prototype: * first (for-in)": {
			`import { add } from './a'; add('last') § export function add (k) { Array.prototype[k] = f } add('first')`,
			`import add from './a'; add('last') § export default function add (k) { Array.prototype[k] = f } add('first')`,
		},
		"Array.prototype: *! (for-in)": {
			`import { p } from './a'; unknown(p) § export var p = Array.prototype`,
			`import * as a from './a'; unknown(a) § export var p = Array.prototype`,
			`import { p } from './a'; eval(code) § export var p = Array.prototype`,
			`import('./a').then(a => { a.p.last = f }) § export var p = Array.prototype`,
			`import * as a from './a'; var { p } = a; p.last = f § exports.p = Array.prototype`,
			`import { set } from './a'; set(Array.prototype, 'last') § exports.set = ` + set,
			`require('./a').set(Array.prototype, 'last') § export ` + set,
			`import { hooks } from './a'; import './b'; hooks.use(Array.prototype) § export const hooks = { use () {} } § import { hooks } from './a'; hooks.use = f`,
			`import { set } from './missing'; set(Array.prototype, 'last')`,
			`import { list } from './a'; list.p = Array.prototype § export var list = {}`,
		},
		"": {
			`import { p, has } from './a'; has.call(p, k); p.toString.call(o) § export var p = Object.prototype, has = p.hasOwnProperty`,
			`import { other } from './a'; unknown(other) § export var p = Array.prototype, other = {}`,
			`import { has } from './a'; has(Array.prototype, 'at') § export const has = (o, k) => k in o`,
		},
	} {
		for _, program := range programs {
			if got := strings.TrimSpace(findIn(t, program).String()); got != want {
				t.Errorf("%s\ngot:  %s\nwant: %s", program, got, want)
			}
		}
	}
}

func TestExportsAreNames(t *testing.T) {
	for _, program := range []string{
		`import * as all from './a'; Object.assign(globalThis, all) § export function Map () {}`,
		`import all from './a'; Object.assign(globalThis, all) § exports.Map = f`,
		`Object.assign(globalThis, require('./a')) § export class Map {}`,
	} {
		if set := findIn(t, program); !set.Changes(patches.Global, "Map") || set.Changes(patches.Global, "Set") {
			t.Errorf("%s\ngot:\n%s", program, set)
		}
	}
}
