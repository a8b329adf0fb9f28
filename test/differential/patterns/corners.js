// Corners of the language, as expressions that stand alone. Each is easy to get wrong when working out
// at build time whether it is true, or whether it throws or logs.
const { table } = require('./table')

const corners = table`
  '\ud83d' + '\ude00' === '\ud83d\ude00'
  ({ '\ud83d\ude00': 1 })['\ud83d' + '\ude00']
  '\u{1F600}' === '😀'
  ´\x41´ === 'A'
  0 === -0
  1 / (0 * -1) < 0
  0 / 0 === 0 / 0
  0 / 0 >= 0
  1e21 + '' === '1e+21'
  ({ 1e21: 1 })['1e+21']
  ({ .5: 1 })['0.5']
  ({ 1n: 1 })[1]
  (1 << 31) < 0
  (4294967296 | 0) === 0
  ~~1.5 === 1
  null + 1 === 1
  true + true === 2
  null == 0
  null >= 0
  '' == 0
  '2' > '10'
  9007199254740993 === 9007199254740992
  0n
  typeof typeof 1 === 'string'
  new Map() instanceof Set
  new (class extends (class {}) { constructor () { Math.abs(1) || super() } })()
  (function (f) { 'use strict'; return f[Symbol.hasInstance] = 1 })(function () {})
  new Map() instanceof Map
  new Map() instanceof Object
  new Int8Array(1) instanceof Uint8Array
  Map.prototype === Set.prototype
  Number.prototype === Date.prototype
  (async function () {}) instanceof Function
  (async function () {}) instanceof Promise
  (function * () {}).prototype
  /x/ instanceof RegExp
  /x/ instanceof Object
  /x/.source === 'x'
  Object.create(TypeError.prototype) instanceof Error
  (class extends RangeError {}).prototype instanceof Error
  Object.getPrototypeOf(TypeError) === Error
  Object.getPrototypeOf(TypeError.prototype) === Object.prototype
  Object.getPrototypeOf(Int8Array) === Function.prototype
  Object.create(Error.prototype).name
  Object.create(Error.prototype).toString === Object.prototype.toString
  Object.create(Array.prototype).length === 0
  Object.create(String.prototype).trim()
  Object.create(Function.prototype).call()
  Object.create(Map.prototype).size
  Object.create([1])[0]
  Proxy.prototype
  Math.abs.prototype
  Math instanceof Math.abs
  ({}) instanceof Math.abs
  ({}) instanceof Proxy
  1 instanceof (() => {})
  ({}) instanceof (() => {})
  typeof Function.prototype === 'function'
  typeof Symbol.prototype === 'object'
  Array.isArray(Array.prototype)
  Array.isArray(Object.create([]))
  Array.isArray((function () { return arguments })())
  ({}).constructor === Object
  (function () {}).constructor === Function
  [].constructor === Array
  (() => {}).prototype
  ({ m () {} }).m.prototype
  'prototype' in (() => {})
  'call' in function () {}
  'toString' in Object.create(null)
  '__proto__' in {}
  0 in [, 1]
  Object.keys(class { static k = 1; static m () {} }).length === 1
  Object.keys(function () {}).length
  Object.keys({ __proto__: null }).length
  Object.keys({ ['__proto__']: null }).length
  Object.keys({ '__proto__': null }).length
  Object.keys({ __proto__ () {} }).length
  Object.keys({ b: 1, a: 1, b: 2 })[0] === 'b'
  Object.keys({ b: 1, '-1': 1, 0: 1 })[1] === 'b'
  Object.keys(Object.defineProperty({}, 'k', {})).length
  Object.getOwnPropertyNames((function () {}).prototype).length
  Object.getOwnPropertyNames((class { m () {} }).prototype)[0] === 'constructor'
  Object.getOwnPropertyDescriptor(function () {}, 'prototype').writable
  Object.getOwnPropertyDescriptor(class {}, 'prototype').writable
  Object.getOwnPropertyDescriptor({ get k () {}, k: 1 }, 'k').writable
  Object.getOwnPropertyDescriptor({ k: 1, set k (v) {} }, 'k').get
  Object.getOwnPropertyDescriptor(Object.defineProperty({ k: 1 }, 'k', { get: undefined }), 'k').enumerable
  Object.getOwnPropertyDescriptor(Object.freeze({ k: 1 }), 'k').writable
  Object.defineProperty({ k: 1 }, 'k', { writable: false }).k
  Object.defineProperty({}, 'k', Object.create({ value: 1 })).k
  Object.defineProperty({}, 'k', { get: undefined, value: undefined })
  Object.defineProperty(function () {}, 'prototype', { enumerable: true })
  Object.defineProperty(class {}, 'prototype', { value: 1 })
  Object.defineProperties({}, Object.create({ k: { value: 1 } })).k
  Object.assign(Object.freeze({}), { k: 1 })
  Object.assign(Object.create(Object.freeze({ k: 1 })), { k: 2 })
  Object.assign({}, { ['__proto__']: { k: 1 } }).k
  Object.assign({}, 'ab')[0]
  Object.assign({}, [1])[0]
  Object.assign(function () {}, { name: 1 })
  Object.assign(class {}, { prototype: 1 })
  Object.assign(() => {}, { caller: 1 })
  Object.setPrototypeOf(Object.freeze({}), null)
  Object.setPrototypeOf(Object.prototype, {})
  Object.create({}, null)
  Object.freeze([1]).push(2)
  Object.freeze([2, 1]).reverse()
  Object.freeze(['b', 'a']).sort()
  ({ ...{ get k () { return 1 } } }).k
  ({ ...'ab' })[1]
  [1].concat([[2]], 3).length === 3
  [].concat((function () { return arguments })(1, 2)).length === 1
  [1, 2].slice(-1)[0] === 2
  [1, , 2].filter(() => true).length === 2
  Array(2).map(() => { console.log('hole') })
  Array('2').length === 1
  Array(1.5)
  [1].map(function () { return this }, 0)[0]
  [1].map(function () { 'use strict'; return this }, 0)[0]
  [1].forEach(class {})
  ['b', 'B', 'a'].sort()[0] === 'B'
  ''.split('').length
  'ab'.split().length === 1
  'a'.replace('a', Symbol())
  'ab'[0] === 'a'
  'ab'.k === undefined
  Symbol('k') === Symbol('k')
  Symbol.for('k') === Symbol.for('k')
  Symbol.for('iterator') === Symbol.iterator
  ({ [Symbol.iterator]: 1 })['Symbol(Symbol.iterator)']
  ({})[Symbol.iterator]
  Symbol() == 1
  new Set([1], 2)
  new Set({ length: 0 })
  new Map([[]]) && new Map(['k'])
  new Int8Array([Symbol()])
  new (Math.abs)()
  new (async function () {})()
  new ({ m () {} }).m()
  new (Object.keys.bind(null))({})
  Reflect.construct(function () {}, [], () => {})
  Reflect.construct(function () {}, [], undefined)
  Reflect.construct(function () {}, [], Map) instanceof Set
  Reflect.construct(function () { return 1 }, [], Object) instanceof Object
  (function () {}).apply(null, 1)
  (function (a) { return a }).apply(null, { length: 1, 0: 1 })
  (function () { return this }).call(0)
  (function () { return this }).call(null)
  (function () { return typeof this }).call('') === 'object'
  (function () { 'use strict'; return this })()
  (function (a) { a = 0; return arguments[0] })(1)
  (function (a) { arguments[0] = 0; return a })(1)
  (function (a) { 'use strict'; a = 0; return arguments[0] })(1)
  (function (a) { [].reverse.call(arguments); return a })(1, 0)
  (function (a) { var a = 0; return arguments[0] })(1)
  (function (a) { function a () {} return arguments[0] })(0)
  (function (a) { for (a in { k: 1 }); return arguments[0] })(0)
  (function (a) { (() => { a = 0 })(); return arguments[0] })(1)
  (function (a, a) { return a })(1)
  (function (a) { var a; return a })(1)
  (function (a = 1) { var a; return a })()
  (function (a, get = () => a) { var a = 0; return get() })(1)
  (function (a = b, b) {})()
  (function (a = () => typeof b) { var b = 1; return a() === 'undefined' })()
  (function () { var arguments; return typeof arguments === 'object' })()
  (function (arguments) { return arguments })(0)
  (function () { return (() => arguments[0])(0) })(1)
  (function () { return arguments.callee })()
  (function () { 'use strict'; return arguments.callee })()
  (function f () { var f; return f })()
  (function f () { f = 0; return f })()
  (function f () { 'use strict'; f = 0 })()
  (function () { return f; function f () {} })()
  (function () { return f; { function f () {} } })()
  (function () { { function f () {} } return f })()
  (function () { if (0) { function f () {} } return f })()
  (function () { var f = 0; { function f () {} } return f })()
  (function () { { return f(); function f () { return 1 } } })()
  (function () { function f () { return 0 } { function f () { return 1 } } return f() })()
  (function () { 'use strict'; var f = 0; { function f () {} } return f })()
  (function () { var f = 0; function f () {} return f })()
  (function () { return a; let a })()
  (function () { a = 1; let a })()
  (function () { return typeof a; class a {} })()
  (function () { for (const a of [a]); })()
  (function () { for (let a in { a }); })()
  (function () { for (const a = 0; a < 1; a++); })()
  (function () { for (var i = 0; i < 2; i++) { let a; if (a) return 1; a = 1 } })()
  (function () { for (var i = 0; i < 2; i++) { var a; if (a) return 1; a = 1 } })()
  (function () { for (var i = 0; i < 2; i++) { if (i) a; let a } })()
  (function () { var a = [1]; for (var b of a) if (a.length < 2) a.push(0); return b })()
  (function () { for (var k in 'ab'); return k })()
  (function () { for (var k in Object.create({ k: 1 })); return k })()
  (function () { for (var k in [1]); return k })()
  (function () { var o = { j: 1, k: 1 }; for (var k in o) Object.defineProperty(o, 'k', { enumerable: false }); return k === 'k' })()
  (function () { var o = { get j () { Object.defineProperty(o, 'k', { enumerable: false }) }, k: 1 }; return Object.assign({}, o).k })()
  (function () { var a = 1, b = 0; [a, b] = [b, a]; return a })()
  (function () { var a = [1, 1], [b = 0, c] = a; return c })()
  (function () { var a = [void 0, 1], [b = a.reverse(), c] = a; return c })()
  (function () { var a = {}, b = a; a.k = a = 0; return b.k === 0 })()
  (function () { var a = 1; return a + (a = 0) })()
  (function () { var a = 1; a += (a = 0); return a })()
  (function () { var a = '1'; return a++ === 1 })()
  (function () { var a = true; return a++ === 1 })()
  (function () { var a = [1]; a.length = 0; return a[0] })()
  (function () { var a = [1]; a[0] = 0; return arguments.length + a[0] })()
  (function () { var a = [0]; (function () { arguments[0] = 1 }).apply(null, a); return a[0] })()
  (function (...rest) { rest[0] = 0; return arguments[0] })(1)
  (function () { var o = Object.freeze({ k: 0 }); o.k = 1; return o.k })()
  (function () { var o = Object.freeze(function () {}); o.prototype = 0; return o.prototype })()
  (function () { var o = Object.create(null); o.__proto__ = { k: 1 }; return o.k })()
  (function () { var o = {}; o.__proto__ = 1; return o.toString })()
  (function () { var o = Object.create({ get k () { return this.j } }); o.j = 1; return o.k })()
  (function () { function F () {} F.prototype = 1; return Object.getPrototypeOf(new F()) === Object.prototype })()
  (function () { function F () {} var o = new F(); F.prototype = {}; return o instanceof F })()
  (function () { function F () { return function () {} } return new F() instanceof F })()
  (function () { var o = { m () { return this } }; return (o.m)() === o && (0, o.m)() !== o })()
  (function () { var o = { m () { return this } }; return (o?.m)() === o })()
  (function * () { console.log('generator') })()
  (function * (a = console.log('parameter')) {})()
  (async function () { console.log('async') })()
  (async function () { return 0 })()
  new (class { k = 1 })().k
  new (class { k = this.j; j = 1 })().k
  new (class { __proto__ = null })() instanceof Object
  new (class { 'constructor' () { this.k = 1 } })().k
  new (class { ['constructor'] () { this.k = 1 } })().k
  new (class { static constructor () { this.k = 1 } })().k
  new (class { k = 1; constructor (a = this.k) { this.j = a } })().j
  new (class { #k; constructor () { return Object.freeze({}) } })()
  new (class extends null {})()
  new (class extends Object { constructor () { super(1) } })() instanceof Number
  new (class extends (class {}) { constructor () { super(); return 1 } })()
  new (class extends (class {}) { constructor () { super(); super() } })()
  new (class extends (class {}) { constructor () { this.k = super() } })()
  new (class extends (class {}) { constructor () { return {} } })()
  new (class extends (class { constructor () { Object.freeze(this) } }) { k = 1 })()
  new (class extends (class { set k (v) { console.log('setter') } }) { k = 1 })()
  new (Object.setPrototypeOf(class extends (class {}) {}, class { constructor () { console.log('new parent') } }))()
  new (class { constructor () { this.k = new.target } })().k
  (class A { static k = A }).k
  (class A { [A] () {} })
  (class A { static k = (A = 1) })
  (class { static name = 0 }).name
  (function (o) { delete o.k; return o.k })({ k: 1 })
  (function (o) { delete o.k; return o.k })({ __proto__: { k: 1 }, k: 0 })
  (function (o) { delete o.j; o.j = 1; return Object.keys(o)[0] === 'k' })({ j: 1, k: 1 })
  (function (o) { return delete o.k })(Object.defineProperty({}, 'k', { value: 1 }))
  (function (o) { return delete o.k })(Object.freeze({ k: 1 }))
  (function (o, n) { for (var k in o) { n++; delete o.k } return n === 1 })({ j: 1, k: 1 }, 0)
  (class { static k = () => this }).k()
  (class { static get k () { return 1 } static k () {} }).k === 1
  (class extends (class { static k = 1 }) { static j = super.k }).j
  (class { static k = (Object.freeze({}).k = 1) })
  (class { static k = (function () { return this })() }).k
  (class extends Object.assign(function () {}, { prototype: 1 }) {})
  (class extends (function * () {}) {})
  (class extends Symbol {})
  (class extends Proxy {})
  ({ __proto__: { k: 1 }, m () { return super.k } }).m.call({})
`

module.exports = { corners }
