// How values of each type are made, read and changed. A type is a promise of what is safe to do:
//
//   prim     a primitive                       fn       callable with a primitive; gives one
//   obj      { v, n, inner: { v }, m() }       class    has s and make(); instances have v and m()
//   list     an array of primitives            enum     { A, B, 0, 1 }
//   visitor  callable with an obj              caller   callable with a callback
const { table } = require('./table')

/** Expressions that make a value. */
const literals = {
  prim: table`
    @lit
    @lit
    @lit + @lit
    @prim
    @expr
    ´t§{@lit}´
    ! void @effect
  `,
  fn: table`
    function (@p) { return @tag + @p }
    function () { return @expr }
    function (@p) { return @expr + @p }
    function (@p) { @effect; return @expr }
    function () { @change; return @expr }
    function () { return @prim }
    function () { return ++@variable }
    function @q(@p) { return @p > 0 && @p < 3 ? @q(@p - 1) : @expr }
    (@p) => @expr
    () => { @effect; return @expr }
    (function () { var @p = 0; return function () { return ++@p } })()
    (function (@p) { return function () { return @p } })(@expr)
    /*#__PURE__*/ (function () { return function () { return @expr } })()
    function (@p = @expr) { return @p }
    function (...@p) { return @p.length + @expr }
    function () { return arguments.length + @expr }
    ! function () { return @lazy }
    ! function () { return this === undefined ? 'none' : this === window ? 'global' : typeof this }
    ! function () { return this && this.@anyKey }
    ! function () { return this && this !== window && Object.keys(this).join() }
    ! function () { if (this && this !== window) this.@anyKey = @lit; return @tag }
    ! function () { return (() => this && typeof this.@anyKey)() }
    ! function (@p = this && this.@anyKey) { return typeof @p }
    ! function () { return new.target ? 'new' : 'call' }
    ! function () { return typeof this }.bind(@obj)
    ! function @q() { return @q.extra }
    ! function () { try { undeclared = @lit; return 'sloppy' } catch (@p) { return @p.name } }
    ! @fn
    ! (@log, function () { return @tag })
  `,
  obj: table`
    { v: @lit, n: 0, inner: { v: @lit }, m: function () { return this.v } }
    { v: @expr, n: 0, inner: { v: @lit }, m: function () { return ++this.n } }
    { v: @lit, n: 1, inner: { v: @expr }, m () { return @expr } }
    { v: @lit, n: 1, inner: @obj, m: @fn }
    { 'v': @lit, ['n']: 2, inner: {}, m: () => @expr }
    { ...@obj, v: @lit }
    Object.assign({}, @obj, { v: @lit })
    Object.create(@obj)
    /*@__PURE__*/ Object.assign({ n: 0, inner: {} }, { m: function () { return @tag } })
    ! { get v () { return @note }, set v (@p) { console.log(@tag, @p) }, n: 0, inner: {}, m: function () { return this.v } }
    ! { get v () { return ++this.n }, set v (@p) { @change }, n: 0, inner: {}, m: @fn }
    ! { v: @lit, n: 0, get inner () { @effect; return this }, m: function () { return this.n } }
    ! { v: @lit, n: 0, inner: {}, m: function () { return this.n }, valueOf: function () { @effect; return ++this.n } }
    ! { v: @lit, n: 0, inner: {}, m: function () { return this.n }, toString: function () { @effect; return 'v' } }
    ! { v: @lit, n: 0, inner: {}, m () { return this.n }, [Symbol.toPrimitive] (@p) { @effect; return @p } }
    ! { v: @lit, n: 0, inner: {}, m () { return this.n }, * [Symbol.iterator] () { @effect; yield 1 } }
    ! { __proto__: { set v (@p) { console.log(@tag, @p) }, set extra (@p) { @effect } }, n: 0, inner: {}, m: @fn }
    ! { __proto__: @obj, m () { return super.m() } }
    ! { [@note]: 1, v: @lit, n: 0, inner: {}, m: function () { return @tag } }
    ! Object.freeze({ v: @lit, n: 0, inner: {}, m: function () { return this.v } })
    ! Object.seal({ v: @lit, n: 0, inner: {}, m: function () { return this.v } })
    ! new Proxy({ v: 1, n: 0, inner: {}, m: () => 1 }, { get (@p, @q) { console.log(@tag, @q); return @p[@q] }, set (@p, @q) { console.log(@tag, @q); return true } })
    ! @cond ? @obj : @obj
    ! @obj
    ! pageObject
  `,
  class: table`
    class { constructor (@p) { this.v = @p } m () { return @expr } static make () { return new this(@lit) } }
    class @q { m () { return @tag } static make () { return new @q() } static get s () { return @lit } }
    class extends @class { m () { return super.m() + @tag } }
    class { v = @expr; #@p = @lit; static s = @lit; m () { return this.#@p } static make () { return new this() } }
    (function () { function @q(@p) { this.v = @p } @q.prototype.m = function () { return @expr }; @q.s = @lit; @q.make = function () { return new @q(1) }; return @q })()
    /** @class */ (function () { function @q() {} Object.defineProperty(@q.prototype, 'v', { get: function () { return @expr }, enumerable: false, configurable: true }); @q.prototype.m = function () { return this.v }; @q.make = function () { return new @q() }; return @q }())
    (function (@p) { function @q() { this.v = @lit } @q.prototype = Object.create(@p.prototype); @q.prototype.constructor = @q; @q.make = function () { return new @q() }; return @q })(@class)
    ! class { static s = @note; m () { return @tag } static make () { return new this() } }
    ! class { static { @effect } m () { return @tag } static make () { return new this() } }
    ! class { static s = this.name; m () { return this.constructor.name } static make () { return new this() } }
    ! class { static { @list.push(this.name) } m () { return @tag } static make () { return new this() } }
    ! class { [@note] () {} m () { return @tag } static make () { return new this() } }
    ! class extends (@effect, @class) {}
    ! class { constructor () { @effect } m () { return @tag } static make () { return new this() } }
    ! class { set extra (@p) { @effect } set v (@p) { @log } static set s (@p) { @effect } static set extra (@p) { @log } m () { return @tag } static make () { return new this() } }
    ! (function () { function @q() {} @effect; @q.prototype.m = function () { return @tag }; @q.make = function () { return new @q() }; return @q })()
    ! (function () { function @q() {} @q.prototype = @obj; @q.prototype.v = @lit; @q.make = function () { return new @q() }; return @q })()
    ! (function () { function @q() {} @q.prototype.m = @fn; @obj.inner = @q; @q.v = @lit; @q.make = function () { return new @q() }; return @q })()
  `,
  list: table`
    []
    [@lit, @lit]
    [@expr]
    [...@list, @lit]
    @list.concat(@lit)
    'a b'.split(' ')
    [1, 2].map(function (@p) { return @p + @expr })
    ! [1, 2].map(function (@p) { @effect; return @p })
    ! @list
  `,
  enum: table`
    { A: 0, B: 1, 0: 'A', 1: 'B' }
    Object.freeze({ A: @lit, B: @lit })
    (function (@p) { @p[@p.A = 0] = 'A'; @p[@p.B = 1] = 'B'; return @p })({})
    ! (function (@p) { @p[@p.A = 0] = 'A'; @p.v = @lit; return @p })(@obj)
  `,
  visitor: table`
    function (@p) { return @p.v }
    function (@p) { @p.v = @lit; return @tag }
    function (@p) { return ++@p.n }
    function (@p) { @p.inner.v = @expr }
    function (@p) { return @p.m() }
    ({ v: @p }) => @p
    (function () { var @q; return function (@p) { if (@q) @q.n++; @q = @p } })()
    ! function () { arguments[0].v = @lit }
    ! function (@p) { @obj.inner = @p }
    ! function (@p) { Object.freeze(@p) }
    ! function (@p) { setTimeout(function () { console.log(@tag, @p) }) }
    ! function (@p) { Object.defineProperty(@p, 'v', { get: function () { return @note }, set: function () { @log }, configurable: true }) }
  `,
  caller: table`
    function (@p) { return @p(@lit) }
    function (@p) { return @tag }
    function (@p) { @p(1); return @p(2) }
    function (@p) { setTimeout(@p) }
    (function () { var @q = []; return function (@p) { @q.forEach(function (f) { f() }); return @q.push(@p) } })()
    ! function (@p) { return @p.call(@obj) }
    ! function (@p) { try { return @p() } catch (@q) { caught(@q) } }
    ! function (@p) { return @p.name }
  `
}

const anyDeclaration = table`
  var @a = @like
  var @a = @like
  const @a = @like
  let @a = @like
  var @a; @a = @like
  var @b = @lit, @a = @like
  ! var @a = @a || (@like)
  ! var @a = @like; var @a
  ! var @a = @like; if (@cond) @a = @like
  ! var @a, @b = @a = @like
  ! var [@a] = [@like]
  ! var { @a = @like } = {}
  ! const { k: @a } = { k: @like }
  ! let @a; @a ??= @like
  ! var @a; ({ @a = @like } = {})
  ! var @a; (@a) = @like
  ! { var @a = @like }
  ! if (@cond) var @a = @like; else @a = @like
  ! for (var @a of [@like]);
  ! for (var @a = @like, @b = 0; @b < 1; @b++) @effect
  ! try { var @a = @like } catch (@a) { var @a = 1 }
  ! var @a = @like; setTimeout(function () { @a = @like })
  ! console.log(@tag, typeof @a); var @a = @like
  ! try { @a } catch (@p) { caught(@p) } let @a = @like
  ! function @b() { return typeof @a } try { console.log(@b()) } catch (@p) { caught(@p) } const @a = @like
  ! const @a = @like; try { @a = 1 } catch (@p) { caught(@p) }
  ! function @a() {} var @b = @a; @a = @like; console.log(@tag, @b.name)
`

/** Statements that bind @a to a value, in ways special to its type. */
const declarations = {
  prim: table`
    var @a = 0
    let @a = 0
  `,
  fn: table`
    function @a(@p) { return @tag + @p }
    function @a() { return @expr }
    function @a(@p) { @effect; return @expr }
    function @a() { @change; return @expr }
    function @a() { return @b++ } var @b = 0
    function @a(@p) { return @p ? @b() : @tag } function @b() { return @a(0) }
    function @a() { return @a.extra } @a.extra = @lit
    function @a() { return @b || (@b = @expr) } var @b
    ! function @a() { @a = function () { return @tag }; return @expr }
    ! function @a() { return @tag } function @a() { return @expr }
    ! function @a() { return @a.name + typeof this }
    ! function @a() { return @lazy }
    ! console.log(@tag, @a()); function @a() { return @expr }
    ! { function @a() { return @expr } }
    ! console.log(@tag, typeof @a); if (pageValue) { function @a() { return @tag } }
    ! if (pageValue) function @a() { return @tag }
    ! switch (1) { case 1: function @a() { return @tag } }
    ! function @a() { return @tag } { function @a() { return @tag } @a = @fn }
    ! @b: function @a() { return @tag }
    ! function* @b() { @effect; yield @expr } function @a() { return @b().next().value }
    ! async function @b() { await 0; @effect } function @a() { @b(); return @b.name }
  `,
  obj: table`
    var @a = {}; @a.v = @lit; @a.n = 0; @a.inner = {}; @a.m = function () { return @a.v }
    var @a = { n: 0, inner: {} }; @a.inner.v = @expr; @a.m = function () { return this.inner.v }
    var @a = Object.create(null); @a.n = 0; @a.inner = {}; @a.m = @fn
    function @b() { return { v: @lit, n: 0, inner: {}, m: function () { return ++this.n } } } var @a = @b()
    function @K() { this.n = 0; this.inner = {} } @K.prototype.m = function () { return this.v }; var @a = new @K()
    var @a; (function (@a) { @a.n = 0; @a.inner = {}; function m() { return @a.v } @a.m = m })(@a || (@a = {}))
    var @a = { n: 0, inner: {}, m: function () { return @tag } }; ['v', 'extra'].forEach(function (@p) { @a[@p] = @p })
    ! var @a = { n: 0, inner: {}, m: @fn }, @b = @a; @b.v = @lit
    ! var @b = {}, @a = { n: 0, inner: @b, m: @fn }; @b.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }, @b = [@a]; @b[0].v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }, @b = {}; @b = @a; @b.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }, @b = { k: @a }; @b.k.inner.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }, @b = @cond ? @a : {}; @b.v = @lit
    ! var @b = {}, @a = Object.create(@b); @b.m = @fn; @b.n = 0; @b.inner = {}; @b.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }; function @b() { return @a } @b().v = @lit
    ! var @a = { n: 0, inner: {}, m: function () { this.v = @lit } }; @a.m()
    ! var @a = { n: 0, inner: {}, m: @fn }; try { throw @a } catch (@p) { @p.v = @lit }
    ! var @a = { n: 0, inner: {}, m: @fn }; function @K() { return @a } var @b = new @K(); @b.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }; var @b = Object(@a); @b.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }; var { inner: @b } = @a; @b.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }; var @b = { ...@a }; @b.inner.v = @lit
    ! var @a = { n: 0, inner: {}, m: @fn }; for (var @b of [@a]) @b.v = @lit
  `,
  class: table`
    function @a(@p) { this.v = @p } @a.prototype.m = function () { return @expr }; @a.s = @lit; @a.make = function () { return new @a(@lit) }
    function @a() {} @a.prototype = { constructor: @a, v: @lit, m: function () { return this.v } }; @a.make = function () { return new @a() }
    function @a() {} var @b = @a.prototype; @b.m = function () { return @expr }; @a.make = function () { return new @a() }
    function @a() {} Object.assign(@a.prototype, { m: function () { return @expr } }); @a.make = function () { return new @a() }
    function @a() {} @a.prototype = Object.create(@class1.prototype); Object.setPrototypeOf(@a, @class1); @a.prototype.extra = @lit; @a.s = @lit
    class @a { constructor (@p) { this.v = @p } m () { return @expr } static make () { return new @a(@lit) } }
    class @a { m () { return @a.s } static make () { return new @a() } } @a.s = @expr; @a.prototype.v = @lit
    class @a extends @class { constructor () { super(@lit); this.extra = @expr } }
    class @a extends @class { m () { return super.m() + @expr } } @a.s = @lit; @a.prototype.extra = @lit
    class @a { get v () { return @expr } set v (@p) {} m () { return this.v } static make () { return new @a() } }
    ! class @a { m () { return typeof @a } static make () { return new @a() } } var @b = @a; @a = class extends @b {}
    ! class @a { static s = @a.name; static { @change } m () { return @tag } static make () { return new @a() } }
    ! class @a { static set s (@p) { @effect } set v (@p) { @effect } m () { return @tag } static make () { return new @a() } } @a.s = 1; @a.prototype.v = 2
    ! class @K { set extra (@p) { @effect } m () { return @tag } static make () { return new this() } } class @a extends @K {} @a.prototype.extra = 1
    ! function @a() { @a.s++ } @a.s = 0; @a.prototype.m = @fn; @a.make = function () { return new @a() }; var @b = new @a()
    ! function @a() {} @a.prototype.m = @fn; @a.make = function () { return new @a() }; Object.freeze(@a.prototype); @a.prototype.v = 1
    ! function @a() {} @a.prototype = @class.prototype; @a.prototype.v = @lit; @a.make = function () { return new @a() }
    ! function @a() {} var @b = new @a(); @a.prototype.m = @fn; @a.make = function () { return @b }; @a.prototype.v = @lit
  `,
  list: table`
    var @a = []; for (var @b = 0; @b < 3; @b++) @a[@b] = @b * 2
    var @a = []; @a.push(@lit)
  `,
  enum: table`
    var @a; (function (@a) { @a[@a["A"] = 0] = "A"; @a[@a["B"] = 1] = "B" })(@a || (@a = {}))
    var @a; (function (@a) { @a["A"] = "a"; @a["B"] = "b" })(@a || (@a = {}))
    var @a = /* @__PURE__ */ ((@p) => { @p[@p["A"] = 0] = "A"; return @p })(@a || {})
    var @a; (function (@a) { @a[@a["A"] = 0] = "A" })(@a = exports.@anyKey || (exports.@anyKey = {}))
    ! var @a; (function (@a) { @a[@a["A"] = @note] = "A" })(@a || (@a = {}))
    ! var @a = @obj; (function (@a) { @a[@a["v"] = 0] = "v" })(@a || (@a = {}))
    ! var @a; (function (@a) { @a.A = 0 })(@a || (@a = {})); (function (@a) { @a.B = @a.A + 1; @change })(@a || (@a = {}))
  `,
  visitor: table`
    function @a(@p) { @p.v = @expr; return @p.n }
    var @b = []; function @a(@p) { @b.push(@p); return @b[0].v }
  `,
  caller: table`
    function @a(@p) { return @p(@expr) }
    var @b; function @a(@p) { var @q = @b; @b = @p; return @q && @q() }
  `
}

/** Expressions that show something of @it. */
const reads = {
  prim: table`
    @it
    @it
    typeof @it
    @it + @lit
  `,
  fn: table`
    @it(@lit)
    @it()
    (0, @it)(@lit)
    ! @it.name
    ! @it.length
    ! @it.extra
    ! (@it)(@lit)
    ! @it?.(@lit)
    ! @it´x´
    ! @it.call(@obj, @lit)
    ! @it.apply(undefined, [@lit])
    ! (@cond ? @it : @it)()
    ! (@it || 0)()
    ! [1].map(@it)[0]
    ! @it === @fn
    ! show(@it)
  `,
  obj: table`
    @it.v
    @it.n
    @it.m()
    @it.inner.v
    [@it.v, @it.n, @it.inner.v, @it.extra].join()
    ! show(@it)
    ! Object.keys(@it).join()
    ! 'extra' in @it
    ! @it + ''
    ! +@it
    ! ´§{@it}´
    ! @it === @obj
    ! @it?.['v']
  `,
  class: table`
    new @it(@lit).m()
    new @it(@lit).v
    @it.make().m()
    @it.s
    [@it.s, @it.extra, @it.make().v, @it.make().extra].join()
    @it.make() instanceof @class
    ! @it.name
    ! @it.make().constructor.name
    ! show(@it)
    ! show(new @it)
  `,
  list: table`
    @it.length
    @it.join()
    @it[0]
  `,
  enum: table`
    @it.A
    @it[@it.B]
    ! show(@it)
  `,
  visitor: table`
    @it(@obj)
    @it({ v: @lit, n: 0, inner: {}, m: @fn })
  `,
  caller: table`
    @it(@fn)
    @it(function () { return @expr })
    @it(function () { @effect })
    ! @it(function () { return @lazy })
  `
}

/** Expressions that change some state and log nothing themselves. */
const changes = table`
  (@variable = @expr)
  @variable++
  (@variable += @lit)
  (@obj.v = @expr)
  @obj.n++
  (@obj.inner.v = @lit)
  (@obj.extra = @lit)
  @list.push(@lit)
  @list.push(@tag)
  @visitor(@obj)
  @caller(@fn)
  @fn(@lit)
  @obj.m()
  (@class.s = @lit)
  (@class.prototype.extra = @lit)
  (@own = @ownLike)
  ! (@class.prototype.m = function () { return @tag })
  ! (@class.extra = @lit)
  ! (@fn.extra = @lit)
  ! delete @obj.v
  ! Object.assign(@obj, { v: @lit })
  ! Object.defineProperty(@obj, 'extra', { value: @lit, configurable: true })
  ! Object.setPrototypeOf(@obj, { extra: @lit })
  ! Reflect.set(@obj, 'v', @lit)
  ! ([@variable] = [@lit])
  ! ({ k: @obj.v } = { k: @lit })
  ! (@variable ||= @lit)
  ! (@list.length = 0)
  ! (@lib.@libKey = @libLike)
  ! (@rebindable = @rebindableLike)
  ! (pageValue = @tag)
  ! (window.lateGlobal = @lit)
  ! (pageObject.v = @lit)
  ! (hook = function (@p) { console.log(@tag); return @p })
  ! (pageObject.m = function () { return @tag })
  ! (module.exports = { @anyKey: @lit })
  ! (exports = { @anyKey: @lit })
  ! (exports.@anyKey = @lit)
`

/** Expressions that read a global, which another module may well declare for itself. */
const globalReads = table`
  Math.max(1, 2)
  JSON.stringify([@lit])
  typeof Map
  typeof Symbol
  pageValue
  pageObject.v
  typeof lateGlobal
  typeof @p
  ! window.@p === undefined
  ! typeof undeclared
`

/** Conditions, some of which --define can decide. */
const conditions = table`
  pageValue
  !pageValue
  true
  false
  @expr
  typeof window !== 'undefined'
  typeof module === 'object'
  typeof exports !== 'undefined'
  typeof require === 'function'
  typeof define === 'function'
  process.env.NODE_ENV === 'production'
  process.env.NODE_ENV !== 'production'
  "development" != process.env["NODE_ENV"]
  DEBUG
  !DEBUG && FLAGS.level > 1
  typeof DEBUG === 'undefined'
  ! process.env.OTHER
  ! FLAGS.level == '2'
  ! (@effect, DEBUG)
  ! @note && DEBUG
`

module.exports = { literals, anyDeclaration, declarations, reads, changes, globalReads, conditions }
