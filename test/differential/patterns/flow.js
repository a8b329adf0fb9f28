// Top-level control flow that depends on the program's state. Whoever works out at build time what such
// code does must follow every branch, loop and call exactly, and forget what unknown code may change.
const { table } = require('./table')

/** Conditions that can often be decided at build time, and whose answer may be surprising. */
const questions = table`
  @prim
  !@prim
  @lit == @lit
  @prim === @lit
  @prim != null
  @lit < @lit
  @lit + @lit === '11'
  @variable > 0
  typeof @prim === 'object'
  typeof @prim == 'string'
  typeof @class === 'function'
  @obj.v
  @obj.n === 0
  @obj.extra === undefined
  @obj.inner.v
  @obj === @obj
  @obj instanceof Object
  @class.make() instanceof @class
  @class.s
  @class.prototype.extra
  @list.length
  @list.indexOf(@lit) < 0
  @enum.A
  @fn()
  @fn.prototype
  @fn.length
  'extra' in @obj
  'toString' in @obj
  Object.prototype.hasOwnProperty.call(@obj, 'v')
  Object.keys(@obj).length === 4
  Object.keys(@class).length
  Object.getPrototypeOf(@obj) === Object.prototype
  (Object.getOwnPropertyDescriptor(@obj, 'v') || {}).writable
  Object.isFrozen(@obj)
  Array.isArray(@list)
  @lib.__esModule
  @lib.@libKey
  @lib.@anyKey !== undefined
  '@anyKey' in @lib
  Object.prototype.hasOwnProperty.call(@lib, '@anyKey')
  @own
  exports.@anyKey
  '@anyKey' in exports
  module.exports === exports
  typeof Symbol === 'function' && typeof Symbol.iterator === 'symbol'
  typeof Reflect !== 'undefined' && Reflect.missing
  Object.missing || !Object.create
  ({ __proto__: [] }) instanceof Array
  1 / -0 < 0
  NaN === NaN
  0.1 + 0.2 === 0.3
  '\ud83d\ude00'.length === 2
  '\u0061' === 'a'
  Object.keys({ b: 1, 2: 1, 1: 1 })[0] === '1'
  ({ 1.0: 1, 0x10: 1 })['16']
  ({ k: 1, k: 0 }).k
  [, 1].hasOwnProperty(0)
`

const flow = table`
  if (@cond) @effect
  if (@cond) @effect; else @effect
  if (@cond) { @change } if (@cond) @log
  @change; if (@cond) @log
  @cond && @effect
  @cond || @effect
  @cond ? @effect : @effect
  switch (@prim) { case 0: @effect; case 1: @effect; break; default: @effect; case 2: @effect }
  switch (typeof @prim) { case 'string': @effect; break; case 'number': @effect }
  for (var @a = 0; @a < 3; @a++) { if (@a === 1) continue; if (@cond) break; @effect }
  for (var @a = 0; @a < pageValue.length; @a++) { if (@cond) @log; @change }
  var @a = 0; while (@a++ < 2) { if (@cond) @log; @change }
  var @a = 0; do { @change } while (++@a < 2 && @cond)
  var @a = 0; for (var @b = 0; @b < 3000; @b++) @a++; if (@a === 3000) @effect
  @a: { if (@cond) break @a; @effect }
  for (var @a in @obj) if (@a === 'extra' || @a === 'n') @effect
  var @a = { j: 1, k: 1 }; for (var @b in @a) { delete @a.k; if (@b === 'k') @effect }
  @list.forEach(function (@p) { if (@p) @log })
  try { if (@cond) throw 1; @effect } catch (@p) { @effect } finally { @change }
  try { pageObject.missing(); @change } catch (@p) { @change }
  var @a = 1; try { @a = 2; pageObject.missing(); @a = 3 } catch (@p) {} if (@a === 2) @effect
  var @a = (function () { try { return 1 } finally { if (@cond) return 0 } })(); if (@a) @effect
  function @a(@p) { if (@p) return; @effect } @a(@cond); @a(@cond)
  function @a(@p, @q) { if (arguments.length < 2) @effect } @a(1, undefined); @a(1)
  function @a(@p = 1) { if (@p) @effect } @a(null); @a(undefined)
  function @a(@p) { if (@p < 2) return @a(@p + 1); @effect } @a(0)
  function @a() { if (@cond) @log } @a(); @change; @a()
  function @a() { if (@cond) @log } setTimeout(@a); @change
  const @a = @lit; function @b() { if (@a) @log; else @log; return @a ? @expr : @a ?? @expr } setTimeout(() => console.log(@tag, @b()))
  let @a = @lit; setTimeout(function () { if (@a && @cond) { @a = @lit; @log } console.log(@tag, @a || @note) })
  var @a, @b = { k: @lit }; setTimeout(function () { if (@note && @a) { var @p = @note } console.log(@tag, @p, @b.k && @note) })
  ! let @a = false, @b = false; function @c() { if (@b) @log; if (@a) @b = true } setTimeout(() => { @a = @lit; @c(); @c() })
  ! function @b() { if (@a) @log } hook(@b)(); var @a = true; @b()
  var @a = false; function @b() { @a = true } hook(@b)(); if (@a) @effect
  var @a = false; function @b() { @a = true } if (pageValue) @b(); if (@a) @effect
  var @a = false; [1].map(function () { @a = true }); if (@a) @effect
  var @a = false; pageObject.m.call({ get v () { @a = true } }); if (@a) @effect
  var @a = { k: false }; hook(@a).k = true; if (@a.k) @effect
  var @a = { k: false }; @a[pageValue ? 'k' : 'j'] = true; if (@a.k) @effect
  var @a = { k: false }; pageObject.inner = @a; pageObject.inner.k = true; if (@a.k) @effect
  var @a = { k: true }; delete @a.k; if (!@a.k) @effect
  var @a = {}, @b = Object.create(@a); @a.k = true; if (@b.k) @effect
  var @a = []; @a[2] = 1; if (@a.length === 3) @effect
  var @a = function () {}; if (pageValue) @a = function () { @effect }; @a()
  var @a = function () { @effect }, @b = @a; @a = function () {}; @b()
  var @a = { k: function () {} }; @a.k = function () { @effect }; @a.k()
  function @a() { var @p = {}; return function () { return @p } } var @b = @a(), @c = @a(); @b().k = 1; if (!@c().k) @effect
  var @a = []; for (let @p = 0; @p < 2; @p++) @a.push(() => @p); if (@a[0]() === 0) @effect
  var @a = []; for (var @b = 0; @b < 2; @b++) @a.push(function () { return @b }); if (@a[0]() === 2) @effect
  function @a(@p, @q) { Object.defineProperty(@p, @q, { get: function () { return @expr }, configurable: true }) } @a({}, 'extra'); @a(@obj, 'extra')
  function @a(@p, @q) { @p.extra = @q; return @p } @a({}, @lit); @a(@obj, @lit); @a({}, @note)
  function @a(@p) { this.extra = @p } @a.call(@obj, @lit); @a.apply({}, [@lit]); @a.bind(@obj)(@lit)
  function @a(@p) { return @p.v } var @b = @a({ v: 1 }), @c = @a(@obj); if (@b !== @c) @effect
`

module.exports = { questions, flow }
