// Statements that a split output may delay until a route needs them, each with a change that would show if it were
// delayed too far. A line is `code ### change`. The code declares @a, which only routes and later entries look at.
const { table } = require('../patterns/table')

const delays = table`
  const @a = { x: @lit } ### @a.x = @tag
  class @K { m () { return @tag } } class @a extends @K {} ### @K.prototype.m = null
  function @a () { return @expr } ### @change
  var @a = @expr ### @change
  var @a = [@expr, @obj] ### @change
  let @b = 1; const @a = @b ### @b++
  let @b = 1; const @a = @b; @b = 2 ### 0
  let @b = 1; const @a = @b === 1 ? 'one' : 'more' ### @b++
  var @a = @b, @b = 1 ### 0
  let @a = 1; @a++ ### @a *= 10
  let @b = 1; const @c = { k: @b, u: 1 }, @a = () => @c.k ### @b++
  let @b = 0; const @c = { get x () { return @b } }, @a = @c.x ### @b++
  let @b = 0; const @c = () => ++@b, @a = @c() ### console.log(@tag, @c())
  let @b = 0; const @c = () => @b++, @a = () => [@c(), @b] ### @c()
  let @b = 0; function @c () { return ++@b } const @K = @c(), @a = @c() ### console.log(@tag, @K)
  const @b = { x: 1 }, @a = @b.x ### @b.x++
  const @b = { x: 1 }, @a = @b.x ### delete @b.x
  const @b = { x: 1 }, @a = @b.x ### hook(@b).x++
  const @b = {}, @a = @b.x ### @b.x = 1
  function @b () {} const @c = @b.bind(), @a = () => @c.name === 'bound x'; Object.defineProperty(@b, 'name', { value: 'x', configurable: true }) ### @b()
  function @b () {} const @a = @b.name === 'x'; Object.defineProperty(@b, 'name', { value: 'x', configurable: true }) ### console.log(@b.name)
  const @b = {}, @a = 'x' in @b ### @b.x = 1
  const @b = { x: 1 }, @a = { ...@b } ### @b.y = 2
  const @b = { x: 1 }, @a = Object.keys(@b) ### @b.y = 2
  const @b = { x: 1 }, { x: @a, ...@c } = @b ### @b.x = 2
  const @b = { x: 1 }, @a = Object.getOwnPropertyDescriptor(@b, 'x') ### Object.freeze(@b)
  const @b = {}, @a = Object.isFrozen(@b) ### Object.freeze(@b)
  const @b = { inner: { x: 1 } }, @a = @b.inner.x ### @b.inner = { x: 2 }
  const @b = {}, @c = Object.create(@b), @a = @c.x ### @b.x = 1
  const @b = {}, @a = Object.getPrototypeOf(@b) === null ### Object.setPrototypeOf(@b, null)
  const @b = {}, @a = Object.create(@b); @a.x = 1 ### Object.defineProperty(@b, 'x', { set (@p) { @log } })
  const @b = {}, @c = Object.create(@b); let @a = ''; for (const @p in @c) @a += @p ### @b.x = 1
  const @b = {}, @a = Object.prototype.toString.call(@b) ### @b[Symbol.toStringTag] = 'x'
  const @b = {}; function @c (@p) { return @b[@p] = @p } const @a = @c('x') ### console.log(@tag, @b)
  const @b = [1, 2], @a = @b.length ### @b.push(3)
  const @b = [1, 2], [@a] = @b ### @b[0] = 3
  const @b = [1, 2], @a = [...@b] ### @b.pop()
  const @b = [1, 2], @a = @b.push(3) ### console.log(@tag, @b.push(4))
  const @b = [1, 2], @c = new Set(@b), @a = () => @c.size ### @b.length = 1
  const @b = [1, 2]; let @a = 0; @b.forEach(@p => { @a += @p }) ### @b.push(3)
  const @b = new Uint8Array(1); @b[0] = 1; const @a = () => @b[0] ### @b[0]++
  function @K () {} const @a = new @K() ### @K.prototype = { x: 1 }
  function @K () {} const @b = new @K(), @a = @b instanceof @K ### @K.prototype = {}
  function @b () {} const @a = @b.name ### Object.defineProperty(@b, 'name', { value: 'other' })
  class @K { static n = 0; constructor () { this.id = @K.n++ } } const @a = new @K() ### console.log(@tag, new @K().id)
  class @K { static x = 1 } class @a extends @K { static y = this.x } ### @K.x++
  class @K { constructor () { this.x = 1 } } class @b extends @K {} const @a = new @b() ### Object.setPrototypeOf(@b, class {})
  const @b = (() => { let @p = 0; return [() => @p, () => @p++] })(), @a = @b[0]() ### @b[1]()
  const @b = (() => { let @p = 0; return () => @p++ })(), @a = @b(); @b() ### console.log(@tag, @b())
  const @b = { x: 1 }, @a = /*#__PURE__*/ show(@b) ### @b.x++
  let @b = 0; function @c () { return @b + pageValue } const @a = /*#__PURE__*/ @c() ### @b++
  const @a = typeof lateGlobal ### globalThis.lateGlobal = 1
  const @a = [].lateKey ### Object.getPrototypeOf(pageObject).lateKey = 1
  void /(a)/.test('a'); const @a = RegExp.$1 ### /(b)/.test('b')
  const @b = 1; function @a () { @b = 2 } ### console.log(@tag, @b)
  function @a () { return @b } try { @a() } catch (@p) { caught(@p) } let @b = 1 ### 0
  function @c () { return @b } try { @c() } catch (@p) { caught(@p) } const @b = 1, @a = [@b] ### 0
  { function @b () { return 1 } } const @a = () => typeof @b ### console.log(@tag, typeof @b)
  for (var @b = 0; @b < 2; @b++); const @a = () => @b ### console.log(@tag, @b)
  function @b () { return typeof this } const @a = () => @b() ### console.log(@tag, @b())
  const @b = function () {}, @c = class {}, @a = () => [@b.name, @c.name] ### console.log(@tag, @b, @c)
  var __proto__ = @lit; const @a = () => __proto__ ### console.log(@tag, __proto__)
  var @b = @lit; function then () { return @b } const @a = () => then() ### console.log(@tag, then())
  import @b from 'plain'; const @a = [@b.count] ### @b.count++
  import * as @b from 'plain'; const @a = () => @b.default.count ### @b.increment()
  import { increment as @b } from 'plain'; const @a = () => @b() ### @b()
  const @b = require('plain'), @a = () => @b.count ### @b.increment()
  import { count as @b, increment as @c } from 'live'; const @a = [@b] ### @c()
  const Promise = @lit, @a = () => Promise ### console.log(@tag, Promise)
`

/** The packages that those leave outside the bundle. Only an ES module can import a variable that changes. */
const externals = {
  'node_modules/plain/index.js': 'exports.count = 0; exports.increment = () => ++exports.count',
  'node_modules/live/package.json': '{ "type": "module" }',
  'node_modules/live/index.js': 'export let count = 0; export const increment = () => ++count'
}

/**
 * When a change happens. One that is exported instead waits for a route to make it. The mention of @state keeps that
 * with its module, while it leaves the object unseen.
 */
const moments = ['%; console.log(@tag, typeof @state)', 'setTimeout(() => { % })']

const stateOf = code => /@[bK]\b/.exec(code)?.[0] ?? '@a'
const changeAt = (moment, code, change) => moment.replace('%', () => change).replace('@state', stateOf(code))

/** Whether an output with these settings can have the code. */
const suits = (code, { strictOutput }) => strictOutput || !code.includes("'live'")

/** Adds some of the above to a module, and lists their exports in its `probes`. */
function addDelays (writer) {
  const { random, module, graph } = writer
  const addExport = value => {
    const key = `probe${module.index}_${module.probes.length}`
    const name = `${key}_value`
    const text = module.esm ? `const ${name} = ${value}; export { ${name} as ${key} }` : `module.exports.${key} = ${value}`
    const isName = module.esm && /^[\w$]+$/.test(value)
    writer.statements.push({ text: isName ? `export { ${value} as ${key} };` : `${text};` })
    module.probes.push(key)
  }
  if (!graph.split || module.alias || module.root === 'prim') return
  for (let count = random.int(0, 3); count > 0; count--) {
    const [code, change] = random.pick(delays.plain).split(' ### ')
    const fixedName = /\b(__proto__|then|Promise)\b/.exec(code)?.[0]
    const fits = suits(code, graph) && (!fixedName || writer.newName(fixedName) === fixedName)
    const scope = fits && writer.addTemplate(code)
    if (!scope) continue
    addExport(scope.a)
    if (random.chance(0.6)) writer.addTemplate(changeAt(random.pick(moments), code, change), scope)
    else if (writer.addTemplate(`function @K2 () { ${change} }`, Object.assign(scope, { K2: writer.newName() }))) addExport(scope.K2)
  }
}

const FILLERS = { lit: '1', tag: "'tag'", expr: '2', obj: '{}', change: 'pageObject.n++', log: "console.log('log')" }
const visit = page => `setTimeout(() => quietly(import('./${page}')).catch(caught))`

/** The roots around a module: the entry runs it, or else it has a factory, which an earlier page runs. */
const surroundings = [
  { 'app.mjs': `import './lib.mjs'; ${visit('page.mjs')}` },
  { 'app.mjs': `${visit('first.mjs')}; setTimeout(() => setTimeout(() => ${visit('page.mjs')}))`, 'first.mjs': "import './lib.mjs'" }
]

/** Yields a program for each line that an ES module can have, at each moment and in each surrounding. */
function * eachProgram () {
  for (const [code, change] of delays.plain.filter(line => !/require|^{/.test(line)).map(line => line.split(' ### '))) {
    for (const moment of moments) {
      const lib = `${code}; export { @a as value }; ${changeAt(moment, code, change)}`.replace(/@(\w+)/g, (_, word) => FILLERS[word] ?? word)
      const files = { ...externals, 'lib.mjs': lib, 'page.mjs': "import { value } from './lib.mjs'; probe('page', value)" }
      for (const roots of surroundings) yield { entry: 'app.mjs', further: [], files: { ...roots, ...files } }
    }
  }
}

module.exports = { addDelays, eachProgram, externals, suits }
