// Source maps from end to end: real transforms in, and an independent reader or Node.js itself out.
const assert = require('assert/strict')
const path = require('path')
const { test } = require('node:test')
const { promisify } = require('util')
const { TraceMap, originalPositionFor, sourceContentFor } = require('@jridgewell/trace-mapping')
const acorn = require('acorn')
const browserify = require('browserify')
const terser = require('terser')
const typescript = require('typescript')
const { binary, packflat, run, scratchDir, write } = require('../support/tools')

const scratch = scratchDir()
const lineBreak = /\r\n|[\n\r\u2028\u2029]/

function project (name, files) {
  for (const [file, text] of Object.entries(files)) write(path.join(scratch, name, file), text)
  return path.join(scratch, name)
}

/** Resolves to browserify's bundle of app.js, and the rows that it was packed from, as JSON. */
async function browserified (dir, options) {
  const b = browserify('app.js', { basedir: dir, debug: true, ...options })
  const rows = []
  b.pipeline.get('debug').on('data', row => rows.push({ ...row }))
  return { bundle: String(await promisify(b.bundle).call(b)), rows: JSON.stringify(rows) }
}

const inlineMap = code => new TraceMap(Buffer.from(code.slice(code.lastIndexOf(';base64,') + 8), 'base64').toString())

/** The line, from 1, and the column, from 0, at which `text` first stands in `source`. */
function placeOf (source, text) {
  assert.ok(source.includes(text), `${text} is missing`)
  const lines = source.slice(0, source.indexOf(text)).split(lineBreak)
  return { line: lines.length, column: lines.at(-1).length }
}

/** Checks that each mark, a string such as "@1" that is in one of the originals, maps to where it was written. */
function assertMarks (code, originals, map = inlineMap(code)) {
  let count = 0
  for (const [source, text] of Object.entries(originals)) {
    for (const [mark] of text.matchAll(/"@\d+"/g)) {
      const { name, ...found } = originalPositionFor(map, placeOf(code, mark))
      assert.deepEqual(found, { source, ...placeOf(text, mark) }, mark)
      assert.equal(sourceContentFor(map, source), text)
      count++
    }
  }
  assert.ok(count > 0)
  assert.equal(code.match(/sourceMappingURL=/g).length, 1)
}

test('every token maps to itself, to its old name, or to nothing', async () => {
  const files = {
    'app.js': 'var total = Math.random(); console.log("𝒳é", total)\r\nvar other = require("./lib/b");\rconsole.log(total, /*\u2028*/ other(`a\n${total}`))',
    'lib/b.js': 'var total = Math.random()\u2029console.log("b", total); module.exports = function (text) { return total++ + text }'
  }
  const code = await packflat(['-d'], { input: (await browserified(project('tokens', files))).rows })
  const map = inlineMap(code)
  const renamed = []
  let exact = 0
  for (const token of acorn.tokenizer(code, { ecmaVersion: 'latest', locations: true })) {
    const { source, line, column, name } = originalPositionFor(map, token.loc.start)
    if (source === null || [acorn.tokTypes.template, acorn.tokTypes.dollarBraceL, acorn.tokTypes.backQuote].includes(token.type)) continue
    const original = files[source].split(lineBreak)[line - 1].slice(column)
    if (name) renamed.push(name)
    if (original.startsWith(name ?? code.slice(token.start, token.end))) exact++
    else assert.match(original, /^(require|module|exports|var other|other)/, `${code.slice(token.start, token.end)} at ${source}:${line}:${column}`)
  }
  assert.ok(exact > 50, `${exact} tokens are exact`)
  assert.ok(renamed.includes('total'))
  assert.equal(originalPositionFor(map, { line: 1, column: 0 }).source, null)
})

test('through babelify and the globals wrapper', async () => {
  const files = {
    'app.js': 'import { Shape } from "./src/shape"\nimport "./src/plain.cjs"\nconsole.log(new Shape().area(...["@1"]), "@2")',
    'src/shape.js': 'export class Shape {\n  area (unit = "@3") { return [process.title, unit?.length, "@4"] }\n}',
    'src/plain.cjs': '/**/ console.log(process.title, "@5")\n  console.log("é", "@6")'
  }
  const transform = [[require('babelify'), { presets: [require.resolve('@babel/preset-env')], extensions: ['.js'] }]]
  const { rows, bundle } = await browserified(project('babel', files), { transform })
  assertMarks(await packflat(['-d'], { input: rows }), files)
  assertMarks(await packflat(['-d'], { input: bundle }), files)
  assert.doesNotMatch(await packflat([], { input: bundle }), /sourceMappingURL/)
})

test('through TypeScript, with a map file, and terser, with an inline map', async () => {
  const originals = {
    'src/typed.ts': 'interface Named { name: string }\nexport enum Kind { A }\nexport function show (n: Named): void {\n    console.log(n.name as string, process.title, "@1")\n}',
    'node_modules/small/one.js': 'function first (argument) {\n  console.log(argument, "@2")\n}',
    'node_modules/small/two.js': '\n\nmodule.exports = function () {\n\tfirst("@3")\n}'
  }
  const typed = typescript.transpileModule(originals['src/typed.ts'], {
    fileName: 'typed.ts', compilerOptions: { module: 'commonjs', sourceMap: true, inlineSources: true, sourceRoot: '../src' }
  })
  const small = await terser.minify({ 'one.js': originals['node_modules/small/one.js'], 'two.js': originals['node_modules/small/two.js'] },
    { sourceMap: { url: 'inline', includeSources: true } })
  const cwd = project('compiled', {
    'app.js': 'require("./out/typed").show({}); require("small")()',
    'out/typed.js': typed.outputText,
    'out/typed.js.map': typed.sourceMapText,
    'node_modules/small/index.js': small.code
  })
  const { rows } = await browserified(cwd)
  const code = await packflat(['-d'], { input: rows, cwd })
  assertMarks(code, originals)
  const { ignoreList, sources } = inlineMap(code)
  assert.deepEqual(sources.filter((_, i) => !ignoreList.includes(i)).sort(), ['app.js', 'src/typed.ts'])
  assert.doesNotMatch(await packflat([], { input: rows, cwd }), /sourceMappingURL/)
})

test('a finished bundle, with its map inline or beside it', async () => {
  const files = {
    'app.js': 'console.log("@1"); var b = require("./lib/b"); console.log(b, /*\u2028*/ "@2")',
    'lib/b.js': '// é\rmodule.exports = [process.title, "𝒳", "@3"]'
  }
  const cwd = project('finished', files)
  const { bundle, rows } = await browserified(cwd)
  assertMarks(await packflat(['-d'], { input: rows }), files)
  assertMarks(await packflat(['-d'], { input: bundle }), files)

  const [, code, base64] = bundle.match(/^([^]*)\/\/# sourceMappingURL=.*,(.*)\n$/)
  project('finished', { 'dist/bundle.js': code + '//# sourceMappingURL=bundle.js.map', 'dist/bundle.js.map': Buffer.from(base64, 'base64') })
  assertMarks(await packflat(['-d', 'dist/bundle.js'], { cwd }), files)
})

test('only a real comment counts, and a broken map costs one warning', async () => {
  const files = {
    'a.js': 'console.log(`\n//# sourceMappingURL=quoted.map\n`)',
    'b.js': 'console.log("@1")\n//# sourceMappingURL=data:application/json;base64,e30='
  }
  const input = JSON.stringify(Object.entries(files).map(([id, source]) => ({ id, source, entry: true })))
  const { status, stdout, stderr } = await run(binary(), ['-d'], { input })
  assert.equal(status, 0)
  assert.deepEqual(stderr.match(/^\S+ warning/gm), ['b.js:2:1: warning'])
  assertMarks(stdout.replace('sourceMappingURL=quoted.map', ''), { 'b.js': files['b.js'] })
})

const thrower = `// ${'long enough to be shared, not copied; '.repeat(5)}\nmodule.exports = function (now) {\n  if (now) throw new Error("here")\n}`

for (const [name, files, file] of [
  ['hoisted', { 'app.js': 'var fail = require("./lib/a")\nfail(true)', 'lib/a.js': thrower }, /lib\/a\.js/],
  ['split', { 'app.js': 'var a = console.log(1), b = require("./b"), c = console.log("é"); if (b) throw new Error("here")', 'b.js': 'console.log(2)\n\n' }, /app\.js/],
  ['cyclic', { 'app.js': 'require("./a")', 'a.js': 'exports.a = 1; require("./b")', 'b.js': '\n  if (require("./a").a) throw new Error("here")' }, /b\.js/],
  ['deduped', { 'app.js': 'require("./a")(false); require("./b")(true)', 'a.js': thrower, 'b.js': thrower }, /[ab]\.js/]
]) {
  test(`Node.js prints the original place of a throw in a ${name} module`, async () => {
    const cwd = project(name, files)
    const { rows, bundle } = await browserified(cwd)
    const { line, column } = placeOf(Object.values(files).find(text => text.includes('new Error')), 'new Error')
    for (const [input, flags] of [[rows, ['-d']], [rows, ['--sourcemap', 'flat.js.map']], [bundle, ['-d']]]) {
      await packflat([...flags, '-o', 'flat.js'], { input, cwd })
      const { stderr } = await run(process.execPath, ['--enable-source-maps', 'flat.js'], { cwd })
      assert.match(stderr, new RegExp(`Error: here\\n +at .*${name}/${file.source}:${line}:${column + 1}\\b`))
    }
  })
}
