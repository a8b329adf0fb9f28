// packflat build, against browserify's own command line with the same arguments.
const assert = require('assert/strict')
const fs = require('fs')
const path = require('path')
const { test } = require('node:test')
const { SourceMap } = require('module')
const vm = require('vm')
const fromArguments = require('browserify/bin/args')
const { Page } = require('./support/realm')
const { root, nodeModules, binary, run, output, packflat, scratchDir, write } = require('./support/tools')

process.env.NODE_PATH = nodeModules

/** A new folder with these files. A text of "-> target" makes a link. */
function project (files) {
  const dir = scratchDir()
  for (const [name, text] of Object.entries(files)) {
    const file = write(path.join(dir, name), text)
    if (!text.startsWith('-> ')) continue
    fs.rmSync(file)
    fs.symlinkSync(text.slice(3), file)
  }
  return dir
}

/** Resolves to browserify's bundle, and to the files that its --list prints. */
function browserify (args, cwd) {
  process.chdir(cwd)
  const b = fromArguments(args)
  const files = []
  b.on('file', file => files.push(file))
  return new Promise((resolve, reject) => {
    b.on('error', reject).bundle((error, code) => error ? reject(error) : resolve({ code: String(code), files: files.sort() }))
  })
}

const list = async (args, cwd) => (await packflat(['build', '--list', ...args], { cwd })).trim().split('\n').sort()

async function logOf (...scripts) {
  const page = new Page()
  for (const script of scripts) page.script(script)
  await page.settle()
  return page.lines
}

for (const app of ['node-core', 'react', 'markdown']) {
  test(`the ${app} app has the files that browserify lists`, async () => {
    const cwd = path.join(root, 'testdata', 'apps')
    assert.deepEqual(await list([`${app}.js`], cwd), (await browserify([`${app}.js`], cwd)).files)
  })
}

test('packages with browser fields have the files that browserify lists', async () => {
  const cwd = project({ 'app.js': ['sockjs-client', 'debug', 'http', 'vm', 'semver', 'object-hash', 'md5.js'].map(name => `require('${name}')`).join('\n') })
  assert.deepEqual(await list(['app.js'], cwd), (await browserify(['app.js'], cwd)).files)
})

const attempt = specifier => `try { console.log(require('${specifier}')) } catch (e) { console.log(e.message) }\n`
const sample = project({
  'app.js': ['./a', './lib/one', './lib/two.js', 'pkg', 'linked', 'fs'].map(attempt).join(''),
  'a.js': 'console.log("a runs"); module.exports = "a"',
  'z.js': 'console.log("z runs"); module.exports = "z"',
  'lib/one.js': 'module.exports = [1, __filename, __dirname]',
  'lib/two.js': 'module.exports = [2, typeof process, typeof global]',
  'all.js': '#!/bin/x\nconsole.log(process.title, global === self, Buffer.from("a").length, typeof setImmediate, typeof clearImmediate, __filename, __dirname)',
  'is-buffer.js': '// no Buffer needed\nconsole.log(Buffer.isBuffer(1))',
  'missing.js': attempt('nothing'),
  'needs.js': 'require("nothing")',
  'typed.js': attempt('./lib/three'),
  'lib/three.es': 'module.exports = 3',
  'node_modules/pkg/package.json': '{"main": "node.js", "browser": "web.js"}',
  'node_modules/pkg/node.js': 'module.exports = "node"',
  'node_modules/pkg/web.js': 'module.exports = ["web runs", typeof process]',
  'node_modules/linked': '-> ../store/node_modules/linked',
  'store/node_modules/linked/index.js': 'module.exports = __filename\n' + attempt('./peer'),
  'store/node_modules/linked/peer.js': 'module.exports = __dirname'
})
const host = 'var __dirname = "/out"; var require = function (id) { return id === "path" ? { join: (...p) => p.join("/") } : "host " + id }'

for (const [line, { before = '', after = '' } = {}] of [
  ['app.js'],
  ['z.js a.js -e app.js'],
  ['all.js'],
  ['is-buffer.js'],
  ['app.js --insert-globals'],
  ['app.js --insert-global-vars __filename,__dirname,global'],
  ['lib/two.js is-buffer.js --igv Buffer'],
  ['app.js --no-detect-globals'],
  ['app.js --noparse lib/two.js --noparse pkg'],
  ['app.js --preserve-symlinks'],
  ['app.js --full-paths'],
  ['../app.js --basedir lib'],
  ['missing.js --ignore-missing'],
  ['typed.js --extension es'],
  ['app.js -u pkg -u ./lib/*.js'],
  ['app.js -i pkg -i ./lib/*.js'],
  ['app.js -x pkg -x ./a.js -x ./lib/two.js', { before: host }],
  ['app.js --no-bundle-external', { before: host }],
  ['app.js --bare', { before: host }],
  ['app.js --node', { before: host }],
  ['-r ./a.js -r ./z.js:zed -r pkg', { after: ['/a.js', 'zed', 'pkg'].map(attempt).join('') }],
  ['app.js -r ./z.js:pkg -r ./a.js:fs'],
  ['z.js a.js -s Name', { after: 'console.log(Name)' }],
  [['app.js', '-c', 'sed s/runs/ran/', '-c', 'sed s/ran/went/']]
]) {
  const args = typeof line === 'string' ? line.split(' ') : line
  test(`build ${args.join(' ')}`, async () => {
    const want = await browserify(args, sample)
    const log = await logOf(before, want.code, after)
    assert.ok(log.length > 0 && !log.some(line => line.startsWith('uncaught')), log.join('\n'))
    assert.deepEqual(await logOf(before, await packflat(['build', ...args], { cwd: sample }), after), log)
    assert.deepEqual(await list(args, sample), want.files)
  })
}

test('the example builds with nothing installed, and its rows are up to date', async () => {
  const options = { cwd: root, env: { NODE_PATH: '' } }
  const bundle = await packflat(['build', 'examples/hello/app.js'], options)
  assert.deepEqual(await logOf(bundle), ['Hello, World!', 'Hello, Browserify!'])
  assert.equal(await packflat(['examples/hello/rows.json'], options), bundle)
})

test('React builds with nothing else installed', async () => {
  const cwd = project({ 'app.js': 'console.log(require("react").createElement("p").type)' })
  fs.cpSync(path.join(nodeModules, 'react'), path.join(cwd, 'node_modules/react'), { recursive: true })
  const options = { cwd, env: { NODE_PATH: '' } }
  const production = ['--define', 'process.env.NODE_ENV="production"']
  for (const flags of [[], production]) {
    const { stdout, stderr } = await run(binary(), ['build', 'app.js', ...flags], options)
    assert.deepEqual([await logOf(stdout), stderr], [['p'], ''])
  }
  assert.doesNotMatch(await packflat(['build', 'app.js', '--list', ...production], options), /development/)
})

test('standard input is an entry, and --deps gives rows for browser-pack', async () => {
  const options = { cwd: sample, input: '#!/bin/x\nconsole.log(require("./lib/two"))' }
  const rows = await packflat(['build', '-', '--deps'], options)
  const packed = await output(process.execPath, [path.join(nodeModules, 'browser-pack/bin/cmd.js')], { input: rows })
  for (const bundle of [packed, await packflat(['build', '-'], options)]) {
    assert.deepEqual(await logOf(bundle), ["[ 2, 'object', 'object' ]"])
  }
})

test('a module that was given globals maps to its own lines and columns', async () => {
  const compiled = require('typescript').transpileModule('type T = 1\n\nconst t: T = 1;   mark(process.title)', {
    fileName: 'typed.ts',
    compilerOptions: { sourceMap: true, inlineSources: true }
  })
  const cwd = project({
    'app.js': '#!/bin/x\nrequire("./lib/plain"); require("./lib/typed")\n   mark(__filename)',
    'lib/plain.js': '"😀";  mark(process.title)',
    'lib/typed.js': compiled.outputText.replace('typed.js.map', 'maps/typed.js.map'),
    'lib/maps/typed.js.map': compiled.sourceMapText
  })
  await packflat(['build', 'app.js', '-o', 'out.js', '--sourcemap', 'out.map'], { cwd })
  const payload = JSON.parse(fs.readFileSync(path.join(cwd, 'out.map')))
  const places = []
  const mark = () => {
    const [, line, column] = /out\.js:(\d+):(\d+)/.exec(new Error().stack)
    const { originalSource, originalLine, originalColumn } = new SourceMap(payload).findEntry(line - 1, column - 1)
    places.push(`${originalSource}:${originalLine + 1}:${originalColumn + 1}`)
  }
  vm.runInNewContext(fs.readFileSync(path.join(cwd, 'out.js'), 'utf8'), { mark }, 'out.js')
  assert.deepEqual(places, ['lib/plain.js:1:8', 'lib/maps/typed.ts:3:19', 'app.js:3:4'])
  assert.equal(payload.sourcesContent[payload.sources.indexOf('app.js')], fs.readFileSync(path.join(cwd, 'app.js'), 'utf8'))
})

for (const [line, status, message] of [
  ['', 2, 'there is nothing to bundle'],
  ['app.js -t brfs --mode production', 2, 'packflat --mode production'],
  ['app.js -t brfs -o out.js', 2, 'browserify app.js -t brfs -p packflat -o out.js'],
  ['a.js -g [ x --y [ z ] ] z.js -p q --format cjs -x a*', 2, "browserify a.js z.js -g [ x --y [ z ] ] -p q -p [ packflat --format cjs ] -x 'a*'"],
  ['app.js --watch', 2, '--watch needs a file'],
  ['app.js --poll', 2, '--poll applies to --watch'],
  ['app.js --detect-globals false', 2, '--detect-globals=false'],
  ['app.js --igv window', 2, '"window" is not a global'],
  ['app.js --define a={', 2, 'JSON'],
  ['app.js --basedir nowhere', 1, 'nowhere is not a folder'],
  ['-r a.js', 1, 'did you mean "./a.js"?'],
  ['app.js -o a.js', 1, 'a.js: this file is a module of the bundle'],
  ['app.js -c false -o out.js', 1, 'app.js: the command "false" failed'],
  ['needs.js -o out.js', 1, 'needs.js:1:1: cannot find module "nothing"']
]) {
  test(`build ${line} fails`, async () => {
    const got = await run(binary(), ['build', ...line.split(' ').filter(Boolean)], { cwd: sample })
    assert.ok(got.stderr.includes(message), got.stderr)
    assert.deepEqual([got.status, got.stdout, fs.existsSync(path.join(sample, 'out.js'))], [status, '', false])
  })
}
