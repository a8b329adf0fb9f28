// The plugin and its options, against what browserify does alone.
const assert = require('assert/strict')
const fs = require('fs')
const path = require('path')
const { PassThrough, Readable } = require('stream')
const { test } = require('node:test')
const { pathToFileURL } = require('url')
const packflat = require('../..')
const { binary, run, write } = require('../support/tools')
const { project, bundler, bundle, logsOf, assertFlat, compare, inlineMap, pair } = require('./support')

binary()
const dir = project(pair)
const command = (cwd, ...args) => run(process.execPath, [require.resolve('browserify/bin/cmd.js'), ...args], { cwd })

test('every way of naming the plugin gives the same flat bundle', async () => {
  const flat = await compare(() => bundler(dir), ['42'])
  assertFlat(flat)
  for (const b of [
    bundler(dir).plugin('packflat'),
    bundler(dir).plugin('packflat/plugin'),
    bundler(dir, { plugin: [[packflat, { ecmaVersion: 5 }]] }),
    bundler(dir).plugin(packflat).plugin(packflat)
  ]) assert.equal(await bundle(b), flat)
})

test('each bundle() call is flat, and keeps the exposed modules', async () => {
  const b = bundler(dir).plugin(packflat).require('./lib.js', { expose: 'lib' })
  const first = await bundle(b)
  assertFlat(first)
  assert.deepEqual(await logsOf(first, 'console.log(require("lib").value)'), ['42', '42'])
  assert.equal(await bundle(b), first)
  assert.equal(await bundle(b), first)
})

test('a bundle of nothing', () => compare(() => bundler(dir, { entries: [] }), []))

test('standalone exports the entry, from either set of options', async () => {
  const after = 'console.log(My.lib.value, typeof require)'
  await compare(() => bundler(dir, { entries: ['lib.js'], standalone: 'My.lib' }), ['42 undefined'], { after })
  await compare(() => bundler(dir, { entries: [], standalone: 'My.lib' }).require('./lib.js'), ['42 undefined'], { after })
  const chosen = await bundle(bundler(dir).plugin(packflat, { standalone: 'My.lib', standaloneModule: 2 }))
  assert.deepEqual(await logsOf(chosen, after), ['42', '42 undefined'])
})

for (const [name, options, expose, call] of [
  ['under a name', {}, b => b.require('./lib.js', { expose: 'lib' }), 'require("lib")'],
  ['under its path', {}, b => b.require(path.join(dir, 'lib.js'), { expose: true }), 'require("/lib.js")'],
  ['with no name', {}, b => b.require('./lib.js'), `require(${JSON.stringify(path.join(dir, 'lib.js'))})`],
  ['from a stream', {}, b => b.require(Readable.from(['exports.value = 42']), { expose: 'streamed' }), 'require("streamed")'],
  ['by externalRequireName', { externalRequireName: 'load' }, b => b.require('./lib.js', { expose: 'lib' }), 'load("lib")'],
  ['by exposeAll', { exposeAll: true, entries: [] }, b => b.require('./app.js'), '(require("/app.js"), require("/lib.js"))'],
  ['by hasExports', { hasExports: true }, b => b, 'require(2)']
]) {
  test(`a module is exposed ${name}`, () => compare(() => expose(bundler(dir, options)), ['42', '42'], { after: `console.log(${call}.value)` }))
}

test('no require is published where browserify publishes none', async () => {
  const after = 'console.log(typeof require)'
  await compare(() => bundler(dir, { exports: false }).require('./lib.js', { expose: 'lib' }), ['42', 'undefined'], { after })
  await compare(() => bundler(dir, { exposeAll: true }), ['42', 'undefined'], { after })
})

test('a bundle that another takes as external serves it its inner modules', async () => {
  const dir = project({ ...pair, 'outer.js': 'require("./a"); require("./lib").value++', 'a.js': '' }) // a.js takes the app's id
  const vendor = bundler(dir, { entries: [] }).require('./outer.js', { expose: 'outer' }).plugin(packflat)
  const app = bundler(dir).external(vendor).plugin(packflat)
  const [appCode, vendorCode] = await Promise.all([bundle(app), bundle(vendor)])
  assert.deepEqual(await logsOf(vendorCode, 'require("outer")', appCode), ['43'])
})

test('debug comes from either set of options', async () => {
  const own = inlineMap(await bundle(bundler(dir).plugin(packflat, { debug: true, sourcesContent: false })))
  assert.deepEqual([own.sources.sort(), own.sourcesContent], [['app.js', 'lib.js'], undefined])
  const code = await bundle(bundler(dir, { debug: true, sourceRoot: '/src', sourceMapPrefix: '//@' }).plugin(packflat))
  assert.match(code, /^\/\/@ sourceMappingURL=data:/m)
  assert.equal(inlineMap(code).sourceRoot, '/src')
  assert.doesNotMatch(await bundle(bundler(dir, { debug: true }).plugin(packflat, { debug: false })), /sourceMappingURL/)
})

test('iife: false leaves the variables on the page', async () => {
  const dir = project({ 'app.js': 'var shown = Math.random(); console.log(typeof shown, shown === shown)' })
  for (const [options, type] of [[{}, 'undefined'], [{ iife: false }, 'number']]) {
    const code = await bundle(bundler(dir).plugin(packflat, options))
    assert.deepEqual(await logsOf(code, 'console.log(typeof shown)'), ['number true', type])
  }
})

test('why prints to standard error, and leaves the bundle as it is', async t => {
  const warn = t.mock.method(console, 'warn', () => {})
  const code = await bundle(bundler(dir).plugin(packflat, { why: ['lib.js', 'valeu'] }))
  assert.equal(code, await bundle(bundler(dir).plugin(packflat)))
  assert.equal(warn.mock.callCount(), 1)
  assert.match(warn.mock.calls[0].arguments[0], /^lib\.js: hoisted.*needed by .*Did you mean: value$/s)
})

test('an ES module, with a map file and a report', async () => {
  const options = { format: 'esm', sourcemap: path.join(dir, 'lib.map'), report: path.join(dir, 'report.json') }
  const code = await bundle(bundler(dir, { entries: ['lib.js'] }).plugin(packflat, options))
  assert.equal((await import(pathToFileURL(write(path.join(dir, 'lib.mjs'), code)))).value, 42)
  assert.deepEqual(JSON.parse(fs.readFileSync(options.sourcemap)).sources, ['lib.js'])
  assert.match(fs.readFileSync(options.report, 'utf8'), /"lib\.js"/)
})

test('options in subarg form', async () => {
  const dir = project({ 'app.js': 'function unused () {}\nmodule.exports = [MODE, build.id]' })
  const { stdout, stderr } = await command(dir, 'app.js', '-p', '[', 'packflat', '--format', 'cjs', '--shake', 'false',
    '--define', 'MODE="test"', '--define', '[', '--build.id', '7', ']', '-d', '--source-root', 'src', '--fromat', 'esm', ']')
  assert.deepEqual(require(write(path.join(dir, 'out.js'), stdout)), ['test', 7])
  assert.match(stdout, /function unused/)
  assert.equal(inlineMap(stdout).sourceRoot, 'src')
  assert.equal(stderr, 'packflat: warning: there is no option "fromat"\n')
})

test('mode defines NODE_ENV, unless define does', async () => {
  const dir = project({ 'app.js': 'console.log(process.env.NODE_ENV)' })
  const { stdout, stderr } = await command(dir, 'app.js', '-p', '[', 'packflat', '--mode', 'production', ']')
  assert.deepEqual([await logsOf(stdout), stderr], [['production'], ''])
  for (const [options, expected] of [
    [{ mode: 'development' }, 'development'],
    [{ mode: 'staging', define: { 'process.env': { A: 1 } } }, 'production'],
    [{ mode: 'production', define: "process.env.NODE_ENV='test'" }, 'test'],
    [{ define: { 'process.env': { NODE_ENV: 'test' } }, mode: 'production' }, 'test']
  ]) assert.deepEqual(await logsOf(await bundle(bundler(dir).plugin(packflat, options))), [expected])
  assert.throws(() => bundler(dir).plugin(packflat, { mode: true }), /mode needs a string/)
})

test('used as a transform, it says how to use it', async () => {
  for (const name of ['packflat', 'packflat/plugin']) await assert.rejects(bundle(bundler(dir).transform(name)), /plugin, not a transform.*-p packflat/)
  assert.throws(() => packflat('app.js', {}), /-p packflat/)
})

test('it refuses to be the second packer', () => {
  const b = bundler(dir)
  b.pipeline.get('pack').splice(0, 1, require('browser-pack')({ raw: true }))
  assert.throws(() => b.plugin(packflat), /only one packer/)
})

test('an error names its place, and fails the command', async () => {
  const dir = project({ 'app.js': 'require("./lib/old")', 'lib/old.js': '\n  with (Math) console.log(PI)' })
  await assert.rejects(bundle(bundler(dir).plugin(packflat, { format: 'esm' })), { file: 'lib/old.js', line: 2, column: 3, message: /^lib\/old\.js:2:3: .*\n {4}with .*\n {4}\^$/ })
  const { status, stdout, stderr } = await command(dir, 'app.js', '-p', '[', 'packflat', '--format', 'esm', ']')
  assert.deepEqual([status, stdout], [1, ''])
  assert.match(stderr, /lib\/old\.js:2:3: /)
})

test('warnings are shown', async t => {
  const warn = t.mock.method(console, 'warn', () => {})
  await compare(() => bundler(project({ 'app.js': 'console.log(1)\n//# sourceMappingURL=gone.map' }), { debug: true }), ['1'])
  assert.equal(warn.mock.callCount(), 1)
  assert.match(warn.mock.calls[0].arguments[0], /^app\.js:2:1: warning: .*gone\.map/)
})

const browserPack = require('browser-pack')
const standardPrelude = fs.readFileSync(require.resolve('browser-pack/_prelude.js'), 'utf8')
const packWith = make => b => b.pipeline.get('pack').splice(0, 1, b._bpack = make())

for (const [name, setUp, expected] of [
  ['an earlier prelude', b => b.plugin(packWith(() => browserPack({ raw: true, prelude: `(f(), ${standardPrelude})` }))).plugin(packflat), /prelude of another plugin/],
  ['an earlier packer', b => b.plugin(packWith(() => new PassThrough({ objectMode: true }))).plugin(packflat), /prelude of another plugin/],
  ['a later packer', b => b.plugin(packflat).plugin(packWith(() => browserPack({ raw: true }))), /later plugin/],
  ['no other packer', b => b.require('./lib.js', { expose: 'lib' }).plugin(packflat).plugin(packflat)],
  ['no other packer of a UMD bundle', () => bundler(dir, { standalone: 'lib', debug: true }).plugin(packflat)]
]) {
  test(`with ${name}, there is ${expected ? 'a' : 'no'} warning`, async t => {
    const warn = t.mock.method(console, 'warn', () => {})
    assert.deepEqual(await logsOf(await bundle(setUp(bundler(dir)))), ['42'])
    assert.equal(warn.mock.callCount(), expected ? 1 : 0)
    if (expected) assert.match(warn.mock.calls[0].arguments[0], expected)
  })
}

test('options may be larger than a command line', async () => {
  const dir = project({ 'app.js': 'console.log(BIG.length, K19999)' })
  const define = { BIG: JSON.stringify('é\n'.repeat(1500000)) }
  for (let i = 0; i < 20000; i++) define[`K${i}`] = i
  assert.deepEqual(await logsOf(await bundle(bundler(dir).plugin(packflat, { define }))), ['3000000 19999'])
})

test('the sources of a map lead from its folder, and sourcemap: true inlines it', async () => {
  const sourcemap = path.join(dir, 'dist', 'out.map')
  for (const [options, expected] of [[{}, '../app.js'], [{ basedir: dir }, 'app.js'], [{ sourceRoot: '/' }, 'app.js']]) {
    await bundle(bundler(dir).plugin(packflat, { sourcemap, ...options }))
    assert.equal(JSON.parse(fs.readFileSync(sourcemap)).sources.sort()[0], expected)
  }
  assert.deepEqual(inlineMap(await bundle(bundler(dir).plugin(packflat, { sourcemap: true }))).sources.sort(), ['app.js', 'lib.js'])
})

test('no output replaces an input or another output', async () => {
  const files = { 'app.js': 'require("./data.json")', 'data.json': '{}', 'package.json': '{}', 'included.txt': 'text', 'out.txt': 'old' }
  const dir = project(files)
  const including = () => new PassThrough({
    flush (done) {
      this.emit('file', path.join(dir, 'included.txt'))
      done()
    }
  })
  fs.symlinkSync('data.json', path.join(dir, 'link'))
  for (const name of ['app.js', 'data.json', 'link', 'package.json', 'included.txt']) {
    for (const option of ['report', 'sourcemap']) {
      await assert.rejects(bundle(bundler(dir).transform(including).plugin(packflat, { [option]: path.join(dir, name) })), /overwrit/)
    }
  }
  for (const [args, expected] of [
    [['-p', '[', 'packflat', '--report', './out.txt', ']', '-o', 'out.txt'], /the bundle and the report would both be written/],
    [['-p', 'packflat', '-o', 'app.js'], /app\.js: this file is an input/]
  ]) assert.match((await command(dir, 'app.js', ...args)).stderr, expected)
  for (const [name, text] of Object.entries(files)) assert.equal(fs.readFileSync(path.join(dir, name), 'utf8'), text)
})
