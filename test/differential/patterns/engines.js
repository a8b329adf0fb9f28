// Programs in which the outcome of a test for a built-in travels by some path. Each is run with each
// probe, in a host that has the built-in and in one that lacks it. Modules are separated as in puzzles.js.
const { table } = require('./table')

/** By built-in: @has is true if the host has it, and @use throws if it does not. */
const probes = {
  Map: { has: "typeof Map === 'function'", use: 'new Map()' },
  'Object.setPrototypeOf': { has: '!!Object.setPrototypeOf', use: 'Object.setPrototypeOf({}, null)' },
  Symbol: { has: "(typeof Symbol !== 'undefined' && typeof Symbol() === 'symbol')", use: 'Symbol.iterator' },
  'Object.prototype.__proto__': { has: '(function (o) { o.__proto__ = Error.prototype; return o instanceof Error })({})', use: '({}).__proto__.k' }
}

const engines = table`
  var old = false, o = (function () { try { return @use } catch (e) { old = true; return {} } })(); console.log(old ? 1 : 2)
  var o = (function () { try { @use; return {} } catch (e) { console.log(1); return {} } })(); console.log(0)
  var a; try { a = @use } catch (e) { console.log(1) } console.log(0)
  var a, old; try { a = @use } catch (e) { old = true } console.log(old ? 1 : 2)
  var s = {}; function f (o) { try { @use; o.k = true } catch (e) { o.k = false } } f(s); if (!s.k) console.log(1); console.log(0)
  var s = {}; function f (o) { try { @use; o.k = true } catch (e) {} } f(s); if (!s.k) console.log(1); console.log(0)
  var s = {}; function f (o) { o.k = @has } f(s); if (!s.k) console.log(1); console.log(0)
  var s = { k: true }; function f (o) { if (!@has) o.k = false; return {} } var o = f(s); console.log(s.k ? 1 : 2)
  var s = {}; function f (o) { if (@has) return {}; o.k = true; return {} } var o = f(s); console.log(s.k ? 1 : 2)
  var s = {}; function f (o) { if (!@has) return {}; o.k = true; return {} } var o = f(s); console.log('k' in s ? 1 : 2, s.k ? 1 : 2)
  var s = []; function f (o) { if (!@has) o.push(1); return {} } var o = f(s); if (s.length) console.log(1); console.log(0)
  function S () {} function f (o) { if (!@has) o.k = 1; return o } var T = f(S); console.log(S.k ? 1 : 2, T.k ? 1 : 2)
  var o = (function () { var has = @has; if (!has) console.log(1); return {} })(); console.log(0)
  var o = (function () { var has = true; if (!@has) has = false; say(has); return {} })(); function say (has) { has || console.log(1) } console.log(0)
  function has () { if (@has) return true; return false } var o = (function () { var k = has(); return k ? {} : console.log(1) })(); console.log(0)
  var f = (function () { var has = @has; return function () { return has } })(); var k = f(); console.log(k ? 1 : 2); f() || console.log(3)
  var m = (function () { var has; return { test: function () { has = @has; return {} }, get: function () { return has } } })(), o = m.test(), k = m.get(); console.log(k ? 1 : 2)
  var m = (function () { var has = @has; return { get k () { return has } } })(); function f () { return m.k ? 1 : 2 } console.log(f())
  var m = { k: @has }, n = { k: m.k }; function f () { return n.k ? 1 : 2 } console.log(f())
  var m = [@has], k = m[0]; console.log(k ? 1 : 2)
  var m = @has ? { k: true } : { k: false }, k = m.k; console.log(k ? 1 : 2)
  var m = @has ? {} : { k: true }; if (m.k) console.log(1); console.log(0)
  var a = { k: 1 }, b = { k: 1 }, m = @has ? a : b; m.k = 0; console.log(a.k ? 1 : 2, b.k ? 1 : 2)
  var a = { k: 1 }, m = { o: @has ? null : a }; m.o && (m.o.k = 0); console.log(a.k ? 1 : 2)
  var a = { k: 1 }; function f () { var o = {}; if (!@has) o = a; return o } f().k = 0; console.log(a.k ? 1 : 2)
  var a = { k: 1 }; function f () { var o = a; try { @use; o = {} } catch (e) {} return o } f().k = 0; console.log(a.k ? 1 : 2)
  var s = {}, f = @has ? function (o) { o.k = 1 } : function (o) { o.k = 0 }; f(s); console.log(s.k ? 1 : 2)
  var f = @has ? function () {} : function () { console.log(1) }, o = (f(), {}); console.log(0)
  function f (x) { f = @has ? function (x) { return true } : function (x) { return false }; return f(x) } var k = f(1); console.log(k ? 1 : 2)
  function f (x) { f = @has ? function (x) { return typeof x } : function (x) { console.log(1) }; return f(x) } var k = f(1); console.log(0)
  function f (x) { if (@has) f = Array.isArray; else { console.log(1); f = Array.isArray } return f(x) } var k = f(1); console.log(0)
  var s = {}; function f (o) { f = @has ? Array.isArray : function (o) { o.k = 1 }; return f(o) } f(s); console.log(s.k ? 1 : 2)
  var s = {}, link = Object.setPrototypeOf || function (a, b) { a.k = 1 }; link(s, {}); console.log(s.k ? 1 : 2, @has)
  var old = false, link = Object.setPrototypeOf || function () { old = true }; link({}, {}); console.log(old ? 1 : 2, @has)
  var link = Object.setPrototypeOf || function () {}, k = link === Object.setPrototypeOf; console.log(k ? 1 : 2, @has)
  var own = Object.setPrototypeOf, link = own || function (a, b) { a.__proto__ = b; return a }; console.log(link({}, { k: 1 }).k, @has)
  var s = {}, link = Object.setPrototypeOf || function (a, b) { for (var k in b) a[k] = b[k] }; link(s, { k: 1 }); var k = s.hasOwnProperty('k'); console.log(k ? 1 : 2, @has)
  var s = {}, link = Object.setPrototypeOf || Function.prototype; link(s, { k: 1 }); var k = s.k; console.log(k ? 1 : 2, @has)
  function f (x) { f = @has ? Array.isArray : function (x) { return true }; return f(x) } var k = f(1); console.log(k ? 1 : 2)
  function f (x) { f = @has ? function (x) { return typeof x } : function (x) { return '' }; return f(x) } var k = f(1); console.log(k ? 1 : 2)
  function f () { f = @has ? Object.assign : function (to) { return to }; return f.apply(this, arguments) } var k = f({}, { k: 1 }).k; console.log(k ? 1 : 2)
  var s = { k: 1 }; function F () { this.s = s; return Object.setPrototypeOf } var o = new F(); o.s && (o.s.k = 0); console.log(s.k ? 1 : 2, @has)
  var k = Object(Object.setPrototypeOf).call === Function.prototype.call; console.log(k ? 1 : 2, @has)
  function f () { return this.call === Function.prototype.call } var k = f.call(Object.setPrototypeOf); console.log(k ? 1 : 2, @has)
  function f (P) { var o = {}; @has ? Reflect.construct(P, arguments, P) : P.apply(o, arguments); return o } var s = f(function () { this.k = 1 }); console.log(s.k ? 1 : 2)
  var s = {}; function P () { this.k = 1 } function f (o) { return @has ? Reflect.construct(P, arguments, P) : P.apply(o, arguments) } f(s); console.log(s.k ? 1 : 2)
  var s = {}; function P () { this.k = 1 } function f (P, o) { return @has ? Reflect.construct(P, arguments, P) : P.apply(o, arguments) } f(P, s); console.log(s.k ? 1 : 2)
  function f () { switch (@has) { case true: return {}; default: console.log(1) } } var o = f(); console.log(0)
  function f () { for (var i = 0; i < 2; i++) { if (@has) break } return { k: i } } var o = f(); console.log(o.k ? 1 : 2)
  function f () { for (var i = 0; i < 2; i++) { if (@has) return { k: i } } console.log(1); return {} } var o = f(); console.log(0)
  function f () { for (var k of [1]) { if (@has) return 1 } return 0 } var k = f(); console.log(k ? 1 : 2)
  function f () { for (var k in { a: 1 }) { try { @use; return 1 } catch (e) {} } return 0 } var k = f(); console.log(k ? 1 : 2)
  function f (o) { o.g = () => k; if (!@has) return; const k = 1 } var o = {}; f(o); var k = o.g(); console.log(k ? 1 : 2)
  function f (o) { Object.defineProperty(o, 'k', { get: () => k }); if (!@has) return; const k = 1 } var o = {}; f(o); console.log(o.k ? 1 : 2)
  function f () { switch (1) { case 1: if (@has) return {}; case 2: console.log(1) } } var o = f(); console.log(0)
  function f () { { if (@has) return {} } console.log(1) } var o = f(); console.log(0)
  function f (k = console.log(1)) { return {} } var o = f(@has ? 1 : undefined); console.log(0)
  function f () { var k = @has; k ||= console.log(1); return {} } var o = f(); console.log(0)
  function F () { if (@has) this.k = 1 } var o = new F(), k = Object.keys(o).length; console.log(k ? 1 : 2, o.k ? 1 : 2)
  class C { static k = @has } function f () { return C.k ? 1 : 2 } console.log(f())
  var o = /*#__PURE__*/ (function () { return { k: @has } })(), k = o.k; console.log(k ? 1 : 2)
  var s = { j: 0, k: 0 }, o = /*#__PURE__*/ (function () { if (typeof Map === 'function') s.j = 1; else s.k = 1; return {} })(); console.log(s.k ? 1 : 2, @has)
  var k = ['a'].filter(function () { return @has }).length; console.log(k ? 1 : 2)
  var k = String(@has) === 'true'; console.log(k ? 1 : 2)
  var o = Object.defineProperty({}, 'k', { value: 1, enumerable: @has }), k = Object.keys(o).length; console.log(k ? 1 : 2)
  var o = {}; o[@has] = 1; console.log(o.true ? 1 : 2)
  var o = {}; if (@has) o.k = 1; var k = o.k; console.log(k ? 1 : 2)
  var o = { __proto__: { k: 1 } }; if (@has) o.k = 0; var k = o.k; console.log(k ? 1 : 2)
  var o = {}; o.__proto__ = { k: true }; var k = o.k === true; console.log(k ? 1 : 2, @has)
  var o = {}; o.__proto__ = Error.prototype; var k = Object.keys(o).length, j = '__proto__' in {}; console.log(k ? 1 : 2, j ? 1 : 2, @has)
  var o = {}; o.__proto__ = null; var k = o.toString; console.log(k ? 1 : 2, @has)
  var lib = require('./b'); function f () { return lib.k ? 1 : 2 } console.log(f()) ### function f (o) { try { @use; o.k = 1 } catch (e) { o.k = 0 } } f(exports)
  try { require('./b') } catch (e) { console.log(1) } console.log(0) ### var unused = @use
  try { require('./b') } catch (e) { console.log(1) } console.log(0) ### require('./c') ### @use
  try { require('./b') } catch (e) { console.log(1) } if (Math.random() > 1) require('./c') ### require('./c') ### var unused = @use
  function load () { return require('./b') } try { load() } catch (e) { console.log(1) } console.log(0) ### var unused = @use
`

module.exports = { engines, probes }
