// Whole programs of one line, in which a value travels by some path that is easy to overlook. Modules
// are separated by ###; the first is the entry, and the others are './b' and './c'.
const { table } = require('./table')

const puzzles = table`
  var a, b; if (typeof window === 'object') a = window; else b = 1; console.log(typeof a, b)
  var a; (function () { try { if (typeof setTimeout === 'function') a = setTimeout } catch (e) { a = 1 } })(); setTimeout(function () { console.log(typeof a) })
  var a = 1, b = a; if (typeof window === 'object') a = 2; var c = a; console.log(b, c)
  var a = { k: 1 }, b; if (typeof window === 'object') b = a; a.k = 2; console.log(b.k)
  var a = { k: 1 }, b; (function () { if (typeof window === 'object') b = a })(); b.k = 2; console.log(a.k)
  var a; function f () { return a } if (typeof window === 'object') a = 2; var b = { k: f() }; console.log(b.k)
  var a; function f () { console.log(a) } setTimeout(f); (() => { if (typeof window === 'object') a = 2 })()
  const a = 1; if (typeof window === 'object') a = 2
  if (typeof window === 'object') a = 2; let a
  if (typeof window === 'object') lateGlobal = 2; console.log(window.lateGlobal)
  var a; if (typeof window === 'object') a = missingGlobal
  var a; if (typeof Deno === 'undefined') a = Deno
  var a; try { a = missingGlobal } catch (e) { caught(e) }
  var a; try { if (typeof window === 'object') a = 1 } finally { console.log(1) }
  var a; (function (p = console.log(1)) { if (typeof window === 'object') a = 1 })()
  var a; (function () { if (typeof window === 'object') a = 1 })(console.log(1))
  var a; (function () { if (typeof window === 'object') a = function () { b = 2 } })(); var b = 1; a(); console.log(b)
  console.log(require('./b').k) ### if (typeof window === 'object') exports.k = 1
  console.log(require('./b').k) ### if (typeof window === 'object') module.exports = { k: 1 }
  function f () { return this.k } var o = { k: 1 }, g = f.bind(o); o.k = 2; console.log(g())
  function f (o) { o.k = 2 } var o = { k: 1 }, g = f.bind(null, o); setTimeout(g); setTimeout(function () { console.log(o.k) })
  function f () {} Object.defineProperty(f, 'name', { get: function () { console.log(1) } }); var g = f.bind()
  function f () {} Object.defineProperty(f, 'length', { get: function () { console.log(1) } }); var g = f.bind()
  function f () {} Object.defineProperty(f, 'name', { value: 'x' }); var g = f.bind(); console.log(g.name)
  function f () {} Object.defineProperty(f, 'name', { value: 'x', configurable: true }); var g = f.bind(); console.log(g.name)
  function f () {} var a = f.name; Object.defineProperty(f, 'name', { value: 'x', configurable: true }); var b = f.name; console.log(a, b, b === 'x' ? 1 : 2)
  function f () {} function g () { return f.name === 'x' ? 1 : 2 } var a = g(); Object.defineProperty(f, 'name', { value: 'x', configurable: true }); console.log(a, g())
  function f () {} if (typeof window === 'object') Object.defineProperty(f, 'name', { value: 'x', configurable: true }); console.log(f.name === 'x' ? 1 : 2)
  function f () { return arguments.callee.name } Object.defineProperty(f, 'name', { value: 'x', configurable: true }); console.log(f())
  function f () {} Object.defineProperty(f, 'name', { value: 'x', configurable: true }); var o = Object.create(f); console.log(o.name)
  function f () {} Object.defineProperty(f, 'name', { value: 'x', configurable: true }); delete f.name; console.log(f.name === 'x' ? 1 : 2)
  function f () {} f.a = 1; Object.defineProperty(f, 'name', { value: 'x', configurable: true }); Object.defineProperty(f, 'name', { enumerable: true }); var k = Object.keys(f)[0]; console.log(k === 'a' ? 1 : 2)
  function f () {} Object.freeze(f); Object.defineProperty(f, 'name', { value: 'x', configurable: true })
  var n = 0; function f (o) { return o?.[n++].k?.(n++) } f(null); f([{}]); console.log(n)
  function f (o, k) { try { return o[k] } catch (e) { console.log(1) } } f({ get k () { throw 1 } }, 'k'); f(null, 'k'); f({}, 'k')
  function f () {} delete f.name; Object.setPrototypeOf(f, { bind: f.bind, get name () { console.log(1) } }); var g = f.bind()
  function F () { this.k = 1 } F.prototype.j = 2; var G = F.bind(), o = new G(); console.log(o.k, o.j, o instanceof G)
  function F () {} var G = F.bind(), o = new F(), a = o instanceof G; if (a) console.log(1)
  var g = (async function () {}).bind(), a = Object.getPrototypeOf(g) === Function.prototype ? {} : console.log(1)
  function copy (from) { return Object.defineProperty({}, 'k', { get: (k => from[k]).bind(null, 'j') }) } var o = { j: 1, k: 2 }, p = copy(o); console.log(p.k); o.j = 3; console.log(p.k)
  function copy (from) { return Object.defineProperty({}, 'k', { get: ((k, j) => from[j]).bind(null, 'k', 'j') }) } console.log(copy({ j: 1, k: 2 }).k)
  function copy (from, k) { return Object.defineProperty({}, 'k', { get: (k => from[k]).bind(null) }) } console.log(copy({ undefined: 1, k: 2 }, 'k').k)
  function copy (from) { return Object.defineProperty({}, 'k', { get: (from => from.length).bind(null, 'abc') }) } console.log(copy({ length: 1 }).k)
  var o = { j: 1 }, p = Object.defineProperty({ j: 2 }, 'k', { get: function () { return this.j }.bind(o) }); console.log(p.k)
  'use strict'; function f (m) { return (f = function (m) { return [m] })(m) } console.log(f(require('./b')), f(require('./c'))) ### console.log('b') ### console.log('c')
  'use strict'; function f (m) { f = function () { return 2 }; return 1 } window.g = f; console.log(f(require('./b'))) ### g()
  'use strict'; function f (m) { f = function () { return 2 }; return 1 } window.g = h; var a = f(require('./b')); console.log(a); function h () { f() } ### g()
  'use strict'; function f (m) { window.g = function () { f = function () { return 2 } }; return 1 } f(); var a = f(require('./b')); console.log(a) ### g()
  'use strict'; function f (m) { if (m) f = function () { return 2 }; else window.g = f; return 1 } f(); var a = f(require('./b')); console.log(a) ### g(1)
  'use strict'; function f (m) { if (m) f = function () { return 2 }; else window.g = () => f(1); return 1 } f(); var a = f(require('./b')); console.log(a) ### g()
  'use strict'; function * f () { f = function () { return 2 } } window.g = f(); var a = f(require('./b')); console.log(typeof a) ### g.next()
  function f (m) { if (m) f = function () { return 2 }; else h(); return 1 } function h () { window.g = h.caller } f(); var a = f(require('./b')); console.log(a) ### g(1)
  var h = require('./b'); var a = h.f(require('./c')); console.log(a) ### exports.f = function (m) { return m.k }; exports.g = function () {} ### console.log('c'); exports.k = 1
  var h = require('./b'); var a = h.f(require('./c')); console.log(a) ### exports.f = function () { return 1 } ### require('./b').f = function () { return 2 }
  var h = require('./b'); var a = (0, h.f)(require('./c')); console.log(a) ### exports.f = function () { return 1 }; exports.set = function () { exports.f = function () { return 2 } } ### console.log('c'); require('./b').set()
  var h = require('./b'); window.g = h; var a = h.f(require('./c')); console.log(a) ### exports.f = function () { return 1 } ### g.f = function () { return 2 }
  var h = require('./b'); var a = h.f(require('./c')); console.log(a) ### var f = function () { return 1 }; module.exports = { get f () { return f }, set () { f = function () { return 2 } } } ### require('./b').set()
  var h = require('./b'); var a = h.f(require('./c')); console.log(a) ### var n = 0; module.exports = { get f () { n++; return function () {} }, n () { return n } } ### console.log(require('./b').n())
  var h = require('./b'); var a = h.f(require('./c')); console.log(a) ### exports.__proto__ = { f: function () { return 1 } } ### require('./b').f = function () { return 2 }
  var h = require('./b'); var a = h.f(require('./c')); console.log(a) ### exports.f = function () { return 1 } ### delete require('./b').f
  var h = require('./b'); var a = h.o.f(require('./c')); console.log(a) ### exports.k = 1 ### console.log('c')
  var h = require('./b'); var a = h.o.f(require('./c')); console.log(a) ### exports.o = { f: function () { return 1 } } ### require('./b').o = { f: function () { return 2 } }
  console.log(typeof require('./b'), require('./c')()) ### exports.k = 1; require('./c'); module.exports = function () {} ### var b = require('./b'); module.exports = function () { return [b.k, typeof b, typeof require('./b')] }
  console.log(require('./b').k) ### module.exports = { k: 1 }; require('./c'); module.exports = { k: 2 } ### var b = require('./b'); b.k = 3; setTimeout(function () { console.log(b.k, require('./b').k) })
  console.log(require('./b').k) ### module.exports = { k: require('./c') } ### module.exports = Object.keys(require('./b')).length
  console.log(require('./b')) ### hook(module); require('./c'); module.exports = 1 ### var b = require('./b'); setTimeout(function () { console.log(typeof b) })
  var o = { k: 1, m: function () { return this.k } }; console.log((o.m)(), o.m?.(), (o?.m)(), o.m´´)
  var o = { k: 1, m: function () { return eval('this.k') } }; console.log(o.m())
  var o = { k: 1, m () { return (() => this.k)() } }; console.log(o.m())
  var o = { k: 1, m () { return class { static [this.k] = 2 }[1] } }; console.log(o.m())
  var o = { k: class { static j = 1 }, m () { return (class extends this.k {}).j } }; console.log(o.m())
  var p = { m () { return this.k } }, o = { __proto__: p, k: 1, m () { return super.m() } }; console.log(o.m())
  var o = { k: 1, m () { super.k = 2 } }; o.m(); console.log(o.k)
  var o = { k: 1, m () { return super.hasOwnProperty('k') } }; console.log(o.m())
  var o = { k: 1, m: Object.prototype.hasOwnProperty }; console.log(o.m('k'))
  var o = { k: 1, m: function () {} }; o.m = function () { return this.k }; console.log(o.m())
  var o = { k: 1, m: function () {} }; setTimeout(function () { console.log(o.m()) }); o.m = function () { return this.k }
  var o = { k: 1, m: function () {} }; function f () { console.log(o.m()) } f(); o.m = function () { return this.k }; f()
  var f = function () { return this.k }, o = { k: 1, get m () { return f } }; console.log(o.m())
  var o = { k: 1, get j () { return this.k } }; console.log(o.j)
  var v = 1, o = { get k () { return v }, set k (x) { this.j = x } }; o.k = note('n', 2); console.log(o.j)
  var v = 1, o = { get k () { return v }, set k (x) { console.log(x) } }; o.k++
  var v = 1, o = { get k () { return v } }; try { o.k = 2 } catch (e) { caught(e) } console.log(v)
  var o = { get k () { return v } }; try { console.log(o.k) } catch (e) { caught(e) } let v = 1
  var o = { get k () { return v } }; o.k; let v = 1
  var v, o = { get k () { return v.j } }; if (o.k) console.log(1)
  function f () { return f.k } f.k = 1; console.log(f())
  var g = function f () { return f.k }; g.k = 1; console.log(g())
  var g = function f () { f.k = 2 }; g.k = 1; hook(0); g(hook(0)); console.log(g.k)
  function f () { return arguments.callee.k } f.k = 1; console.log(f())
  function F () { console.log(new.target.k) } F.k = 1; new F()
  function F () { console.log(this.constructor.k) } F.k = 1; new F()
  function F () {} F.k = 1; console.log(F.prototype.constructor.k)
  function F () {} F.k = 1; var p = F.prototype; console.log(p.constructor.k)
  function F () {} var o = new F(); F.k = 1; console.log(o.constructor.k)
  function * f () {} f.prototype.k = 1; console.log(f().k)
  function f () { return 1 } f.call = function () { return this.k }; f.k = 2; console.log(f.call())
  function f () { return this.k } var o = { k: 1 }; console.log(f.call(o), f.apply(o), f.bind(o)())
  function f () {} f.k = 1; Function.prototype.added = function () { return this.k }; console.log(f.added())
  var o = { k: 1 }; var p = Object.prototype; p['add' + 'ed'] = function () { return this.k }; console.log(o.added())
  var o = { k: 1 }; Object.assign(Object.prototype, { added: 2 }); console.log(o.added)
  var o = {}; Object.prototype.added = 1; for (var k in o) console.log(k)
  function add (p, k) { p[k] = 1 } add(Object.prototype, 'added'); var o = {}, n = 0; for (var k in o) n++; if (n) console.log(n)
  ({})['__proto__'].added = 1; var o = {}; if (o.added) console.log(1)
  var { constructor: { prototype: p } } = {}; p.added = 1; var o = {}; console.log(o.added ? 1 : 2)
  var k = 'constructor'; ({})[k].freeze = function () { console.log(1) }; var o = Object.freeze({})
  var h = { f () {} }; Object.assign(h, { f (p) { p.added = 1 } }); h.f(Object.prototype); var o = {}; if (o.added) console.log(1)
  var h = { has (p) { p.added = function () { return this.k } } }; h.has(JSON.parse('{}').__proto__); var o = { k: 1 }; console.log(o.added())
  require('./b')(JSON.parse('{}')).added = 1; var o = {}; if ('added' in o) console.log(1) ### module.exports = Object.getPrototypeOf
  new Set([JSON.parse('{}').__proto__]).forEach(p => { p.added = 1 }); for (var k in {}) console.log(k)
  require('./b')(Object.prototype, { added: 2 }); var o = {}; if (o.added) console.log(1) ### module.exports = Object.assign
  var o = {}; o.__proto__.added = 1; var p = {}; if ('added' in p) console.log(1)
  Object.getPrototypeOf(() => {}).added = function () { this.k = 1 }; function f () {} f.added(); if (f.k) console.log(1)
  (function () { this.WeakSet = function () { console.log(1) } })(); var unused = new WeakSet()
  require('./b').WeakSet = function () { console.log(1) }; var unused = new WeakSet() ### module.exports = globalThis
  for (var k in { WeakSet: 1 }) globalThis[k] = function () { console.log(1) }; var unused = new WeakSet()
  [[Math, 'tan']].forEach(([o, k]) => { o[k] = () => console.log(1) }); var unused = Math.tan(1)
  [Function].forEach(C => C.prototype.__defineSetter__('added', v => console.log(v))); function f () {} f.added = 1
  var { prototype } = Array; Reflect.defineProperty(prototype, 'added', { get () { console.log(1) } }); var unused = [].added
  class A { static k = 1; static m () { return this.k } } class B extends A {} B.k = 2; console.log(B.m())
  class A { static #k = 1; static m () { return this.#k } } console.log(A.m())
  class A { static m () { return A.k } } A.k = 1; var m = A.m; A = 0; console.log(m())
  class A { static f = () => this.k } A.k = 1; var f = A.f; console.log(f())
  class A { f = () => this.k } var a = new A(); a.k = 1; var f = a.f; console.log(f())
  class A { m () { return 1 } } class B extends A { m () { return super.m() } } var m = B.prototype.m; console.log(m())
  class A { static k = 1; static j = { m: () => this.k } } console.log(A.j.m())
  function F () { this.f = () => new.target.k } F.k = 1; var f = new F().f; console.log(f())
  function make () { return () => arguments[0].k } var f = make({ k: 1 }); console.log(f())
  function make (a) { return function () { return eval('a.k') } } var f = make({ k: 1 }); console.log(f())
  function make () { var n = 0; return { up: function () { n++ }, get: function () { return n } } } var c = make(); c.up(); console.log(c.get())
  function make () { var n = 0; return { up: function () { n++ }, get n () { return n } } } var c = make(); console.log(c.n); c.up(); console.log(c.n)
  function make () { var get = function () { return n }; var n = { k: 1 }; return get } console.log(make()().k)
  function make (m) { return { get k () { return m.k }, swap: function () { arguments; m = { k: 2 } } } } var c = make({ k: 1 }); c.swap(hook(0)); console.log(c.k)
  function make (m) { var a = arguments; return { get k () { return m.k }, a: a } } var c = make({ k: 1 }); c.a[0] = hook({ k: 2 }); console.log(c.k)
  var a = { k: 1 }, b = a; for (var i = 0; i < pageValue.length; i++) { b.k = i; b = {} } console.log(a.k)
  var a = { k: 1 }, b = {}; for (var i = 0; i < pageValue.length; i++) { b.k = i; b = a } console.log(a.k)
  var a = { k: 1 }, b; hook((b = a, b.k = 2)); console.log(a.k)
  var a = { k: 1 }, b = (hook(0), a); b.k = 2; console.log(a.k)
  var a = { k: 1 }, b = {}; b.j ||= a; hook(b.j).k = 2; console.log(a.k)
  var a = { k: 1 }; hook(a ||= 0).k = 2; console.log(a.k)
  var a = { k: 1 }, b; hook(b = a).k = 2; console.log(a.k)
  var a = { k: 1 }; hook(a && a).k = 2; hook(a ?? 0).j = 3; console.log(a.k, a.j)
  var a = { k: 1 }; switch (a) { case a: console.log(a.k) }
  var a = { valueOf: function () { return 1 } }; console.log(a == 1, 1 == a, a != null)
  var a = { k: 1, j: 2 }; a.k = 3; a.i = 4; delete a.k; a.k = 5; console.log(Object.keys(a))
  var a = {}; function f () { a.k = 1 } f(hook(0)); a.j = 2; a.k = 3; for (var k in a) { k === 'k' && console.log('first'); break }
  var a = { k: 1 }; var b = a.k; a.k = 2; console.log(b, a.k)
  var a = 1, b = a; function f () { return b } console.log(f()); a = 2; console.log(f())
  function f () { return b } var a = 1; console.log(f()); var b = a; console.log(f())
  var a = 1; function f () { return b } try { console.log(f()) } catch (e) { caught(e) } const b = a
  var a = { k: 1 }, b = a; function f (a) { return b.k + a } console.log(f(1))
  var o = { f: function () {}, g: () => {} }; var h = o.f; console.log(h.name, o.g.name)
  var o = { k: 1 }; console.log(delete o.k, o.k)
  var o = { k: 1 }; console.log(typeof o.j); try { o.j.k } catch (e) { caught(e) }
  var o = { a: 1, get b () { return 2 }, b: 3, a: note('n', 4) }; console.log(o.b)
  var o = { a: 1, set a (v) { console.log(v) } }; o.a = 2
  var k = 'a', o = { a: 1, [k]: 2 }; console.log(o.a)
  var o = { a: 1, ...{ a: 2 }, b: 3, ...{ c: 4 } }; console.log(o.a, o.c)
  var n = 0, o = { a: n++, b: n++, c: n = 5 }; console.log(o.b, n)
  var n = 0, o = { a: { b: n++ }, c: [n++] }; console.log(n)
  var t = {}, o = { a: t.k = 1, b: 2 }; console.log(o.b, t.k)
  var o = { a: x, b: 2 }; let x = 1; console.log(o.b)
  var a = [1]; var b = a.length; a.push(hook(2)); b === 1 && console.log(a.length)
  var r = /a/g; r.lastIndex = 1; console.log(r.test('a'))
  var s = Symbol('k'), o = { [s]: 1 }; console.log(o[s])
  var o = { then: function (r) { console.log('then') } }; (async function () { return o })()
  var b = require('./b'); console.log(b.k, b.f(), b.k) ### exports.k = void 0; exports.f = function () { exports.k = 1 }
  var b = require('./b'); console.log('k' in b, b.j) ### exports.k = exports.j = void 0; exports.j = 1
  var b = require('./b'); console.log(b.k) ### exports.k = 1; exports.k = exports.j = void 0
  var b = require('./b'); console.log(b.k) ### var undefined = 1; exports.k = exports.j = undefined
  var b = require('./b'); console.log(b.f.name, b.g.name, b.h.name) ### exports.f = function () {}; exports.g = exports.h = class {}
  var b = require('./b'); b.k ??= function () {}; console.log(b.k.name) ### exports.k = void 0
  var b = require('./b'); [b.k = () => {}] = []; console.log(b.k.name) ### exports.k = 0
  var b = require('./b'); ({ k: b.k = class {} } = {}); console.log(b.k.name) ### exports.k = 0
  var b = require('./b'); console.log(typeof b.toString, b.f(), typeof b.toString) ### exports.f = function () { exports.toString = 1 }
  var b = require('./b'); try { b.f() } catch (e) { caught(e) } ### exports.f = 1
  var b = require('./b'); console.log(new b.F().k, b.F´´) ### exports.F = function () { if (new.target) this.k = 1; else return this.j }; exports.j = 2
  var b = require('./b'); console.log(b.eval('typeof b')) ### exports.eval = eval
  var b = require('./b'); console.log(b.arguments, b.await, b.class, b['a-b'], b[0], b['']) ### exports.arguments = exports.await = exports.class = exports['a-b'] = exports[0] = exports[''] = 1
  var b = require('./b'); console.log(b.k) ### var c = require('./c'); exports.k = c.k; c.up() ### exports.k = 0; exports.up = function () { exports.k++ }
  require('./b'); console.log(require('./c').f()) ### require('./c').k = 2 ### exports.k = 1; exports.f = function () { return exports.k }
  var c = require('./c'); pageValue && require('./b'); c.k === 1 || console.log(c.k) ### require('./c').k = 2 ### exports.k = 1
  var c = require('./c'); c.k = 2; pageValue && console.log(require('./b')) ### module.exports = require('./c').k ### exports.k = 1
  var c = require('./c'); function f () { return require('./b') } c.k = 2; console.log(f()); c.k = 3 ### var c = require('./c'); console.log(1); module.exports = c.k ### exports.k = 1
  Math.added = 1; pageValue && console.log(require('./b')) ### module.exports = Math.added
  (Array.prototype.added = 1) && hook(0) && console.log(require('./b')) ### module.exports = [].added
  hook(Function.prototype.added = 1) && console.log(require('./b')) ### function f () {} module.exports = f.added
  hook(window.Map = 1) && console.log(require('./b')) ### module.exports = typeof Map
  console.log(require('./b').f()) ### (function (exports) { exports.f = () => typeof exports.f })(module.exports = {})
  console.log(require('./b')) ### (function (a, b) { module.exports = [a, b] })(1)
  console.log(require('./b')) ### (function (a) { function a () {} module.exports = typeof a })(1)
  console.log(require('./b')) ### (function (a) { var a; module.exports = a })(1, note('n'))
  console.log(require('./b')) ### (function (f) { module.exports = f.name })(function () {})
  console.log(require('./b')) ### (function (f, g) { module.exports = [f.name, g.name] })(() => {}, class {})
  console.log(require('./b')) ### (function (a) { module.exports = a })(typeof a)
  console.log(require('./b')) ### (function (a) { module.exports = a })((1, 2))
  console.log(require('./b')) ### (function (a) { module.exports = a })(typeof module === 'undefined' || module.exports)
  console.log(require('./b')) ### (function (a) { 'use strict'; module.exports = a() })(function () { return typeof this })
  console.log(require('./b')) ### (function (require) { module.exports = typeof require })()
  console.log(require('./b')) ### (function () { var module = {}; module.exports = 1; exports.k = 2 })()
  console.log(require('./b')) ### (function () { exports.k = typeof f; { function f () {} } exports.j = typeof f })()
  console.log(require('./b')) ### (function () { exports.k = { [this === window]: 1 }; exports.j = class { static k = typeof this }.k })()
  console.log(require('./b')) ### (function (process) { exports.k = 1 }).call(this, require('./c')) ### console.log('c')
  console.log(require('./b')) ### (function (root, f) { typeof exports === 'object' ? f(exports) : 0 })(this, function (e) { e.k = typeof root + typeof f })
  console.log(require('./b')) ### (function (f, f2) { if (typeof exports === 'object') f(exports, require('./c')) })(function (e, c) { e.k = c }, this) ### module.exports = 1
  console.log(require('./b')) ### exports = 1; exports.k = typeof exports; module.exports = typeof exports
  console.log(require('./b')) ### function exports () {} module.exports = typeof exports
  console.log(require('./b')) ### { function require () {} } module.exports = typeof require('./c') ### module.exports = 1
  console.log(require('./b')) ### var m = module; for (var require in { k: 1 }); m.exports = typeof require
  console.log(require('./b')) ### module.exports = 1; delete module.exports
  console.log(require('./b')) ### module.exports = function () { return this }; module.exports = module.exports() === module
  console.log(require('./b')) ### [module.exports = function () {}] = []
  console.log(require('./b')) ### for (module.exports of [1, 2]);
  console.log(require('./b')) ### module.exports &&= class {}
  console.log(require('./b')()) ### module.exports = function () { return typeof this }
  if (typeof require) 'use strict'; console.log(typeof require.length, typeof typeof module, (typeof exports).length)
  var list, o = { a: list = [], b: list.push(1) }; console.log(list.length)
  var p, o = { a: p = {}, b: p.k = 1 }; console.log(p.k)
  var p, o = { a: p = {}, b: Object.freeze(p) }; console.log(Object.isFrozen(p))
  var p, o = { a: p = { k: 1 }, b: p.k++ }; console.log(p.k)
  var o = { a: 1, b: 2, a: 3 }; console.log(o)
  var o = { a: 1, get a () { return 2 } }; console.log(o.a)
  var o = { get a () { return 2 }, set a (v) { console.log(v) } }; o.a = hook(o.a)
  var o, v = (o = { a: 1 }).a; console.log(v)
  var { a } = { a: 1 }; console.log(a)
  var p = {}; p.__proto__ = { a: 1 }; console.log(p.a)
  var B = Array.bind(); Object.defineProperty(B, 'prototype', { value: {} }); if ([] instanceof B) console.log(1)
  function f (a, b) { f = f.length === 2 ? function (a) { return 1 } : function (a) { return 0 }; return f(a, b) } var g = f, x = g(1, 2), y = g(1, 2); if (!y) console.log(1)
  function f (a) { f = async function (a) {}; return f(a) } f(1); if (Object.getPrototypeOf(f) !== Function.prototype) console.log(1)
  function f (a) { f = function (a) { return 1 }; return f(a) } var g = f; f(1); f = hook(2); g(1); console.log(typeof f)
  function f (a) { f = function (a) { return 1 }; return f(a) } var o = { f: f }; f(1); console.log(o.f === f)
  function f (a) { f = function (a) { return 1 }; return f(a) } var g = f; f(1); var same = g === hook(g) && f === g; console.log(same)
  function f (a) { f = function (a) { return 1 }; return f(a) } var g = f; f(1); switch (hook(0) || f) { case g: console.log(1) }
  function f (a) { f = function (a) { return 1 }; return f(a) } f(1); console.log(f.name, f.length)
  function f (a) { f = function (a) { return 1 }; return f(a) } var o = { get f () { return f } }, g = f; f(1); console.log(o.f === g)
  function f (a) { f = function (a) { return a }; f.k = 1; return f(a) } f.k = 1; var g = f; f(1); g.k = 2; console.log(f.k)
  function f (a) { f = function (a) { return 1 }; return f(a) } var g = f, u = hook(1); f(1); var h = u ? f : 0; console.log(h === g)
  function f (a) { f = function (a) { return 1 }; return f(a) } var g = f; f(1); console.log(new Set([f, g]).size)
  function f (a) { f = Object.getPrototypeOf.bind(); return f(a) } f({}); try { new f({}) } catch (e) { caught(e) }
  function f (a) { f = function (a) { return 1 }; return f(a) } f(1); var o = new f(1); console.log(o instanceof f)
  function f (a) { a = 2; return arguments[0] } if (f(1) === 2) console.log(1)
  function f (a) { (() => { a = 2 })(); return arguments[0] } if (f(1) === 2) console.log(1)
  function f (a) { var a = 2; return arguments[0] } if (f(1) === 2) console.log(1)
  function f (a) { function a () {} return arguments[0] } if (f(1) !== 1) console.log(1)
  function f (a) { [].reverse.call(arguments); return a } if (f(1, 2) === 2) console.log(1)
  function f (a, a) { return a } if (f(1) === undefined) console.log(1)
  function f () { 'use strict'; { function g () { return 1 } return g() } } if (f()) console.log(1)
  function f () { if (1) { function g () {} } return typeof g } if (f() === 'function') console.log(1)
  function f (g = () => a, a = 1) { var a = 2; return g() } if (f() === 1) console.log(1)
  function f (a = 1) { var a; return a } if (f() === 1) console.log(1)
  function f () { var arguments; return arguments.length } if (f(1) === 1) console.log(1)
  function f () { var a = arguments; return () => a['cal' + 'lee'].k } f.k = 1; var g = f(); console.log(g())
  function f () { return arguments } f.k = 1; var a = f(); console.log(a.callee.k)
  function f () { return () => arguments } f.k = 1; var a = f(); console.log(a().callee.k)
  function f (a) { return g() } function g () { return f.arguments[0].k } console.log(f({ k: 1 }))
  var n = 0; function next () { n++; return Date.now() } var a = /*#__PURE__*/ next(); console.log(n)
  var o = {}; function fill (t) { t.k = 1; return Date.now() } var a = /*#__PURE__*/ fill(o); console.log(o.k)
  var o = {}; function fill (t) { t.k = Date.now() > 0 } var a = /*#__PURE__*/ fill(o); console.log(o.k)
  var list = []; function add (x) { list.push(x); return x } var a = /*#__PURE__*/ add(1); console.log(list.length)
  var o = {}; hook(o); function add (x) { o[x] = 1 } var a = /*#__PURE__*/ add('k'); console.log(o.k)
  var n = 0; hook(function () { n++ }); function next () { return ++n } var a = /*#__PURE__*/ next(), b = /*#__PURE__*/ next(); console.log(b)
  var n = 0; function next () { return ++n } var a = /*#__PURE__*/ next(), b = /*#__PURE__*/ next(); console.log(b)
  function make () { var n = 0; return function () { return ++n } } var next = make(), a = /*#__PURE__*/ next(); console.log(next())
  function make () { var n = 0; return function () { ++n; Date.now(); return n } } var next = make(), a = /*#__PURE__*/ next(); console.log(next())
  var o = { a: /*#__PURE__*/ hook(1), b: 2 }; console.log(o.a)
  var o = {}; o.a = /*#__PURE__*/ hook({ k: 1 }); var b = o.a; console.log(b.k)
  function f () { return /*#__PURE__*/ hook({ k: 1 }) } var o = [f()]; console.log(o[0].k)
  var p = { k: 1 }, o = /*#__PURE__*/ (function () { return hook(p) })(); p.k = 2; console.log(o.k)
  var p = { k: 1 }, o = /*#__PURE__*/ JSON.stringify(p); p.k = 2; console.log(o)
  var v = 1; function f () { return hook(v) } var o = /*#__PURE__*/ f(); v = 2; console.log(o, v)
  var o = { k: 1, m () { return hook(this.k) } }, v = /*#__PURE__*/ o.m(); console.log(v)
  function run (o) { return /*#__PURE__*/ o.m() } var v = run({ k: 1, m () { return hook(this.k) } }); console.log(v)
  var o = { k: 1, m () { return /*#__PURE__*/ (() => hook(this.k))() } }, v = o.m(); console.log(v)
  class A { constructor () { this.k = hook(A.k) } } A.k = 1; var a = /*#__PURE__*/ new A(); console.log(a.k)
  var f = function () { return hook(1) }; var v = (function () { var r = /*#__PURE__*/ f(); f = 0; return r })(); console.log(v)
  var o = { k: 1 }, v = /*#__PURE__*/ (function (p = hook(o)) { return p.k })(); console.log(v)
  var k = Symbol.observable || '@@o', o = {}; o[k] = 1; console.log(o['@@o'])
  var k = Symbol.observable || '@@o', o = {}; o[k] = 1; o['@@o'] = 2; if (o[k] === 2) console.log(1)
  var k = Symbol.observable || 'a', o = {}; o[k] = 1; o.b = 1; o.a = 2; console.log(o)
  var k = Symbol.iterator || 'a', o = {}; o[k] = 1; o.b = 1; o.a = 2; if (Object.keys(o)[0] === 'b') console.log(1)
  var k = Symbol.observable || 'a', o = {}; o[k] = function () { return this.j }; o.j = 1; console.log(o.a())
  var k = Symbol.iterator || 'toString', o = {}; o[k] = function () {}; o.j = 1; console.log(o.toString())
  var k = Symbol.iterator || 'a', p = { a: 1 }, o = Object.create(p); o[k] = 2; console.log(o.a)
  var k = Symbol.iterator || 'a'; exports.o = {}; exports.o[k] = 2; var v = exports.o.a; console.log(v)
  var k = Symbol.iterator || 'a', j = Symbol.iterator || 'b', o = {}; o[k] = 1; o[j] = 2; console.log(o)
  var k = Symbol.iterator || 'a', o = {}; o[k] = 1; var p = Object.create(o); p.a = 2; console.log(p, Object.assign({}, o))
  var k = Symbol.iterator || 'a', o = {}; o[k] = 1; if (o.hasOwnProperty(Symbol.iterator)) console.log(1)
  var k = Symbol.toPrimitive || 'a', o = {}; o[k] = function () { return 1 }; console.log(o + 1)
  var k = typeof Symbol.nothing.more || 'a'; console.log(1)
  try { x = hook(1) } catch (e) { caught(e) } var y = typeof x; console.log(1); let x
  function f () { return x } var o = { get k () { return x } }; var y = o.k; console.log(1); let x = 1
  for (var i = 0; i < 1; i++) { var y = x } console.log(1); const x = 1
  class A extends A {} console.log(1)
  class A { static [A.k] () {} } console.log(1)
  class A { static k = B } class B {} console.log(1)
  function f (a = b, b) {} f(); console.log(1)
  function f () { switch (1) { case 0: let x; case 1: x = 1 } } f(); console.log(1)
  function f () { for (var i = 0; i < 2; i++) { if (i) x; let x = 1 } } f(); console.log(1)
  function f () { let x = 1; { x; let x } } f(); console.log(1)
  const c = 1; for (c of [1]); console.log(1)
  const c = 1; c ||= 2; c &&= 2; console.log(1)
  let [a = b, b] = []; console.log(1)
  var e = [1, { k: 1 }], m = new Map([e]); e[1].k = 2; console.log(m.get(1).k)
  var o = { k: 1 }, s = new Set([o]); o.k = 2; console.log([...s][0].k)
  var o = { k: 1 }, f = Object.keys.bind(null, o); o.j = 2; console.log(f())
  function F () {} F.prototype.k = 1; var o = Reflect.construct(Boolean, [], F); console.log(o.k)
  function F () {} function G () { this.t = () => new.target } F.k = 1; var o = Reflect.construct(G, [], F); console.log(o.t().k)
  var o = Reflect.construct(Array, [], Object); if (!(o instanceof Array)) console.log(1)
  Reflect.construct(function () {}, [], () => {}); console.log(1)
  Reflect.construct(function () {}, [], undefined); console.log(1)
  var o = { get k () { return this.j }, j: 1 }, p = Object.create(o); p.j = 2; var v = p.k; console.log(v)
  var o = {}; Object.defineProperty(o, 'k', { value: 1, configurable: true }); Object.defineProperty(o, 'k', { get: undefined }); if (o.k === undefined) console.log(1)
  var o = {}; hook(function () { o.k = 1 }); var d = Object.getOwnPropertyDescriptor(o, 'k'); console.log(d)
  var o = { k: 1 }; setTimeout(function () { delete o.k }); var v = 'k' in o; console.log(v)
  var o = {}; o.a = hook(1), o.b = hook(1); try { o.c = hook(null).x } catch (e) {} if (!('c' in o)) console.log(1)
  var o = {}; for (o.a of hook([])); if (!('a' in o)) console.log(1)
  var o = {}; hook(null)?.f(o.a = 1); if (!('a' in o)) console.log(1)
  var o = {}; var [x = (o.a = 1)] = hook([1]); if (!('a' in o)) console.log(1)
  var o = {}; a: { if (hook(1)) break a; o.a = 1 } if (!('a' in o)) console.log(1)
  var o = {}; class A { k = o.a = hook(1) } if (!('a' in o)) console.log(1)
  var o = {}, p = {}, q = o; hook((q = p).k = 1, q.j = 1); if (!('j' in o)) console.log(p)
  var o = {}, p = {}, q = o; q.j = hook(q = p); if ('j' in o) console.log(1)
  var o = { a: {} }, p = o.a; for (var i = 0; i < hook(2); i++) { o.a.k = i; o.a = {} } console.log(p.k)
  var o = {}; Object.freeze(o); o.k = hook(1); if (!('k' in o)) console.log(1)
  function F () {} Object.freeze(F); F.prototype = 1; if (F.prototype !== 1) console.log(1)
  function F () {} hook(F); F.prototype.k = 1; console.log(new F().k)
  var f = () => {}; Object.setPrototypeOf(f, null); f.k = 1; try { f.call() } catch (e) { caught(e) }
  function f () { return 1 } hook(function () { f() }); setTimeout(function () { console.log(f.call()) }); Object.setPrototypeOf(f, { call () { return 2 } })
  function wrap (f) { return function () { return f.apply(this, arguments) } } function g () { return 1 } var o = { k: 2, m: wrap(g) }; setTimeout(function () { console.log(o.m()) }); Object.setPrototypeOf(g, { apply (t) { return t.k } })
  function wrap (f) { return function () { return f.apply(this, arguments) } } function g () { return 1 } var o = { k: 2, m: wrap(g) }; hook(g)['app' + 'ly'] = function (t) { return t.k }; console.log(o.m())
  function wrap (f) { var a = arguments; return { k: 2, a: a, m: function () { return f.apply(this, arguments) } } } var o = wrap(function () {}); o.a[0] = hook(function () { return this.k }); console.log(o.m())
  var b = require('./b'); console.log(b.k) ### exports.k = 1; function set () { exports.k = 1 } exports.k = 2; set()
  var b = require('./b'); console.log(b.j) ### exports.k = 1; exports.k = void 0; exports.j = 'k' in exports && exports.k
  var b = require('./b'); console.log(b.j) ### exports.k = void 0; exports.j = Object.keys(exports).length
  var b = require('./b'); console.log(b.f()) ### exports.k = 1; exports.f = function () { return 1 }; Object.defineProperty(exports, 'f', { get: function () { return g } }); function g () { return this.k }
  var a = { k: 1 }, b = { k: 2 }, o = typeof Deno === 'undefined' ? a : b; o.k = 3; console.log(a.k, b.k)
  var a = { k: 1 }, o = typeof Deno === 'undefined' && { a, f () { a.k++ } }; o.f(); console.log(a.k)
  var v = 1, o = typeof Deno === 'undefined' && v; v = 2; console.log(o)
  var o = typeof Deno === 'undefined' ? Deno : 1; console.log('after')
  var o = typeof Deno !== 'undefined' || Deno; console.log('after')
  var o = typeof Deno === 'undefined' && v; let v; console.log('after')
  var v = { valueOf () { console.log('converted') } }, o = typeof Deno === 'undefined' && v == 1
  var v = { toString () { console.log('converted') } }, o = typeof Deno === 'undefined' && { [v]: 1 }
  function id (x) { return x } var a = { k: 1 }, o = /*#__PURE__*/ id(typeof Deno === 'undefined' && a); o.k = 2; console.log(a.k)
  var b = require('./b'); b.o.k = 2; console.log(b.a.k) ### var a = exports.a = { k: 1 }; exports.o = typeof Deno === 'undefined' && a
  var n = 0, o = { get a () { return ++n }, get b () { return n } }; var { a, b } = o; console.log(b)
  var o = { get a () { return { k: 1 } }, get b () { return a.k++ } }; var { a, b } = o; console.log(a.k)
  var o = { a: 1, b: 2 }; var { a, b, ...rest } = o; console.log(a, rest)
  var o = { a: 1, b: 2 }; var { a, b: a } = o; console.log(a)
  var o = { a: 1 }; var { a, c = a } = o; console.log(c)
  var s = Symbol('s'), o = { [s]: 1, k: 2 }, p = { ...o }; console.log(p[s])
  var a = { k: 1 }; class C { static #a = a; static bump () { C.#a.k++ } } C.bump(); console.log(a.k)
  var a = { k: 1 }; class C { static { a.k = 2 } } console.log(a.k)
  var k = 'a'; class C { [k] = 1; static [k] = (k = 'b') } console.log(new C().a, C.a)
  var k = 'a', o = { [´§{k}\u0062´]: 1, [´§{k}c´]: 2 }; console.log(o.ab, o.ac)
  var unused = new RegExp('('); console.log('after')
  var unused = BigInt(1.5); console.log('after')
  var on = false; function f () { if (on) console.log(1); else console.log(2) } f(); on = true; f()
  function f () { console.log(on ? 1 : 2) } f(); var on = true; f()
  function f () { console.log(on ? 1 : 2) } try { f() } catch (e) { caught(e) } const on = true; f()
  var on; function f () { console.log(on ? 1 : 2) } setTimeout(f); f(); on = true
  var on; function f () { console.log(on ?? 2) } f(); if (pageValue) on = 0; f()
  let on = false; function f () { if (on) console.log(1); else on = true } setTimeout(f); setTimeout(f)
  let a = false, b = false; function f () { if (b) console.log(1); if (a) b = true } setTimeout(f); setTimeout(() => { [a] = [1]; f(); f() })
  let on = false; function f () { if (on) on = false; console.log(on || 2, on && 3, on ?? 4) } setTimeout(f)
  let on = 0; function f () { if (on) console.log(1) } setTimeout(() => { for (on of [1]) f() })
  let on = 0; function f () { if (on) console.log(1) } setTimeout(() => { eval('on = 1'); f() })
  let on = 0; function set () { on = 1 } function f () { if (on) console.log(1) } setTimeout(() => { hook(set); f() }); set()
  var on = false; var o = { set k (v) { on = v } }; o.k = hook(1); if (on) console.log(1)
  var on = false, x = (hook(on = true), on ? 1 : 2); console.log(x)
  var on = true; for (var i = 0; i < 2; i++) { if (on) console.log(i); on = false }
  var on = true; class A { static k = on ? 1 : 2; j = on ? 1 : 2 } on = false; console.log(A.k, new A().j)
  var off = false, x = 1; function f () { if (off) { var x = 2 } return x } console.log(f(), x)
  var off = false, g = 1; function f () { if (off) { function g () {} } return g } console.log(f(), g)
  var off = false; if (off) { var x = hook(1) } console.log(x)
  var off = false, o = { m () { return this === o } }; function f () { return [(off || o.m)(), (off ? 0 : o.m)()] } console.log(f())
  var off = false; function f () { var g = off || function () {}; return g.name } console.log(f())
  var off = false, on = 1; function f () { if (hook(1) && off) console.log(1); if (hook(0) || on) console.log(2); if (!(hook(0) && on)) console.log(3) } f()
  var zero = 0, none = null, text = ''; function f () { return [zero ?? 1, none ?? 2, text && 3, (zero || none) ?? 4, (hook(null) && zero) ?? 5] } console.log(f())
  var nan = NaN, one = '1'; function f () { return[nan === nan ? 1 : 2, one == 1 ? 1 : 2, typeof one === 'string' && 3, one + 1 === 2 || 4] } console.log(f())
  var off = false; function f (undefined) { return off === undefined ? 1 : 2 } console.log(f(false))
  var off = false; function f () { if (!off) a: { if (off) break a; else console.log(1) } else console.log(2); return!off&&"s" } console.log(f())
  var o = { on: false }; function f () { if (o.on) console.log(1) } setTimeout(f); hook(o).on = true
  var o = { on: false }; function f () { if (o.on) console.log(1) } setTimeout(() => { o = { on: true }; f() })
  var o = { on: true }; function f () { if (o.on) console.log(1) } setTimeout(() => { delete o.on; f() })
  var o = { on: false, set () { this.on = true } }; function f () { if (o.on) console.log(1) } setTimeout(() => { o.set(); f() })
  var n = 0, o = { get on () { return n++ } }; function f () { if (o.on) console.log(1) } setTimeout(f); setTimeout(f)
  var on = false, o = { get on () { return on } }; function f () { if (o.on) console.log(1) } setTimeout(() => { on = true; f() })
  var o = Object.freeze({ on: false }); try { o.on = true } catch (e) { caught(e) } function f () { if (o.on) console.log(1) } setTimeout(f)
  var o = Object.freeze({ on: false }); setTimeout(() => { try { o.on = true } catch (e) { caught(e) } if (o.on) console.log(1) })
  require('./b') ### exports.f = function () { console.log(exports.on ? 1 : 2) }; require('./c'); exports.on = true; exports.f() ### require('./b').f()
  var b = require('./b'); setTimeout(() => { b.set(); if (b.on) console.log(1) }) ### exports.on = false; exports.set = function () { exports.on = true }
  var b = require('./b'); setTimeout(() => { require('./c'); if (b.on) console.log(1) }) ### exports.on = false ### require('./b').on = true
  var b = require('./b'); setTimeout(() => { if (b.on) require('./c'); console.log(2) }) ### exports.on = false ### console.log(1)
  require('./b'); require('./c') ### function f (n) { return n ? f(n - 1) : g() } function g () { return typeof this } console.log(f(1)) ### function f (n) { return n ? f(n - 1) : g() } function g () { return typeof this } console.log(f(2)); setTimeout(() => console.log(g()))
  require('./b'); require('./c') ### var n = 0; function f () { return n++ } console.log(f()) ### var n = 0; function f () { return n++ } console.log(f())
  require('./b'); require('./c') ### function f () { return f.k = (f.k || 0) + 1 } console.log(f()) ### function f () { return f.k = (f.k || 0) + 1 } console.log(f())
  require('./b'); require('./c') ### var f = function g () { return g.k = (g.k || 0) + 1 }; console.log(f()) ### var f = function g () { return g.k = (g.k || 0) + 1 }; console.log(f())
  require('./b'); require('./c') ### function f () { return arguments } pageObject.inner = f() ### function f () { return arguments } try { console.log(f().callee === pageObject.inner.callee) } catch (e) { caught(e) }
  require('./b'); require('./c') ### function * f () {} pageObject.inner = f() ### function * f () {} console.log(f().__proto__ === pageObject.inner.__proto__)
  require('./b'); require('./c') ### function f () { return hook´a´ } pageObject.inner = f() ### function f () { return hook´a´ } console.log(f() === pageObject.inner)
  require('./b'); require('./c') ### function f () {} pageObject.inner = new f() ### function f () {} console.log(pageObject.inner instanceof f, f())
  require('./b'); require('./c') ### function f () { return typeof pageValue } console.log(f()) ### function f () { return typeof pageValue } var pageValue = hook(1); console.log(f())
  require('./b'); require('./c') ### function f () { return on ? 1 : 2 } var on = true; console.log(f()) ### function f () { return on ? 1 : 2 } var on = false; console.log(f())
  require('./b'); require('./c') ### function f () { return typeof exports } console.log(f()) ### function f () { return typeof exports } exports = hook(1); console.log(f())
  require('./b'); require('./c') ### var f = () => this; this.k = 1; console.log(f().k) ### var f = () => this; this.k = 2; console.log(f().k)
  require('./b'); require('./c') ### function f () { return typeof this } console.log(f()) ### 'use strict'; function f () { return typeof this } console.log(f())
  require('./b'); require('./c') ### var f = function () { return 1 }; console.log(f()) ### try { console.log(f()) } catch (e) { caught(e) } var f = function () { return 1 }
  require('./b'); require('./c') ### var on = 1, f = on ? function () { return 1 } : function () { return 2 }; console.log(f()) ### var on = 0, f = on ? function () { return 1 } : function () { return 2 }; console.log(f())
  require('./b'); require('./c') ### var f = this && this.f || function () { return 1 }; console.log(f()) ### this.f = () => 2; var f = this && this.f || function () { return 1 }; console.log(f())
  if (!pageValue) require('./b'); require('./c') ### function f () { return 1 } console.log(f()) ### function f () { return 1 } console.log(f())
  require('./b'); setTimeout(() => require('./c')) ### function f () { return 1 } console.log(f()) ### function f () { return 1 } console.log(f())
  var o = {}; function f () { if (o.on) console.log(1); else console.log(2) } setTimeout(f)
  var o = {}; function f () { if (o.on) console.log(1) } setTimeout(f); o.on = 1
  var o = {}; function f () { if (o.on) console.log(1) } setTimeout(() => { o['o' + hook('n')] = 1; f() })
  var o = {}; function f () { if (o.on) console.log(1) } setTimeout(f); Object.setPrototypeOf(o, { on: 1 })
  var o = { __proto__: { on: 1 } }; function f () { if (o.on) console.log(1) } f(); Object.setPrototypeOf(o, null); f()
  var o = {}; function f () { if (o.on) console.log(1) } setTimeout(() => { Object.prototype.on = 1; f(); delete Object.prototype.on })
  var o = { set () { this.on = 1 } }; function f () { if (o.on) console.log(1) } setTimeout(() => { o.set(); f() })
  var o = {}; function f () { try { if (o.a.b) console.log(1) } catch (e) { caught(e) } } setTimeout(f)
  var o = {}; if (pageValue) o.on = 1; setTimeout(() => { if (o.on) console.log(1) })
  var b = require('./b'); setTimeout(() => { require('./c'); if (b.on) console.log(1) }) ### exports.k = 1 ### var b = require('./b'); b.on = true
  var b = require('./b'); setTimeout(() => require('./c')); b.k = 2 ### exports.k = 1 ### var b = require('./b'); var k = b.k; console.log(k, { b }.b)
  require('./b'); setTimeout(() => require('./c')) ### exports.f = function () { return this.k }; exports.k = 1 ### const b = require('./b'); console.log(b.f())
  require('./b'); setTimeout(() => require('./c')) ### exports.k = 1 ### try { b } catch (e) { caught(e) } const b = require('./b'); console.log(b.k)
  require('./b'); setTimeout(() => require('./c')) ### exports.k = 1; setTimeout(() => setTimeout(() => { module.exports = { k: 2 } })) ### var b = require('./b'); setTimeout(() => console.log(b.k))
  require('./b'); setTimeout(() => require('./c')) ### exports.k = 1 ### var b = require('./b'); setTimeout(() => { b = { k: 2 }; console.log(b.k, require('./b').k) })
  var a = [1], n = a.length; a.push(2); var m = a.length; console.log(n, m)
  var a = [{ k: 1 }], o = a[0]; a[0] = { k: 2 }; o.k = 3; var p = a[0]; console.log(o.k, p.k)
  var a = [1]; function f () { a[0] = 2; a.push(3); return pageValue } var b = a.join(); f(); console.log(b, a)
  var a = [], o = { k: 1 }; a.push(o); setTimeout(() => console.log(a[0].k)); o.k = 2
  var a = [], b = a; b[3] = 1; var c = a.length, d = 1 in a; console.log(c, d)
  var a = ['b', 'a']; a.sort(); var b = a[0]; a.reverse(); var c = a.slice(); console.log(b, c)
  var a = [1]; Object.freeze(a); try { a.push(2) } catch (e) { caught(e) }
  var a = new Uint8Array(2); a[0] = 1; a[5] = 1; console.log(a.join())
  var a = new Uint8Array(2); a[0] = { valueOf () { console.log(1) } }
  var a = new Uint8Array(2), b = new Uint8Array(2); a[0] = 1n
  var T = typeof Int8Array !== 'undefined' ? Int8Array : Array, a = T === Int8Array, b = T === Array; if (!a || b) console.log(1); console.log(new T(1))
  var T = typeof Int8Array !== 'function' ? Int8Array : Array, a = new T(1); a[1] = 2; var n = a.length; console.log(n)
  var T = typeof Int8Array === 'object' ? Int8Array : Array; if (T === Array) console.log(1)
  'use strict'; var o = Object.create(Int8Array.prototype); o.length = 1
  'use strict'; function F () {} F.__proto__ = Int8Array; F.BYTES_PER_ELEMENT = 2
  Object.defineProperty(Object.getPrototypeOf(Int8Array.prototype), 'odd', { configurable: true, set () { console.log(1) } }); var o = Object.create(Uint8Array.prototype); o.odd = 1; delete Int8Array.prototype.__proto__.odd
  function F () {} F.prototype.k = 1; var p = F.prototype; function is (x) { return x === F.prototype } setTimeout(() => console.log(is(p), is({})))
  var o = { k: 0 }; if (typeof window === 'object' && o.k++) console.log(1); console.log(o.k)
  var o = { k: 0 }; if (typeof window === 'object' && o.k) console.log(1); else console.log(2)
  var o = {}; if (hook(1) && o.k) console.log(1)
  function F () {} if (typeof Deno !== 'undefined') F.prototype.k = 1; var has = 'k' in F.prototype, v = F.prototype.k; console.log(has, v)
  var o = { __proto__: { k: 2 } }; if (typeof Deno !== 'undefined') o.k = 1; var v = o.k; console.log(v)
  var o = {}; if (typeof window !== 'undefined') o.k = { n: 1 }; o.k.n = 2; setTimeout(() => console.log(o.k.n))
  var o = {}; if (typeof Deno !== 'undefined') o.k = 1; setTimeout(() => { if (o.k) console.log(1); else console.log(2) })
  var o = { k: 0 }; if (typeof Deno !== 'undefined') o.k = 1; var v = o.k; console.log(v)
  var o = {}, p = { n: 1 }; if (typeof window !== 'undefined') o.k = p; p.n = 2; console.log(o.k.n)
  var o = {}; if (typeof Deno !== 'undefined') { o.a = 1; o.b = 2 } o.b = 3; o.a = 4; var keys = Object.keys(o); console.log(keys)
  var a = []; if (typeof Deno !== 'undefined') a.push(1); var n = a.length; console.log(n)
  var on = hook(1), o = {}; if (on) o.k = 1; console.log(o.k)
  var B = typeof HTMLElement !== 'undefined' ? HTMLElement : class {}; class A extends B { static k = 1 } var a = new A(); console.log(a instanceof B, A.k, B.name)
  var B = typeof HTMLElement !== 'undefined' ? HTMLElement : class { static k = console.log(1) }; class A extends B {}
  var B = typeof HTMLElement !== 'undefined' ? HTMLElement : class {}; B = pageValue; class A extends B {}
  var B = typeof HTMLElement !== 'undefined' ? HTMLElement : class {}; B.k = 1; class A extends B {} var k = A.k; console.log(k)
  window.EventTarget = 1; class A extends EventTarget {}
  window.TextEncoder = function () { console.log(1) }; var unused = new TextEncoder()
  Object.defineProperty(window, 'WeakRef', { configurable: true, get () { console.log(1) } }); var unused = WeakRef
  var o = {}; function f () { return o && 1 } setTimeout(() => { o = null; console.log(f()) })
  function f () { return o ? 1 : 2 } console.log(f()); var o = {}; console.log(f())
  var o = {}; function f () { return [o || 1, o ?? 1, !o, o && o.k, typeof (o && o)] } setTimeout(() => console.log(f()))
  console.log(require('./b').f([]), require('./b').g()) ### exports.f = Array.isArray; exports.k = 1; exports.g = function () { return this.k }.bind({ k: 2 })
  console.log(require('./b').f('k')) ### exports.f = Object.prototype.hasOwnProperty; exports.k = 1
  require('./b'); require('./c') ### var f = (function () { var g = function (a) { g = Object.keys || function (a) { return a }; return g(a) }; return function (a) { return g(a) } })(); console.log(f({ a: 1 })) ### var f = (function () { var g = function (a) { g = Object.keys || function (a) { return a }; return g(a) }; return function (a) { return g(a) } })(); console.log(f({ b: 1 }))
  require('./b'); require('./c') ### var f = (function () { var g = function (a) { g = Object.missing || function (a) { return a }; return g(a) }; return function (a) { return [g, g(a)][0] } })(); f(1); pageObject.inner = f(1) ### var f = (function () { var g = function (a) { g = Object.missing || function (a) { return a }; return g(a) }; return function (a) { return [g, g(a)][0] } })(); console.log(f(1) === pageObject.inner, f(1) === pageObject.inner)
  require('./b'); require('./c') ### var f = (function () { var g = function (a) { g = Object.missing || function (b) { return a }; return g(a) }; return function (a) { return g(a) } })(); console.log(f(1)) ### var f = (function () { var g = function (a) { g = Object.missing || function (b) { return a }; return g(a) }; return function (a) { return g(a) } })(); console.log(f(2))
  require('./b'); require('./c') ### var f = (function () { var g = function (a) { g = Object.missing || function (a, b) { return b }; return g(a) }; return function (a) { return g(a, 2) } })(); console.log(f(1)) ### var f = (function () { var g = function (a) { g = Object.missing || function (a, b) { return b }; return g(a) }; return function (a) { return g(a, 2) } })(); console.log(f(2))
  require('./b'); require('./c') ### var f = (function () { var g = function (a) { g = Object.missing || function (a) { return 1 }; return g(a) }; return function (a) { return g(a) } })(); console.log(f(1)); Object.missing = () => 2 ### var f = (function () { var g = function (a) { g = Object.missing || function (a) { return 1 }; return g(a) }; return function (a) { return g(a) } })(); console.log(f(2)); delete Object.missing
  console.log([require('./b').k, require('./c').k]) ### exports.k = 1 ### exports.k = 2; console.log(3)
  var all = [require('./b').k, require('./c')]; console.log(all) ### exports.k = 1 ### require('./b').k = 2
  var all = [require('./b').k, require('./c')]; console.log(all) ### exports.k = 1; exports.set = () => { exports.k = 2 } ### require('./b').set()
  var all = [require('./b').k, require('./c')]; console.log(all) ### Object.defineProperty(exports, 'k', { get () { console.log(1) } }) ### console.log(2)
  var all = [require('./b').k.k, require('./c')] ### exports.k = null ### console.log(2)
  var all = [require('./b').k, require('./c')]; console.log(all) ### exports.j = 1 ### require('./b').k = 2
  var b = require('./b'); b.o.k = require('./c'); console.log(b.first) ### exports.first = exports.o = {} ### require('./b').o = {}; module.exports = 1
  var b = require('./b'); b.o.k = require('./c'); console.log(b.o) ### exports.o = {} ### console.log(require('./b').o); module.exports = 1
  var b = require('./b'); b.k += require('./c'); console.log(b.k) ### exports.k = 1 ### require('./b').k = 5; module.exports = 1
  var b = require('./b'), all = [b.k++, b.k, require('./c')]; console.log(all) ### exports.k = 1 ### console.log(require('./b').k)
  var b = require('./b'), all = [b.k + '', require('./c')] ### exports.k = { toString () { console.log(1) } } ### console.log(2)
  var b = require('./b'), all = [...b.k, require('./c')]; console.log(all) ### exports.k = [1] ### require('./b').k.push(2)
  var b = require('./b'), all = [{ ...b.k }, require('./c')]; console.log(all) ### exports.k = { n: 1 } ### require('./b').k.n = 2
  var b = require('./b'), all = [b.k = 2, require('./c')] ### exports.k = 1 ### console.log(require('./b').k)
  var b = require('./b'), all = [delete b.k, require('./c')] ### exports.k = 1 ### console.log(require('./b').k)
  (function (process) { if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {}
  (function (process) { if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = { K: 1 }
  (function (process) { if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = { __proto__: { K: 1 } }
  (function (process) { if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = pageObject; pageObject.K = 1
  (function (process) { if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {}; if (pageValue) exports.env.K = 1
  (function (process) { if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### console.log(3); exports.env = {}
  (function (process) { process.env.K = 1; if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {}
  (function (process) { process.env = { K: 1 }; if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {}
  (function (process) { process = { env: { K: 1 } }; if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {}
  (function (process) { process.env[hook('K')] = 1; if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {}
  (function (process) { process.set(); if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {}; exports.set = function () { this.env.K = 1 }
  (function (process) { (0, process.set)(); if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### var env = exports.env = {}; exports.set = function () { env.K = 1 }
  (function (process) { process.get().K = 1; if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### var env = exports.env = {}; exports.get = function () { return env }
  (function (process) { process.other.K = 1; if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.other = exports.env = {}
  (function (process) { delete process.env; try { if (process.env.K) console.log(1); else console.log(2) } catch (e) { caught(e) } }).call(this, require('./b')) ### exports.env = {}
  (function (process) { Object.prototype.K = 1; if (process.env.K) console.log(1); else console.log(2); delete Object.prototype.K }).call(this, require('./b')) ### exports.env = {}
  (function (process) { require('./c'); if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {} ### require('./b').env.K = 1
  (function (process) { require('./c'); if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {} ### var { env } = require('./b'); env.K = 1
  (function (process) { require('./c'); if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {} ### var r = require; r('./b').env.K = 1
  (function (process) { require('./c'); if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {} ### var p = require('./b'); eval('p.env.K = 1')
  (function (process) { require('./c').env.K = 1; if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./b')) ### exports.env = {} ### module.exports = require('./b')
  (function (process) { if (process.env.K) require('./c'); console.log(process.env.K, typeof process.env) }).call(this, require('./b')) ### exports.env = {} ### console.log(1)
  (function (process) { if (process.env.K) hook(1); (function (process) { if (process.env.K) console.log(1); else console.log(2) }).call(this, require('./c')) }).call(this, require('./b')) ### exports.env = {} ### exports.env = { K: 1 }
  setTimeout(() => console.log(require('./b').f())) ### console.log(0); exports.k = 1; exports.f = function () { return this.k }
  setTimeout(() => { require('./b').k = 2; console.log(require('./b').f()) }) ### console.log(0); exports.k = 1; exports.f = function () { return exports.k ? exports.k : 0 }
  setTimeout(() => { require('./b').k = 2; console.log(require('./b').f()) }) ### console.log(0); module.exports = { f: function () { if (module.exports.k) return 1 } }
  setTimeout(() => { delete require('./b').k; console.log(require('./b').f()) }) ### console.log(0); exports.k = 1; exports.f = () => exports.k
  setTimeout(() => require('./b')); window.late = () => { require('./b').k = 2 } ### exports.k = 1; window.late(); var k = exports.k; console.log(k)
  setTimeout(() => require('./b')); window.late = () => { require('./b').k = 2 } ### window.late(); var k = exports.k; module.exports = { k: 3 }; window.late(); console.log(k, module.exports.k)
  setTimeout(() => require('./b')); window.late = () => console.log(require('./b').k) ### exports.k = 1; window.late(); module.exports = { k: 2 }; window.late(); module.exports = { k: 3 }; window.late()
  try { require('./b') } catch (e) { caught(e) } console.log(require('./b').k, require('./b').f()) ### exports.k = 1; exports.f = () => exports.k; missingGlobal(); exports.k = 2
  try { require('./b') } catch (e) { caught(e) } console.log(require('./b').f()) ### var k = 1; exports.f = () => k ? 1 : 2; missingGlobal(); k = 0
  setTimeout(() => { console.log(require('./b').k); require('./b').swap(); console.log(require('./b').k) }) ### console.log(0); module.exports = { k: 1, swap () { module.exports = { k: 2 } } }
  setTimeout(() => console.log(require('./b').k, require('./b').k)) ### console.log(0); var n = 1; Object.defineProperty(exports, 'k', { get () { return n } }); n = 2
  setTimeout(() => console.log(require('./b').k.f())) ### console.log(0); var o = { j: 1, f () { return this.j } }; Object.defineProperty(exports, 'k', { get () { return o } })
  setTimeout(() => console.log(require('./b')(), typeof require('./b'), require('./b').name)) ### console.log(0); module.exports = function f () { return f.k }; module.exports.k = 1
  setTimeout(() => console.log(require('./b').self === require('./b'), require('./b').self.k)) ### console.log(0); exports.self = exports; exports.k = 1
  setTimeout(() => console.log(require('./b').hasOwnProperty('k'))) ### console.log(0); exports.k = 1
  setTimeout(() => require('./c').f()) ### console.log(0); exports.k = 1; exports.j = 2 ### const b = require('./b'), copy = b; console.log(1); exports.f = () => console.log(b.k, copy.j)
  setTimeout(() => require('./c').f()); setTimeout(() => require('./b').k) ### console.log(0); exports.k = 1; exports.j = 2 ### const b = require('./b'); var j = b.j; exports.f = () => console.log(b.k, j, { b })
  setTimeout(() => console.log(require('./b').f())); setTimeout(() => require('./c').k) ### var c = require('./c'); console.log(c.k); module.exports = { f: () => c.g(), j: 1 } ### var b = require('./b'); b.early = 1; exports.k = b.j; exports.g = () => [b.j, b.early]
  setTimeout(() => console.log(require('./b').k)) ### console.log(0); exports.k = 1; arguments[2].k = 2
  setTimeout(() => console.log(require('./b').k)) ### console.log(0); exports = module.exports = function () {}; exports.k = 1; this.k = 2
  setTimeout(() => console.log(require('./b').k)) ### console.log(0); var f = module.exports = function () { return this === module.exports }; f.k = f()
  setTimeout(() => { require('./b').k++; console.log(require('./b').k, require('./b').j) }) ### console.log(0); exports.j = exports.k = void 0; exports.k = 1
  var on = true; function f () { if (on) return 1; return 2 } setTimeout(() => { console.log(f()); on = false; console.log(f()) })
  const on = true; setTimeout(() => { if (on) return console.log(g()); function g () { return h() } console.log(0); function h () { return typeof k } var k = 1 })
  const on = true, k = 1; setTimeout(() => { setTimeout(() => { try { console.log(k) } catch (e) { console.log(e.name) } }); if (on) return; const k = 2 })
  const on = true; setTimeout(() => { switch (1) { case 0: if (on) break; function g () { return 1 } case 1: console.log(g()) } })
  const on = true; setTimeout(() => { if (on) a: { break a } console.log(1); do { if (on) continue; console.log(2) } while (0); console.log(3) })
  const on = true; setTimeout(() => { { if (on) return console.log(typeof g); } { function g () {} } })
  setTimeout(() => { const { k } = require('./b'); console.log(k) }) ### console.log(0); module.exports = { j: () => 1, get k () { return this.j() } }
  setTimeout(() => { const { k: { j = 2 }, f } = require('./b'); console.log(j, f()) }) ### console.log(0); var k = exports.k = {}; k.j = 1; exports.i = 3; exports.f = () => exports.i
  setTimeout(() => { const { k } = require('./b'); k.j = 2; console.log(require('./b').f()) }) ### console.log(0); var k = exports.k = { j: 1 }; exports.f = () => k.j ? k.j : 0
  setTimeout(() => { var b; const { k } = b = require('./b'); console.log(k, b.j) }) ### console.log(0); exports.k = 1; exports.j = 2
`

module.exports = { puzzles }
