// What surrounds a bundle of ES modules: formats that cannot wait, maps, lists, the report and --why.
const assert = require('assert/strict')
const fs = require('fs')
const path = require('path')
const { test } = require('node:test')
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping')
const { Page } = require('./support/realm')
const { binary, packflat, run, scratchDir, write } = require('./support/tools')

const scratch = scratchDir()

function project (files) {
  const cwd = fs.mkdtempSync(path.join(scratch, 'project-'))
  for (const [file, text] of Object.entries(files)) write(path.join(cwd, file), text)
  return { cwd }
}

/** The line, from 1, and the column, from 0, at which `text` first stands in `source`. */
function placeOf (source, text) {
  assert.ok(source.includes(text), `${text} is missing from:\n${source}`)
  const lines = source.slice(0, source.indexOf(text)).split('\n')
  return { line: lines.length, column: lines.at(-1).length }
}

const LIBRARY = {
  'app.mjs': "import { used } from './index.mjs'\nconsole.log(used())\nimport('./late.mjs')",
  'index.mjs': "export * from './tools.mjs'\nexport * from './spare.mjs'",
  'tools.mjs': 'function helper () { return Math.random() }\nexport const used = () => helper()\nexport const unused = () => 2',
  'spare.mjs': 'export const spare = 3',
  'late.mjs': "console.log('late')"
}

test('a format that cannot wait refuses, and names the await', async () => {
  const options = project({ 'app.mjs': "export * from './a.mjs'", 'a.mjs': 'console.log(1)\nexport const x = await 1' })
  for (const flags of [['--format', 'cjs'], ['--standalone', 'Lib']]) {
    const { status, stdout, stderr } = await run(binary(), ['build', 'app.mjs', ...flags], options)
    assert.deepEqual({ status, stdout }, { status: 1, stdout: '' })
    assert.match(stderr, /a\.mjs:2:18.*await/)
  }
})

test('on a page, a standalone bundle has live exports, and a bare one runs', async () => {
  const options = project({
    'app.mjs': "import loose from './loose.cjs'\nexport { n, bump } from './a.mjs'\nconsole.log(this, loose, (function () { return this })())",
    'a.mjs': 'export let n = 0\nexport function bump () { n++ }',
    'loose.cjs': 'module.exports = typeof (function () { return this })()'
  })
  const page = new Page()
  page.script(await packflat(['build', 'app.mjs', '--standalone', 'My.Lib'], options))
  page.script('My.Lib.bump(); console.log(My.Lib.n)')
  page.script(await packflat(['build', 'app.mjs', '--format', 'bare'], options))
  assert.deepEqual(page.lines, ['undefined object undefined', '1', 'undefined object undefined'])
})

test('from a file that only its syntax makes a module, a default import heeds __esModule', async () => {
  const options = project({
    'app.js': "import marked from './marked.js'\nimport plain from './plain.js'\nconsole.log(marked, plain)",
    'marked.js': "exports.__esModule = true\nexports.default = 'inner'",
    'plain.js': "exports.default = 'inner'"
  })
  const page = new Page()
  page.script(await packflat(['build', 'app.js'], options))
  assert.deepEqual(page.lines, ["inner { default: 'inner' }"])
})

test('the map leads back to each module, however it is placed', async () => {
  const files = {
    'app.mjs': "import make, { total as sum } from './a.mjs'; import './slow.mjs'; import c from './c.cjs'\nconst total = \"@1\"\nconsole.log(total, sum, make, c, \"@2\"); import('./late.mjs').then(ns => console.log(ns, \"@3\"))",
    'a.mjs': 'export let total = Math.random() + "@4"\n  export default function () { return "@5" }',
    'slow.mjs': 'export const x = await "@6"; console.log(x, "@7")',
    'c.cjs': 'module.exports = [Math.random(), "@8"]',
    'late.mjs': "import { total } from './a.mjs'\nconsole.log(\"@9\"); export default [total, \"@10\"]"
  }
  for (const format of ['esm', 'iife']) {
    const code = await packflat(['build', 'app.mjs', '-d', '--format', format], project(files))
    const map = new TraceMap(Buffer.from(code.slice(code.lastIndexOf(';base64,') + 8), 'base64').toString())
    for (const [source, text] of Object.entries(files)) {
      for (const [mark] of text.matchAll(/"@\d+"/g)) {
        const { name, ...found } = originalPositionFor(map, placeOf(code, mark))
        assert.deepEqual(found, { source, ...placeOf(text, mark) }, `${mark} in ${format}`)
      }
    }
    const use = placeOf(code, code.match(/console\.log\(total[\w$]*, ([\w$]+, .*)/)[1])
    assert.deepEqual(originalPositionFor(map, use), { source: 'app.mjs', ...placeOf(files['app.mjs'], 'sum, make'), name: 'sum' })
  }
})

test('--list names every file', async () => {
  const listed = await packflat(['build', 'app.mjs', '--list'], project(LIBRARY))
  assert.deepEqual(listed.trim().split('\n').map(file => path.basename(file)).sort(), Object.keys(LIBRARY).sort())
})

test('the report says what became of each module and export', async () => {
  const options = project(LIBRARY)
  await packflat(['build', 'app.mjs', '--report', 'report.json'], options)
  const { modules } = JSON.parse(fs.readFileSync(path.join(options.cwd, 'report.json'), 'utf8'))
  const byFile = Object.fromEntries(modules.map(module => [module.file, module]))
  const placements = Object.fromEntries(modules.map(({ file, placement }) => [file, placement]))
  assert.deepEqual(placements, { 'app.mjs': 'hoisted', 'index.mjs': 'removed', 'tools.mjs': 'hoisted', 'spare.mjs': 'removed', 'late.mjs': 'factory' })
  assert.deepEqual(byFile['tools.mjs'].removedExports, ['unused'])
})

test('--why follows imports from a declaration to the entry', async () => {
  const answer = await packflat(['build', 'app.mjs', '--why', 'helper'], project(LIBRARY))
  assert.match(answer, /tools\.mjs:1[^]*tools\.mjs:2[^]*app\.mjs:2/)
})
