// The ways in which a CommonJS module publishes its exports.
const { table } = require('./table')

const marker = "Object.defineProperty(exports, '__esModule', { value: true })"

/**
 * Styles for an exports object. `open` comes first and `close` last; `each` publishes @value as @name.
 * A style with `entry` gathers the @entries of one object literal instead. `own` is how the module
 * itself can reach the object, and @api is a name that the whole module shares.
 */
const objectStyles = [
  { each: 'exports.@name = @value', own: 'exports' },
  { each: 'exports.@name = @value', own: 'exports' },
  { each: 'module.exports.@name = @value', own: 'module.exports' },
  { each: "exports['@name'] = @value", own: 'module.exports' },
  { each: 'var @a = exports.@name = @value', own: 'exports' },
  { each: 'this.@name = @value', own: 'exports' },
  { open: marker, each: 'exports.@name = @value', own: 'exports' },
  { open: `${marker}; @cleared`, each: 'exports.@name = @value', own: 'exports' },
  { open: 'exports.__esModule = true; @cleared', each: 'exports.@name = @value', own: 'exports' },
  { open: marker, each: "Object.defineProperty(exports, '@name', { enumerable: true, get: function () { return @binding } })" },
  { each: "Object.defineProperty(exports, '@name', { value: @value, enumerable: true })" },
  { open: 'var @api = exports', each: '@api.@name = @value', own: '@api' },
  { open: 'var @api = module.exports = {}', each: '@api.@name = @value', own: '@api' },
  { open: 'exports = module.exports = {}', each: 'exports.@name = @value', own: 'exports' },
  { open: 'var @api = {}', each: '@api.@name = @value', close: 'module.exports = @api', own: '@api' },
  { entry: '@name: @value', close: 'module.exports = { @entries }' },
  { entry: '@name: @binding', close: 'module.exports = { @entries }' },
  { entry: "'@name': @value", close: 'var @api = { @entries }; module.exports = @api' },
  { entry: 'get @name () { return @binding }', close: 'module.exports = { @entries }' },
  { entry: '@name: @value', close: 'Object.assign(exports, { @entries })' },
  { entry: '@name: @value', close: 'module.exports = Object.freeze({ @entries })' },
  { entry: '@name: { value: @value, writable: true }', close: 'Object.defineProperties(exports, { @entries })' },
  { entry: '@name: @value', close: 'exports.default = { @entries }; module.exports = exports.default' },
  { hazard: true, each: "Object.defineProperty(exports, '@name', { enumerable: true, get: function () { @effect; return @binding } })", active: true },
  { hazard: true, entry: 'get @name () { @effect; return @binding }', close: 'module.exports = { @entries }', active: true },
  { hazard: true, entry: '@name: (@effect, @value)', close: 'module.exports = { __proto__: { missing: @lit }, @entries }' },
  { hazard: true, entry: '@name: @value', close: 'module.exports = { @anyKey: @note, @entries }; exports.@anyKey = @lit' },
  { hazard: true, entry: '@name: @value', close: 'module.exports = { @anyKey: @lit }; @effect; module.exports = { @entries }' },
  { hazard: true, entry: '@name: @value', close: 'if (@cond) module.exports = { @entries }; else module.exports = { extra: 1, @entries }' },
  { hazard: true, entry: '@name: @value', close: 'function @a() { module.exports = { @entries } } @a()' },
  { hazard: true, each: 'exports.@name = @lit; @effect; exports.@name = @value', own: 'exports' },
  { hazard: true, each: 'if (pageValue) exports.@name = @value', own: 'exports' },
  { hazard: true, each: 'exports.extra = exports.@name = @value', own: 'exports' },
  { hazard: true, open: 'function @api(k, v) { exports[k] = v }', each: "@api('@name', @value)", own: 'exports' },
  { hazard: true, open: 'module.exports = Object.create(null)', each: 'module.exports.@name = @value', own: 'module.exports' },
  { hazard: true, open: 'module.exports = Object.create(exports)', each: 'exports.@name = @value', own: 'module.exports' }
]

/** Styles for a module whose exports are the value @root, with properties on it. */
const rootStyles = [
  { open: 'module.exports = @root', each: 'module.exports.@name = @value', own: 'module.exports' },
  { open: 'exports = module.exports = @root', each: 'exports.@name = @value', own: 'exports' },
  { open: 'module.exports = exports = @root', each: 'exports.@name = @value', own: 'module.exports' },
  { open: 'var @api = module.exports = @root', each: '@api.@name = @value', own: '@api' },
  { open: 'var @api = @root', each: '@api.@name = @value', close: 'module.exports = @api', own: '@api' },
  { open: `${marker}; exports.default = @root`, each: 'exports.default.@name = @value', close: 'module.exports = exports.default' },
  { open: 'module.exports = @root, module.exports.__esModule = true, module.exports["default"] = module.exports', each: 'module.exports.@name = @value' }
]

/** Statements that export all of @require's exports too. */
const stars = table`
  var @a = @require; Object.keys(@a).forEach(function (key) { if (key === 'default' || key === '__esModule') return; if (key in exports && exports[key] === @a[key]) return; Object.defineProperty(exports, key, { enumerable: true, get: function () { return @a[key] } }) })
  var @a = @require; Object.keys(@a).forEach(function (key) { if (key === 'default' || key === '__esModule') return; exports[key] = @a[key] })
  function @a(m) { for (var p in m) if (!exports.hasOwnProperty(p)) exports[p] = m[p] } @a(@require)
  var @a = @require; for (var @b in @a) exports[@b] = @a[@b]
  Object.assign(exports, @require)
  Object.assign(module.exports, @require)
  ! exports.__proto__ = @require
  ! var @a = @require; Object.keys(@a).forEach(function (key) { console.log(@tag, key); exports[key] = @a[key] })
  ! var @a = @require; Object.keys(@a).forEach(function (key) { if (key === '@key') return; exports[key] = @a[key] })
  ! var @a = @require; Object.keys(@a).forEach(function (key) { Object.defineProperty(exports, key, { get: function () { @log; return @a[key] } }) })
  ! var @a = @require; for (var @b in @a) Object.defineProperty(exports, @b, { enumerable: true, get: function () { return @a[@b] } })
  ! function __exportStar(m, e) { for (var p in m) e[p] = m[p] = m[p] } __exportStar(@require, exports)
`

/** Statements that make the module stand for @require. */
const aliases = table`
  module.exports = @require
  module.exports = @require
  var @a = @require; module.exports = @a
  if (process.env.NODE_ENV === 'production') { module.exports = @require } else { module.exports = @other }
  module.exports = DEBUG ? @other : @require
  ! module.exports = @require; module.exports.extra = @lit
  ! exports = module.exports = @require; exports.@key = @keyLike
  ! module.exports = @require; exports.@key = @lit
`

const globals = (names, values) => [`(function (${names}){(function (){`, `}).call(this)}).call(this,${values})`]
const findGlobal = 'typeof global !== "undefined" ? global : typeof self !== "undefined" ? self : typeof window !== "undefined" ? window : {}'

/** Text to put before and after a whole module. */
const wrappers = [
  globals('process', "require('_process')"),
  globals('process', "require('_process')"),
  globals('global', findGlobal),
  globals('process,global,__filename', `require('_process'),${findGlobal},"/file.js"`),
  globals('process,global,Buffer,__argument0,__argument1,__argument2,__argument3,__dirname',
    `require('_process'),${findGlobal},require("_process").Buffer,arguments[3],arguments[4],arguments[5],arguments[6],"/"`),
  ['(function () {', '})()'],
  ['(function () {', '}).call(this)'],
  ['!function (exports) {', '}(typeof exports === "undefined" ? this.Umd = {} : exports)'],
  ['(function (root, make) { typeof exports === "object" && typeof module !== "undefined" ? make(exports) : typeof define === "function" && define.amd ? define(["exports"], make) : make(root.Umd = {}) })(this, function (exports) {', '})'],
  ['(function (root, make) { if (typeof define === "function" && define.amd) define([], make); else if (typeof module === "object" && module.exports) module.exports = make(); else root.Umd = make() })(this, function () { var exports = {}, module = { exports: exports };', ';return module.exports })'],
  ['(function (define) { define(function (require, exports, module) {', '}) })(function (make) { make(require, exports, module) })']
]

module.exports = { objectStyles, rootStyles, stars, aliases, wrappers }
