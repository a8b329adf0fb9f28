// Templates for what only ES modules can do. host.js explains pause() and quietly().
const { table } = require('../patterns/table')

/** Top-level awaits. */
const awaits = table`
  await 0
  @log; await 0; @log
  @log; await pause(); @log
  await 0; @log; await 0; @log; await 0; @log
  const @a = await @expr; console.log(@tag, @a)
  var @a = @note, @b = await pause(), @c = @note
  console.log(@note, await @note, @note)
  await Promise.resolve(@lit); @change
  if (@cond) await pause()
  if (false) await 0
  for await (const @p of [1, 2]) console.log(@tag, @p)
  try { await Promise.reject(new EvalError()) } catch (@p) { caught(@p) }
  Promise.resolve().then(() => @log).then(() => @log).then(() => @log).catch(caught); await 0
  ! await { then (@p) { console.log(@tag); @p() } }
  ! class @K { [await @note] () {} }
  ! var { @a = await @note } = {}
  ! @variable += await @lit
  ! await Promise.reject(new RangeError('thrown'))
  ! await pause(); throw new URIError('thrown')
  ! await new Promise(() => {})
`

/** Uses of import(). @load imports a module, and @seen logs something of @ns, its namespace. */
const dynamicImports = table`
  setTimeout(function () { quietly(@load).then(function (@ns) { @seen }).catch(caught) })
  setTimeout(async () => { try { const @ns = await quietly(@load); @seen; @change; @seen } catch (@q) { caught(@q) } })
  setTimeout(() => { quietly(@load.then(@ns => () => @seen)).then(@q => @q()).catch(caught); @log })
  setTimeout(() => quietly(Promise.all([@load, @load])).then(([@ns, @q]) => { console.log(@tag, @ns === @q); @seen }).catch(caught))
  setTimeout(() => quietly(@load).then(() => @log, caught).catch(caught))
  function @a() { return @load }
  if (!pageValue) @load
`

/** The same, for a module that awaits. */
const awaitedImports = table`
  await pause(); const @ns = await quietly(@load); @seen
  await pause(); try { const @ns = await quietly(@load); @seen } catch (@q) { caught(@q) }
`

/** A require of a module that may be anywhere in the graph, once all else has loaded. */
const lateRequires = table`
  setTimeout(function () { var @ns = @load; @seen })
  setTimeout(function () { try { const @ns = @load; @seen; @change; @seen } catch (@q) { caught(@q) } })
`

/** What a module may do with @it, a name that it imports. */
const importUses = table`
  try { console.log(@tag, typeof @it) } catch (@p) { caught(@p) }
  try { @it; @log } catch (@p) { caught(@p) }
  try { const @p = @it } catch (@q) { caught(@q) }
  try { console.log(@tag, Object.keys({ @it }), @it?.name) } catch (@p) { caught(@p) }
  function @a(@p, @q) { return [typeof @p, typeof @q, typeof @it] } setTimeout(() => console.log(@tag, @a(1, 2)))
  { let @it = @lit; console.log(@tag, @it) }
  ! try { @it = @note } catch (@p) { caught(@p) }
  ! try { @it++ } catch (@p) { caught(@p) }
  ! try { @it += @note } catch (@p) { caught(@p) }
  ! try { @it ||= @note; @it ??= @note; @log } catch (@p) { caught(@p) }
  ! try { [@it] = [@note] } catch (@p) { caught(@p) }
  ! try { ({ @it } = {}) } catch (@p) { caught(@p) }
  ! try { ({ @it = @note } = {}) } catch (@p) { caught(@p) }
  ! try { for (@it of [1]) @log } catch (@p) { caught(@p) }
  ! try { for (@it in {}) @log } catch (@p) { caught(@p) }
  ! function @a() { @it = 1 }
  ! var @a = @it
  ! @it
`

/** Default exports that have no name, by type. */
const anonymous = {
  fn: table`
    export default function (@p) { return @tag + @p }
    export default function () { return @expr }
    export default (function () { return @expr })
    export default @p => @expr
    ! export default function () { return typeof this }
  `,
  class: table`
    export default class { static s = this.name; m () { return @expr } static make () { return new this() } }
    export default class extends @class {}
    export default (class { m () { return @tag } static make () { return new this() } })
    ! export default class { static name () {} m () { return @tag } static make () { return new this() } }
  `
}

module.exports = { awaits, dynamicImports, awaitedImports, lateRequires, importUses, anonymous }
