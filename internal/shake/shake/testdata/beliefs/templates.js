// What the generated programs are made of. A new modelled built-in needs a line here.
//
// Operands:  @v anything   @o an object   @a an array   @f a function   @c a constructor
//            @p a primitive   @s a string   @i an index   @k a key   @d a descriptor
// Syntax:    @x a variable   @n a property's name   @b a binary operator   @u a unary one
//
// No line may hand a built-in to code that could change it, since all programs share one realm.
const lines = strings => strings.raw[0].split('\n').map(line => line.trim().replaceAll('´', '`').replaceAll('§{', '${')).filter(Boolean)
const words = strings => strings.raw[0].trim().split(/\s+/)

/** What stands for a placeholder where no variable does. */
const literals = {
  p: words`undefined null true false 0 1 2 (-0) (-1) 1.5 NaN Infinity '' 'a' '1' 'é' 1n`,
  s: words`'' 'a' 'b' ',' 'a,b' 'Ab,,c' '10' '9' 'é' 'ß'`,
  i: words`0 0 1 1 2 3 9 (-1) 1.5 undefined`,
  k: words`'a' 'a' 'b' 'c' 0 1 10 '01' (-1) 'length' 'name' 'prototype' 'constructor' '__proto__' 'toString' Symbol.iterator Symbol.for('a') null`,
  n: words`a a a b b c value length prototype constructor`,
  b: words`+ - * / % ** << >> >>> & | ^ < <= > >= == != === !== === !== && || ??`,
  u: words`! - + ~ typeof void`,
  o: ['({})', '({ b: 1, a: 2 })', '({ c: {}, 10: 0, 9: 0 })'],
  a: ['[]', '[@v, @v]', "['b', 'a', 'B']", '[1, , 3]'],
  f: ['(function (a) { return a })', '(function (a, i) { return i })', '(function () { return this })', '(a => !a)'],
  c: ['(function (a) { this.a = a })', '(class { b = 1 })'],
  d: lines`
    {}
    { value: @v }
    { value: @v, writable: @p }
    { value: @v, enumerable: true, configurable: true, writable: true }
    { value: @v, configurable: @p, enumerable: @p }
    { enumerable: @p }
    { configurable: false }
    { writable: @p }
    { get: @f, enumerable: @p, configurable: @p }
    { set: @f, configurable: true }
    { get: undefined }
    { get: @f, writable: false }
    { __proto__: { enumerable: true }, value: @v }`
}

/** Each value goes into a new variable. */
const expressions = lines`
  @v @b @v
  @p @b @p
  @p ?? @v
  @p || @v
  @p && @v
  @u @v
  @v ? @v : @v
  Math.abs(@p) ? @v : @v
  Math.abs(@p) || @v
  (@v, @v)
  ´a§{@p}´
  ´§{@s}-§{ @s }§{@p}´
  Object.values(@o)
  Object.entries(@o)
  Object.fromEntries([[@k, @v], [@k, @v]])
  Object.fromEntries(@a)
  @a.reduce(@f, @v)
  ({ ...@o, ...{ [Symbol.iterator]: @v, a: @v } })
  new RegExp(@s, @s)
  new RegExp('(' + @s)
  RegExp('a/[/]', 'gi')
  RegExp('[', '/]/')
  RegExp('[/]', 'v')
  new TypeError(@v)
  BigInt(@p)
  Number(@p, @v)
  globalThis.Array.isArray(@v)
  (class { static #a = @v; static [Symbol.toStringTag] = @v; [@k] = 1; static { this.@n = @v } })
  typeof window === 'object' ? window : @v
  @k in @o
  @v instanceof @c
  @o instanceof Object
  @v instanceof Array
  @o.@n
  @v?.@n
  (o => o?.@n.@n)(@v)
  (o => o?.[@k])(@v)
  (o => o.a?.(@v))(@v)
  (o => (o?.a)(@v))(@v)
  @o[@k]
  @o?.@n
  @a[@i]
  @a.length
  @s.length
  @f.length
  @c.prototype
  /a/.source
  ({ a: @v, b: @v })
  ({ b: @v, 1: @v, a: @v, 0: @v, b: @v })
  ({ [@k]: @v, [@k]: @v })
  ({ __proto__: @o, c: @v })
  ({ __proto__: null, a: @v })
  ({ a: @v, ...@o, c: @v })
  ({ get a () { return this.b }, b: @v })
  ({ get a () { return @x }, set a (v) { this.c = v } })
  ({ a: 1, set a (v) {}, __proto__ () {} })
  ({ a (v) { this.b = v; return this } })
  [@v, @v, @v]
  [@v, , ...@a]
  [@s, @s, @s]
  function (a, b) { return b }
  function (a = @v, ...rest) { return [a, rest] }
  function (a) { this.@n = a }
  function (a) { this.b = a; return @v }
  function (a) { a.@n = @v }
  function (a) { @x = a }
  function () { return arguments }
  function (a) { a = 2; return arguments[0] }
  function self () { return self }
  function * () {}
  async function () {}
  ({ a, b = @v }) => [a, b]
  ([a, , b = @v, ...c]) => [a, b, c]
  (function (n) { return function () { return n++ } })(0)
  (function (held) { return function (v) { var old = held; held = v; return old } })(@v)
  (function () { return () => this }).call(@v)
  class { constructor (a) { this.a = a } b () {} static c () {} }
  class { a = @v; b; static a = @v; static b = this }
  class { get a () { return 1 } static set b (v) {} [@k] () {} }
  class extends @c {}
  class extends @c { c = this.a; constructor (a) { super(a); this.b = a } }
  class extends @c { constructor () { return @v } }
  class Named { static a = Named; static #b; static #c () {} }
  class extends Error {}
  @f(@v, @v)
  @f(...@a)
  @o.a(@v)
  new @c(@v)
  new @c(@v)
  /*#__PURE__*/ @f(@v)
  /*#__PURE__*/ new @c(@v)
  /*#__PURE__*/ unknown(@v)
  @f.call(@v, @v)
  @f.apply(@v, @a)
  @f.apply(@o)
  Object.keys.bind(null, @o)
  Object.assign.bind()
  Array.bind(null, @v)
  @f.bind(@v, @v)
  @f.bind(@v, @v)(@v)
  Reflect.construct(@c, @a)
  Reflect.construct(@c, @a, @c)
  Boolean.prototype.valueOf.call(Reflect.construct(Boolean, [], @c))
  Object(@v)
  Object.keys(@o)
  Object.getOwnPropertyNames(@o)
  Object.getOwnPropertyDescriptor(@o, @k)
  Object.getOwnPropertyDescriptor(@o, 'a')
  Object.getPrototypeOf(@v)
  Object.isFrozen(@v)
  Object.isFrozen(Object.freeze(@o))
  Object.create(@o)
  Object.create(null, { a: @d, b: @d })
  Object.assign({}, @o, @v)
  Object.prototype.hasOwnProperty.call(@o, @k)
  @o.propertyIsEnumerable('a')
  @o.isPrototypeOf(@o)
  Array(@i)
  new Array(@v, @v)
  Array.isArray(@v)
  @a.map(@f, @v)
  @a.filter(@f)
  @a.concat(@v, @a)
  @a.indexOf(@v)
  @a.slice(@i)
  @a.slice(@i, @i)
  @a.join(@s)
  @a.slice().reverse()
  @a.slice().sort()
  [@s, @s, @s].sort()
  [@v].push(@v, @v)
  String(@v)
  String.fromCharCode(@p)
  @s.charAt(@i)
  @s.charCodeAt(@i)
  @s.concat(@s, @p)
  @s.indexOf(@s)
  @s.indexOf(@s, @i)
  @s.slice(@i)
  @s.slice(@i, @i)
  @s.substring(@i, @i)
  @s.toLowerCase() + @s.toUpperCase()
  @s.trim()
  (' \t\v' + @s + '\f\n\x1f').trim()
  @s.toString()
  @s.replace(@s, @v)
  @s.split(@s)
  Number(@v)
  parseInt(@v) + parseFloat(@p) + Math.max(@p, Math.PI, Number.EPSILON)
  Symbol(@p)
  Symbol.for(@p)
  Symbol.observable || 'a'
  typeof Symbol === 'function' && Symbol.iterator || 'b'
  new Set(@a)
  new Map([@a])
  new WeakMap()
  new WeakSet(@v)
  new ArrayBuffer(@i)
  new Uint8Array(@v)
  (function () { var keys = []; for (var key in @o) keys.push(key); return keys })()
  (function () { var seen = []; for (const item of @a) { if (!item) continue; seen.push(item); if (item === 1) break } return seen })()
  (function () { var seen = []; for (let i = 0; i < 4; i++) { if (i === @i) continue; if (i === @i) break; seen[seen.length] = i } return seen })()
  (function (n) { while (n < 3) { if (n++ === @i) return -n } return n })(0)
  (function () { var s = ''; switch (@i) { case 0: s += 0; default: s += 'd'; case 1: s += 1; break; case 2: s += 2 } return s })()
  (function () { let a = 1; { let a = 2; var b = a } return [a, b, c, typeof d]; var c; function d () {} })()
  (function () { try { return @o.@n } catch (e) { return 0 } })()
  (function (o, k) { try { return o[k] } catch (e) { return 0 } })(@v, @k)
  (function () { var list = [1, 2]; list[@i] = @v; return list })()
  (function () { var list = [1, 2, 3], seen = []; list.forEach(function (item) { seen.push(item); list[2] = @v }); return seen })()
  @x++
  --@x
  @o.@n++`

/** These change what is there. */
const statements = lines`
  @x = @v
  @x += @p
  @x ||= @v
  @x &&= @v
  @x ??= @v
  @o.@n = @v
  @o.@n = @v
  @o[@k] = @v
  @o[@v] = @v
  @o.@n ??= @v
  @o.__proto__ = @v
  @c.prototype.@n = @v
  @c.prototype = @o
  [@x, @x = @v] = @a
  ({ a: @x, [@k]: @x = @v } = @o)
  if (@v) @x = @v; else @o.@n = @v
  for (@x in @o);
  for (@x of @a);
  @a.forEach(@f)
  @a.push(@v)
  @s[@i]
  (new Uint8Array(2)[@k] = @v)
  (Object.create(Uint8Array.prototype)[@k] = @v)
  new (typeof Int8Array === 'undefined' ? Array : Int8Array)(@v)
  @o[Symbol.species]
  @f(@o)
  Object.defineProperty(@o, @k, @d)
  Object.defineProperty(@f, 'name', { value: @s, configurable: @p })
  Object.defineProperty(@o, 'a', @d)
  Object.defineProperty(@o, 'a', @d)
  Object.defineProperties(@o, { b: @d, a: @d })
  Object.assign(@o, @o)
  Object.freeze(@o)
  Object.freeze(@o).@n = @v
  Object.setPrototypeOf(@o, @o)
  Object.setPrototypeOf(@o, null)
  delete @o.@n
  (function (o) { delete o.@n; o.a = @v; return o })({ a: @v, b: @v, get c () { return 1 } })
  (function (o) { delete o[@k]; return Object.keys(o) })(Object.defineProperty({ b: @v }, 'a', { value: @v }))
  unknown(@v)
  unknown(@o.@n)
  unknown(function () { @x = @v })
  unknown(function () { @o.@n = @v })
  unknown(function () { return @o.@n })
  @x = unknown()
  @o.@n = unknown()
  if (unknown()) @o.@n = @v
  if (!unknown) Object.freeze(@o)
  (function () { @x = @v; @o.@n = @v; unknown() })()`

module.exports = { literals, expressions, statements }
