// Finished bundles from the real browserify and the real minifiers, unpacked and flattened.
const assert = require('assert/strict')
const fs = require('fs')
const path = require('path')
const { text } = require('stream/consumers')
const { PassThrough } = require('stream')
const { describe, test } = require('node:test')
const browserPack = require('browser-pack')
const browserUnpack = require('browser-unpack')
const browserify = require('browserify')
const { Page } = require('./support/realm')
const { binary, packflat, run, scratchDir, write } = require('./support/tools')

const dir = scratchDir()
const twin = 'var count = 0\nexports.next = function () { return require("./step") + count++ }'
for (const [name, source] of Object.entries({
  'app.js': `// The entry.
    var a = require('./a/twin'), b = require('./b/twin')
    console.log(a.next(), a.next(), b.next(), require('./cycle').name, typeof define, this === exports)
    console.log((function () { return typeof this })(), /[}'"]/.test('}'), \`}\${6 / 3}\`)
    try { require('gone') } catch (error) { console.log(error.code) }
    exports.version = require('./data.json').version // The end.`,
  'second.js': 'console.log("second", require("./a/twin").next())',
  'page.js': 'console.log("page", require("./cycle").name, require("./data.json"))',
  'a/twin.js': twin,
  'a/step.js': 'module.exports = 10',
  'b/twin.js': twin,
  'b/step.js': 'module.exports = 20',
  'cycle.js': 'exports.name = "early"; exports.name += require("./back")',
  'back.js': '"use strict"; module.exports = require("./cycle").name + (function () { return typeof this })()',
  'data.json': '{"version": 3}'
})) write(path.join(dir, name), source)

const collect = stream => text(stream.pipe(new PassThrough()))

function bundler (entries, options) {
  return browserify(entries, { basedir: dir, ...options }).exclude('gone')
}

const bundle = (entries, options) => collect(bundler(entries, options).bundle())

/** `after` runs on the page after the bundle, and `pack` holds the options that pack its rows again. */
const kinds = {
  'two entries': { make: () => bundle(['./second.js', './app.js']) },
  'full paths': { make: () => bundle(['./app.js'], { fullPaths: true }) },
  exposed: {
    make: () => collect(bundler(['./app.js']).require('./cycle.js', { expose: 'cycle' }).bundle()),
    after: 'console.log(require("cycle").name)',
    pack: { hasExports: true }
  },
  'another require name': {
    make: () => collect(bundler([], { externalRequireName: 'window.load' }).require('./app.js', { expose: 'app' }).bundle()),
    after: 'console.log(load("app").version)',
    pack: { hasExports: true, externalRequireName: 'window.load' }
  },
  'a computed require name': {
    make: () => collect(bundler([], { externalRequireName: 'window["my-load"]' }).require('./app.js', { expose: 'app' }).bundle()),
    after: 'console.log(window["my-load"]("app").version)',
    pack: { hasExports: true, externalRequireName: 'window["my-load"]' }
  },
  standalone: {
    make: () => bundle(['./app.js'], { standalone: 'My.deep.lib-name' }),
    after: 'console.log(My.deep.libName.version)',
    pack: { standalone: 'My.deep.libName' }
  },
  derequired: { make: async () => require('derequire')(await bundle(['./app.js'])) },
  collapsed: { make: () => bundle(['./app.js'], { plugin: [require('bundle-collapser/plugin')] }) },
  strict: { make: async () => '/*! banner */"use strict";' + await bundle(['./app.js']) }
}

const esbuild = options => async code => (await require('esbuild').transform(code, { minify: true, ...options })).code
const terser = options => async code => (await require('terser').minify(code, options)).code
const minifiers = {
  plain: code => code,
  esbuild: esbuild(),
  terser: terser(),
  'terser with arrows': terser({ ecma: 2020, compress: { passes: 2, unsafe_arrows: true, keep_fargs: false } }),
  uglify: code => require('uglify-js').minify(code, { module: false }).code
}

async function observe (...scripts) {
  const page = new Page()
  page.script('function define () {}') // A standalone bundle hides this from its modules.
  for (const script of scripts) page.script(script ?? '')
  assert.deepEqual(page.errors, [])
  assert.notDeepEqual(page.lines, [])
  return page.settle()
}

function packAgain (rows, options) {
  const pack = browserPack({ raw: true, standaloneModule: rows.findLast(row => row.entry)?.id, ...options })
  const packed = collect(pack)
  for (const row of rows) pack.write(row)
  pack.end()
  return packed
}

const unpack = async (input, ...args) => JSON.parse(await packflat(['unpack', ...args], { input }))

async function checkFlat (input, after) {
  const flat = await packflat([], { input })
  assert.doesNotMatch(flat, /\[0\]\.call\(/, 'the prelude is gone')
  assert.deepEqual(await observe(flat, after), await observe(input, after))
  return flat
}

for (const [kind, { make, after, pack }] of Object.entries(kinds)) {
  describe(kind, () => {
    let original
    for (const [name, minify] of Object.entries(minifiers)) {
      let minified
      const input = () => (minified ??= (original ??= make()).then(minify))
      test(`${name}: its rows behave as it does`, async () => {
        const packed = await packAgain(await unpack(await input()), pack)
        assert.deepEqual(await observe(packed, after), await observe(await input(), after))
      })
      test(`${name}: flat`, async () => { await checkFlat(await input(), after) })
    }
  })
}

for (const kind of ['two entries', 'full paths', 'exposed', 'collapsed']) {
  test(`${kind}: the rows are browser-unpack's, with order and expose`, async () => {
    const input = await kinds[kind].make()
    const rows = await unpack(input)
    assert.deepEqual(rows.filter(row => row.expose).map(row => row.expose), kind === 'exposed' ? ['cycle'] : [])
    for (const row of rows) {
      assert.equal('order' in row, 'entry' in row)
      delete row.order
      delete row.expose
    }
    assert.deepEqual(rows, JSON.parse(JSON.stringify(browserUnpack(input))))
  })
}

test('flat: esbuild\'s name helper and outer function stay', async () => {
  await checkFlat(await esbuild({ keepNames: true, format: 'iife' })(await kinds['two entries'].make()))
})

test('flat: the text around two bundles stays in place', async () => {
  const [vendor, app] = await Promise.all([kinds.exposed.make(), bundle(['./second.js'])])
  const flat = await checkFlat(`#!/usr/bin/env node\n/* banner */console.log(1);${vendor}console.log(2);${app}console.log(3)`, kinds.exposed.after)
  assert.ok(flat.startsWith('#!/usr/bin/env node\n/* banner */console.log(1);'))
})

test('flat: factor-bundle\'s common and page bundles, apart and joined', async () => {
  const pages = [new PassThrough(), new PassThrough()]
  // The pages share neither of the identical modules: factor-bundle's own output throws if it separates a dedupe stub from its target.
  const b = bundler(['./app.js', './page.js']).plugin(require('factor-bundle'), { outputs: pages })
  const scripts = await Promise.all([b.bundle(), ...pages].map(collect))
  const flat = await Promise.all(scripts.map(input => packflat([], { input })))
  assert.deepEqual(await observe(...flat), await observe(...scripts))
  await checkFlat(scripts.join(''))
})

for (const [shape, extra] of [['flat', ''], ['with its table kept', 'console.log(typeof arguments[4])']]) {
  for (const name of ['_dereq_', 'i']) {
    test(`${shape}: a bundle whose require is renamed to ${name} asks that for what it lacks`, async () => {
      const source = `try { console.log(require("gone")) } catch (error) { console.log(error.code) }; console.log(require("./b")); ${extra}`
      const rows = [{ id: 1, entry: true, source, deps: { './b': 2 } }, { id: 2, source: 'var RENAMED = [5]; module.exports = RENAMED', deps: {} }]
      const packed = await packAgain(rows, { standalone: 'Lib' })
      const input = packed.replace(/\bi\b/g, 'i2').replace(/\b(require|RENAMED)\b/g, name)
      const flat = await packflat([], { input })
      for (const page of ['require = id => "require " + id', `${name} = id => "renamed " + id`]) {
        assert.deepEqual(await observe('define = 0', page, flat), await observe('define = 0', page, input))
      }
    })
  }
}

test('flat: a bundle whose only name is its entry offers its numbered modules', async () => {
  const shared = { source: 'console.log(require("./shared").n++)', deps: { './shared': 2 }, entry: true }
  const main = await packAgain([{ id: 'app', ...shared }, { id: 2, source: 'exports.n = 1', deps: {} }], { hasExports: true })
  const chunk = await packAgain([{ id: 3, ...shared }], { hasExports: true })
  assert.deepEqual(await observe(await packflat([], { input: main }), chunk), ['1', '2'])
})

test('flat: a common bundle with a named module still serves its pages', async () => {
  const pages = [new PassThrough(), new PassThrough()]
  const b = bundler(['./app.js', './page.js']).plugin(require('factor-bundle'), { outputs: pages })
  const [common, ...scripts] = await Promise.all([b.bundle(), ...pages].map(collect))
  const named = common.replace('({', '({named:[function(){},{}],')
  assert.ok((await unpack(named)).some(row => row.id === 'named'))
  assert.deepEqual(await observe(await packflat([], { input: named }), ...scripts), await observe(common, ...scripts))
})

test('flat: --external-require-name takes what can be assigned to', async () => {
  const input = await kinds.exposed.make()
  const flat = await packflat(['--external-require-name', 'window["my-load"]'], { input })
  assert.deepEqual(await observe(flat, 'console.log(window["my-load"]("cycle").name)'), await observe(input, kinds.exposed.after))
  const { status, stderr } = await run(binary(), ['--external-require-name', 'my-load'], { input })
  assert.match(stderr, /cannot be assigned to/)
  assert.equal(status, 2)
})

test('browser-pack\'s prelude is recognised as it is written, before minifying', async () => {
  const prelude = fs.readFileSync(require.resolve('browser-pack/prelude.js'), 'utf8')
  assert.deepEqual(await unpack(await bundle(['./app.js'], { prelude })), await unpack(await bundle(['./app.js'])))
})

test('unpack takes one of several bundles by number', async () => {
  const [first, second] = await Promise.all([bundle(['./app.js']), bundle(['./second.js'])])
  assert.deepEqual(await unpack(first + second, '--bundle', '2'), await unpack(second))
})

test('unpack reads CRLF, a BOM and UTF-16', async () => {
  const input = await bundle(['./second.js'])
  const rows = await unpack(input)
  assert.deepEqual(await unpack('\uFEFF' + input), rows)
  assert.deepEqual(await unpack(Buffer.from('\uFEFF' + input, 'utf16le')), rows)
  const crlf = await unpack(input.replaceAll('\n', '\r\n'))
  assert.deepEqual(crlf.map(row => ({ ...row, source: row.source.replaceAll('\r', '') })), rows)
})

test('unpack says what is wrong', async () => {
  const input = await bundle(['./second.js'])
  for (const [args, given, status, message] of [
    [[], 'require("./a")', 1, /^<stdin>: this is a source file.*\n.*packflat build/],
    [[], '[{"id":1,"source":"","deps":{}}]', 1, /rows already/],
    [[], input.slice(0, -30), 1, /^<stdin>:\d+:\d+: .*\n.*cut short/],
    [[], input.replace('{exports:{}}', '{exports:{},hot:{}}'), 1, /^<stdin>:1:\d+: the bundle's prelude does something/],
    [[], input + input, 1, /holds 2 bundles.*--bundle N/],
    [['--bundle', '2'], input, 1, /no bundle 2/],
    [['--bundle', '0'], input, 2, /counts from 1/],
    [[], 'setUp();' + input, 0, /warning: the rows leave out the code around/]
  ]) {
    const result = await run(binary(), ['unpack', ...args], { input: given })
    assert.match(result.stderr, message)
    assert.equal(result.status, status)
    assert.equal(result.stdout === '', status !== 0)
  }
})
