// What browserify can find only with the plugin: ES modules, current syntax, and "exports" and "imports" maps.
const assert = require('assert/strict')
const { once } = require('events')
const fs = require('fs')
const path = require('path')
const { Readable } = require('stream')
const { test } = require('node:test')
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping')
const packflat = require('../..')
const { binary, output, write } = require('../support/tools')
const { project, bundler, bundle, logsOf, inlineMap } = require('./support')

binary()

const flat = (dir, options, own) => bundler(dir, options).plugin(packflat, own)
const logs = async b => logsOf(await bundle(b))
const inNode = async (dir, code) => output(process.execPath, [write(path.join(dir, 'out.cjs'), code)])

/** The files of a package in node_modules. */
function installed (name, manifest, files) {
  const all = { 'package.json': JSON.stringify({ name, ...manifest }), ...files }
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`node_modules/${name}/${file}`, text]))
}

const dual = installed('dual', { main: 'main.js', exports: { custom: './custom.js', import: './import.mjs', require: './require.js' } }, {
  'main.js': 'exports.from = "main"',
  'custom.js': 'exports.from = "custom"',
  'require.js': 'exports.from = "require"',
  'import.mjs': 'export const from = "import"'
})
const modern = installed('modern', { type: 'module', exports: { '.': './lib/index.js', './*': './lib/*.js' }, imports: { '#sep': 'node:path' } }, {
  'lib/index.js': 'import { sep } from "#sep"\nexport let count = 0\nexport const add = () => `${sep}${++count}`\nexport default "modern"',
  'lib/extra.js': 'export * as all from "modern"'
})

test('CommonJS requires an ES module through its maps, unless discover is off', async () => {
  const dir = project({ ...modern, 'app.js': 'const m = require("modern"); console.log(m.add(), m.count, require("modern/extra").all.default, require("node:path").sep)' })
  assert.deepEqual(await logs(flat(dir)), ['/1 1 modern /'])
  await assert.rejects(bundle(flat(dir, {}, { discover: false })), /Cannot find module|ENOENT/)
})

test('require finds what browserify finds, unless the platform or the entry says otherwise', async () => {
  const dir = project({
    ...dual,
    ...installed('es-main', { main: 'index.js', exports: { require: './old.js' } }, { 'index.js': 'export const from = "main"', 'old.js': 'exports.from = "old"' }),
    'app.js': 'console.log(require("dual").from, require("es-main").from); import("dual").then(m => console.log(m.from))',
    'entry.js': 'import "./app.js"'
  })
  assert.deepEqual(await logs(flat(dir)), ['main old', 'import'])
  assert.deepEqual(await logs(flat(dir, {}, { platform: 'browser' })), ['require old', 'import'])
  assert.deepEqual(await logs(flat(dir, { entries: ['entry.js'] })), ['require old', 'import'])
  assert.deepEqual(await logs(flat(dir, { entries: ['entry.js'] }, { platform: 'browserify', conditions: 'a,custom' })), ['main old', 'custom'])
  assert.throws(() => flat(dir, {}, { platform: 'deno' }), /unknown platform "deno"/)
})

test('a CommonJS project gives the same bundle with and without discovery', async () => {
  const dir = project({
    'app.js': '#!/usr/bin/env node\nif (false) require("./dead")\nrequire(`./a`); require("./b"); require("./c"); require("./data"); require("events")',
    'dead.js': 'console.log(__filename)',
    'a.js': '\ufeffconsole.log(typeof process, Buffer.isBuffer(1), global.x, __dirname, setImmediate)',
    'b.js': 'global: for (;;) break global\nconsole.log(typeof process); var process',
    'c.js': '// process\nconsole.log("Buffer", { global: 1 }.global, require("./d"), require("./e"))',
    'd.js': 'console.log(typeof global, process.title, Buffer.isBuffer(1))',
    'e.js': 'console.log({ process }, exports[global])',
    'data.json': '{"process": 1}'
  })
  for (const options of [{}, { debug: true }, { node: true }, { detectGlobals: false }, { insertGlobals: true, insertGlobalVars: { Buffer: undefined } }, { fullPaths: true }]) {
    const [found, alone] = await Promise.all([true, false].map(discover => bundle(flat(dir, options, { discover }))))
    assert.equal(found, alone, JSON.stringify(options))
  }
})

test('globals reach current syntax and ES modules, by the options of browserify', async () => {
  const uses = 'console.log(process?.browser, Buffer.from("a").length, global === window, __filename, MINE, process.env.MODE)'
  const dir = project({
    'app.js': 'require("./new"); require("./es.mjs"); require("./tests.mjs")',
    'new.js': `class A { static { ${uses} } }`,
    'es.mjs': `#!/usr/bin/env node\n${uses}\nexport {}`,
    'tests.mjs': 'export const own = typeof process; console.log(own, Buffer.isBuffer(1))'
  })
  const b = flat(dir, { insertGlobalVars: { MINE: () => '"mine"' } }, { define: { 'process.env.MODE': '"defined"' } })
  assert.deepEqual(await logs(b), ['true 1 true /new.js mine defined', 'true 1 true /es.mjs mine defined', 'undefined false'])
  assert.deepEqual(await logs(flat(dir, { entries: ['es.mjs'], detectGlobals: false })), ['uncaught ReferenceError'])
})

test('a package may warn before it requires its ES module', async () => {
  const dir = project({ 'app.js': 'console.warn = console.log; process.emitWarning("old"); console.log(require("./es.mjs").title)', 'es.mjs': 'export const { title } = process' })
  assert.deepEqual(await logs(flat(dir)), ['old', 'browser'])
})

test('a source map leads past the globals', async () => {
  const dir = project({ 'app.js': 'import "./lib/new.js"\n  console.log(process.title, "es")', 'lib/new.js': '\n\n   console.log(process?.title, "new")' })
  const code = await bundle(flat(dir, { debug: true }))
  const map = new TraceMap(inlineMap(code))
  for (const [text, source, line, column] of [['"es"', 'app.js', 2, 29], ['"new"', 'lib/new.js', 3, 31]]) {
    const lines = code.slice(0, code.indexOf(text)).split('\n')
    assert.deepEqual(originalPositionFor(map, { line: lines.length, column: lines.at(-1).length }), { source, line, column, name: null })
    assert.equal(map.sourcesContent[map.sources.indexOf(source)], fs.readFileSync(path.join(dir, source), 'utf8'))
  }
})

test('-r and -x share ES modules between bundles', async () => {
  const dir = project({
    ...modern,
    'package.json': '{"type": "module"}',
    'lib.js': 'export const own = "own"',
    'app.js': 'import name, { add } from "modern"; import { own } from "./lib.js"; import { sep } from "node:path"; console.log(name, add(), own, sep)'
  })
  const vendor = await bundle(flat(dir, { entries: [] }).require(['modern', 'path']).require('./lib.js', { expose: '/lib.js' }))
  const app = await bundle(flat(dir).external(['modern', 'path']).external(path.join(dir, 'lib.js'), { basedir: dir }))
  assert.doesNotMatch(app, /count|"own"/)
  assert.deepEqual(await logsOf(vendor, app, 'console.log(require("modern").count)'), ['modern /1 own /', '1'])
})

test('-i, -u and the browser field hold for imports', async () => {
  const dir = project({
    ...modern,
    'package.json': '{"browser": {"./server.js": "./web.js", "gone": false}}',
    'server.js': 'export default "server"',
    'web.js': 'export default "web"',
    'app.js': 'import side from "./server.js"; import "gone"; import * as m from "modern"; import * as p from "node:path"; console.log(side, m.add, p.sep)'
  })
  assert.deepEqual(await logs(flat(dir).ignore(['modern', 'path'])), ['web undefined undefined'])
  assert.deepEqual(await logs(flat(dir).exclude('modern')), ['uncaught Error'])
})

test('for Node.js, core modules and process are those of the host', async () => {
  const dir = project({
    'package.json': '{"browser": {"./lib.js": false}}',
    'lib.js': 'exports.kind = typeof require("node:worker_threads").Worker',
    'app.js': 'import { readFile } from "fs/promises"; import { EOL } from "node:os"; import fs from "fs"; import { kind } from "./lib.js"\n' +
      'console.log(typeof readFile, EOL.length > 0, typeof fs.statSync, kind, process.release.name)'
  })
  class ForNode extends require('browserify') {
    constructor (options) {
      super(options)
      this.plugin(packflat, { platform: 'node' })
    }
  }
  for (const b of [flat(dir, { node: true }), flat(dir, {}, { platform: 'node' }), new ForNode({ entries: 'app.js', basedir: dir })]) {
    assert.equal(await inNode(dir, await bundle(b)), 'function true function function node\n')
  }
})

test('equal sources, queries, JSON, and a package with "module" and "main"', async () => {
  const counter = 'let n = 0; export const next = () => ++n'
  const dir = project({
    ...installed('both', { main: 'main.js', module: 'module.js' }, { 'main.js': 'exports.state = {}', 'module.js': 'export const state = {}' }),
    'a.js': counter,
    'b.js': counter,
    'old.js': 'exports.state = require("both").state',
    'data.json': '{"key": 1}',
    'app.js': `import * as a from './a.js'; import * as b from './b'; import * as again from './a.js?again'
      import * as data from './data.json' with { type: 'json' }
      import { state } from 'both'; import old from './old.js'
      console.log(a.next(), a.next(), b.next(), again.next(), Object.keys(data), state === old.state)`
  })
  const b = flat(dir, { cache: {}, packageCache: {} }).plugin(require('watchify'), { ignoreWatch: '**' })
  const first = await bundle(b)
  assert.deepEqual(await logsOf(first), ["1 2 1 1 [ 'default' ] true"])
  assert.equal(await bundle(b), first, 'from the cache')
})

test('a cache that outlives the process, and a stream, hold ES modules too', async () => {
  const dir = project({ ...dual, 'app.js': 'import { from } from "dual"; console.log(from, process.title)' })
  const kept = new Map()
  const persistentCache = (file, _id, _manifest, read, done) => kept.has(file)
    ? done(null, kept.get(file))
    : read(null, (error, result) => done(error, kept.set(file, result).get(file)))
  const first = await bundle(flat(dir, { persistentCache }))
  assert.deepEqual(await logs(flat(dir, { entries: [Readable.from([fs.readFileSync(path.join(dir, 'app.js'))])] })), ['import browser'])
  write(path.join(dir, 'app.js'), 'throw new Error("the cache was not used")')
  assert.equal(await bundle(flat(dir, { persistentCache })), first)
  assert.deepEqual(await logsOf(first), ['import browser'])
})

test('an import() in CommonJS that cannot be bundled is left to the host', async t => {
  const warn = t.mock.method(console, 'warn', () => {})
  const dir = project({
    'app.js': 'exports.load = () => [import("absent"), import("./lazy.js"), import("./broken.js"), import("fs")]; console.log("ran"); window.load = exports.load',
    'lazy.js': 'import "./deep.js"',
    'deep.js': 'require("absent")',
    'broken.js': 'export let = require'
  })
  for (const options of [{}, { exposeAll: true }]) {
    warn.mock.resetCalls()
    const code = await bundle(flat(dir, options))
    assert.deepEqual(await logsOf(code), ['ran'])
    assert.match(code, /import\("absent"\), import\(".\/lazy.js"\), import\(".\/broken.js"\), import\("fs"\)/)
    assert.match(warn.mock.calls.map(call => call.arguments[0]).join('\n'), /^app\.js:1:\d+: warning: .*absent.*\n.*deep\.js\n.*broken\.js$/)
  }
  write(path.join(dir, 'app.js'), 'import("./lazy.js"); require("./lazy.js")')
  await assert.rejects(bundle(flat(dir)), /Cannot find module 'absent'/)
})

test('errors name the place and the cause', async () => {
  for (const [source, expected] of [
    ['import "./lib.js"', { name: 'SyntaxError', file: 'lib.js', line: 2, column: 5, message: /^lib\.js:2:5: .*\n {2}var = 1\n {6}\^$/ }],
    ['a?.b; var 1', { file: 'app.js', line: 1, column: 11 }],
    ['import "absent"', { code: 'MODULE_NOT_FOUND', message: /Cannot find module 'absent'.*required by .*app\.js/s }],
    ['import "dual/main.js"', /"exports" map of dual does not list it/],
    ['require("node:worker_threads")', /has no shim for browsers/],
    ['import "dual" with { type: "css" }', /the type "css" is not supported/],
    ['import { form } from "dual"', { file: 'app.js', message: /form/ }]
  ]) await assert.rejects(bundle(flat(project({ ...dual, 'app.js': source, 'lib.js': 'export {}\nvar = 1' }))), expected, source)
  await assert.rejects(bundle(flat(project({ 'app.js': '' }), {}, { define: 'A={' })), /cannot define A/)
})

test('a global that is used apart from its test gets its shim', async () => {
  const text = 'console.log(process.env.NODE_ENV, Buffer.from("a").length, typeof process, typeof Buffer)'
  const dir = project({ 'app.js': 'import "./a.cjs"; import "./b.mjs"; import "./c.cjs"', 'a.cjs': text, 'b.mjs': text, 'c.cjs': 'console.log(typeof process === "object" && process.title)' })
  assert.deepEqual(await logs(flat(dir)), ['undefined 1 object function', 'undefined 1 object function', 'false'])
})

test('a script that only sets a global gives way to `exports`, unless it is required for that', async () => {
  const dir = project({
    ...installed('widget', { browser: 'page.js', exports: { require: './index.js' } }, { 'page.js': 'window.widget = "global"', 'index.js': 'module.exports = "module"' }),
    'app.js': 'require("widget"); console.log(require("widget"), window.widget)',
    'polyfill.js': 'require("widget"); console.log(window.widget)'
  })
  assert.deepEqual(await logs(flat(dir)), ['module undefined'])
  assert.deepEqual(await logs(flat(dir, { entries: ['polyfill.js'] })), ['global'])
})

test('under watchify, a rebuild equals a cold build when an earlier decision is no longer valid', { timeout: 120000 }, async t => {
  const manifest = 'node_modules/lib/package.json'
  const dir = project({
    ...installed('lib', { main: 'a.js', exports: './dist/new.js' }, {
      'a.js': 'module.exports = "a"', 'b.js': 'module.exports = "b"', 'dist/package.json': '{}', 'dist/new.js': 'module.exports = "new"', 'dist/newer.js': 'module.exports = "newer"'
    }),
    ...dual,
    'app.js': 'require("./part.js")',
    'exposed.js': 'export { from } from "dual"',
    'part.js': 'console.log(require("lib"), typeof process)'
  })
  const make = options => flat(dir, options).require('./exposed.js', { expose: 'exposed' })
  const b = make({ cache: {}, packageCache: {} }).plugin(require('watchify'), { delay: 1 })
  t.after(() => b.close())
  assert.deepEqual(await logs(b), ['a object'])
  for (const [name, text, expected] of [
    [manifest, '{"main": "b.js", "exports": "./dist/new.js"}', 'b object'],
    ['node_modules/lib/b.js', 'window.lib = 1', 'new object'],
    ['node_modules/lib/b.js', 'module.exports = "mended"', 'mended object'],
    ['app.js', 'import "./part.js"', 'new undefined'],
    [manifest, '{"main": "b.js", "exports": "./dist/newer.js"}', 'newer undefined'],
    ['app.js', 'require("./part.js")', 'mended object']
  ]) {
    const saving = setInterval(write, 100, path.join(dir, name), text) // until its watcher is ready
    await once(b, 'update', { signal: t.signal }).finally(() => clearInterval(saving))
    const code = await bundle(b)
    assert.deepEqual(await logsOf(code), [expected])
    assert.equal(code, await bundle(make()))
  }
})

test('the cache is used while nothing else changes, but not for another folder', async () => {
  const dir = project({ 'site/app.js': 'console.log("first")', 'next/app.js': 'console.log("next")' })
  const b = flat(path.join(dir, 'site'), { cache: {}, packageCache: {} }).plugin(require('watchify'), { ignoreWatch: '**' })
  const read = []
  b.on('file', file => read.push(path.basename(file)))
  assert.deepEqual([await logs(b), await logs(b), read.filter(name => name === 'app.js')], [['first'], ['first'], ['app.js']])
  fs.renameSync(path.join(dir, 'site'), path.join(dir, 'old'))
  fs.renameSync(path.join(dir, 'next'), path.join(dir, 'site'))
  assert.deepEqual(await logs(b), ['next'])
})

test('importAs makes a module external, and a script warns that it cannot import a URL', async t => {
  const warn = t.mock.method(console, 'warn', () => {})
  const dir = project({ ...dual, 'app.js': 'console.log(require("dual").from)', 'url.js': 'import "data:text/javascript,"; import("https://a.test/b.js")' })
  assert.match(await bundle(flat(dir, {}, { format: 'esm', importAs: { dual: './dual.js' } })), /from "\.\/dual\.js"/)
  await bundle(flat(dir, { entries: ['url.js'] }, { format: 'esm' }))
  await bundle(flat(dir, { entries: ['url.js'] }).external('data:text/javascript,'))
  assert.equal(warn.mock.callCount(), 0)
  await bundle(flat(dir, { entries: ['url.js'] }))
  assert.match(warn.mock.calls.map(call => call.arguments[0]).join('\n'), /^url\.js:1:8: warning: only an ES module can load this data: URL.*$/)
})
