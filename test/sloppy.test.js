// An ES module is strict. Sloppy code gets a warning just where Node.js shows that this matters.
const assert = require('assert')
const vm = require('vm')
const { it } = require('node:test')
const { project } = require('./support/project')

/** Bodies of function (a, b), which is called with 1 and 2. */
const bodies = [
  'a = 5; return arguments.length',
  'a = 5; return arguments[0]',
  'a = 5; return arguments[1]',
  'a = arguments[0] + 1; return a',
  'var all = [].slice.call(arguments); a = 5; return all',
  'a = 5; return [].slice.call(arguments, 1)',
  'b = 5; return [].slice.call(arguments, 1)',
  'var all = arguments; a = 5; return all[0]',
  'var most = Math.max.apply(null, arguments); a = 5; return most',
  'a = 5; return [...arguments]',
  'var first = () => arguments[0]; a = 5; return first()',
  'set(); return arguments[0]; function set () { a = 5 }',
  'for (var i = 0, seen = []; i < 2; i++) { seen.push(arguments[0]); a = 5 } return seen',
  'arguments[0] = 5; return a',
  'arguments[2] = 5; return a',
  'arguments.length = 0; return a',
  'function f () {} f.name = "g"; return f.name',
  'var f = () => {}; f["length"]++; return f.length',
  'function f () {} Object.defineProperty(f, "name", { writable: true }); f.name = "g"; return f.name',
  'var f = function () {}; f = {}; f.name = "g"; return f.name',
  'function f () {} f.title = "g"; f.prototype = {}; return delete f.name',
  'function f () {} return delete f.prototype',
  'class C {} C.prototype = null; return !C.prototype',
  'class C { static name = 1 } C.name = 2; return C.name',
  'var o = Object.freeze({ n: 1 }); o.n = 2; return o',
  'var o = { n: 1 }; o.n = 2; Object.freeze(o); return o',
  'var o = { n: 1 }; Object.freeze(o); return delete o.n',
  'var o = Object.seal({ n: 1 }); o.n = 2; return o',
  'var o = Object.seal({ n: 1 }); o.m = 2; return o',
  'var o = { get n () { return 1 } }; o.n = 2; return o.n',
  'var o = { get n () { return 1 }, set n (v) {} }; o.n = 2; return o.n',
  'var o = {}; Object.defineProperty(o, "n", { value: 1 }); o.n = 2; return o.n',
  'var o = { n: 0 }; Object.defineProperty(o, "n", { value: 1 }); o.n = 2; return o.n',
  'var s = "text"; s.n = 1; return s.n',
  'Math.PI = 3; return Math.PI',
  'NaN++; return NaN'
]

function outcome (directive, body) {
  try {
    return JSON.stringify(vm.runInNewContext(`(function (a, b) { ${directive} ${body} })(1, 2)`))
  } catch (error) {
    return error.name
  }
}

it('warns of sloppy code if strict mode changes it', async () => {
  const source = bodies.map((body, i) => `exports.f${i} = function (a, b) { ${body} }`).join('\n')
  const { stderr } = await project({ 'app.js': source }).attempt('app.js', '--format=esm', '--messages=json')
  const warned = stderr.trim().split('\n').map(line => bodies[JSON.parse(line).line - 1])
  assert.deepStrictEqual(warned, bodies.filter(body => outcome('', body) !== outcome('"use strict";', body)))
})
