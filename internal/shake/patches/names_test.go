package patches_test

import "testing"

// Each of these may give Object.prototype to unknown code.
var escapes = []string{
	`unknown(Object)`, `unknown(Function)`, `unknown(window)`, `unknown(Object.getPrototypeOf(o))`, `unknown(o.__proto__)`,
	`unknown(o['constructor'])`, `var { __proto__: p } = o; unknown(p)`, `unknown(__proto__)`, `list.map(Object.getPrototypeOf)`,
	`exports.protoOf = Reflect.getPrototypeOf`, `Reflect.get(o, '__proto__')`, `set(o, 'constructor.prototype.a', 1)`,
	`unknown(['constructor'])`, `Object.getOwnPropertyDescriptors(Object)`, `Function('return Object.prototype')`,
	`var hooks = { use () {} }; hooks.use(Object.getPrototypeOf(o))`, `function * all () { yield o.constructor.prototype }`,
	`function use () {} use.bind(Object.prototype)`, `class A { constructor () { this.p = Object.getPrototypeOf(o) } }`,
}

var namings = []string{
	`o.verbose = 1`, `o['verbose'] ||= 1`, `o.verbose++`, `[o.verbose = 1] = list`, `({ a: o.verbose } = p)`, `for (o.verbose of list);`,
	`use({ verbose })`, `use({ 'verbose': 1 })`, `use(class { verbose () {} })`, `use('verbose')`, "use(`verbose`)", `use('\x76erbose')`,
	`'quiet verbose'.split(' ')`, `JSON.parse('{"verbose":true}')`, `set(o, '__proto__.verbose', 1)`, `export var verbose`,
}

func TestEscapesLetNamedKeysBeGained(t *testing.T) {
	for _, escape := range escapes {
		if set := findIn(t, escape+`; require('./a') § use({ verbose: 1, default: 1 })`); !set.MayGain("verbose") || set.MayGain("quiet") || set.MayGain("default") {
			t.Errorf("%s: want verbose alone", escape)
		}
	}
	for _, naming := range namings {
		if !findIn(t, `unknown(Object); require('./a') § `+naming).MayGain("verbose") {
			t.Errorf("%s: want verbose to be named", naming)
		}
	}
}

func TestNothingIsGainedWithoutAnEscape(t *testing.T) {
	for _, program := range []string{
		`unknown(Array)`, `if (key === '__proto__') skip()`, `new o.constructor(o.constructor.name)`,
		`Object.create(Object.getPrototypeOf(o))`, `var p = Object.getPrototypeOf(o); use(p === null)`,
	} {
		if findIn(t, program+`; use({ verbose: 1 })`).MayGainKeys() {
			t.Errorf("%s: want no gain", program)
		}
	}
}

func TestSeenWriteLetsAnyKeyBeGained(t *testing.T) {
	set := findIn(t, `require('./a')(Object.getPrototypeOf(o), load()) § module.exports = function (to, from) { for (var k in from) to[k] = from[k] }`)
	if !set.MayGain("verbose") || set.NeverGains("verbose") || !set.AddsKeys("Object.prototype") {
		t.Errorf("got:\n%s", set)
	}
}

func TestNeverGainsNeedsNoEscape(t *testing.T) {
	for _, naming := range namings {
		if findIn(t, naming).NeverGains("verbose") {
			t.Errorf("%s: want verbose to be named", naming)
		}
	}
	if !findIn(t, `unknown(Object); var { verbose } = o; use(o.verbose, o['verbose'], key === 'verbose')`).NeverGains("verbose") {
		t.Error("a read names the key")
	}
}

// Otherwise a watcher would shake anew for each string that is edited.
func TestOnlyAskedNamesTellSetsApart(t *testing.T) {
	earlier := findIn(t, `use('a')`)
	earlier.NeverGains("verbose")
	for program, want := range map[string]bool{`use('b')`: true, `use('verbose')`: false, `use('a'); Math.tau = 6`: false} {
		if got := findIn(t, program).AnswersAs(earlier); got != want {
			t.Errorf("%s: got %v", program, got)
		}
	}
}

// The changes at any time are the same in each of these.
func TestChangesAtLoadTellSetsApart(t *testing.T) {
	const lazy = ` § String.prototype.split = spy`
	earlier := findIn(t, `import('./a'); use(1)`+lazy)
	for program, want := range map[string]bool{
		`import('./a'); use(2)`:                       true,
		`import('./a'); String.prototype.split = spy`: false,
		`import('./a'); require('./a')`:               false,
	} {
		if got := findIn(t, program+lazy).AnswersAs(earlier); got != want {
			t.Errorf("%s: got %v", program, got)
		}
	}
}
