// The stream that stands in for browser-pack, and what it does when the binary fails.
const assert = require('assert/strict')
const { once } = require('events')
const fs = require('fs')
const path = require('path')
const { test } = require('node:test')
const { setTimeout } = require('timers/promises')
const packflat = require('../..')
const { normalize, toFlags } = require('../../npm/options')
const { binary, run, root } = require('../support/tools')
const { project, through, logsOf } = require('./support')

const real = binary()
const rows = [
  { id: 1, source: 'console.log(require("./b"))', deps: { './b': 2 }, entry: true },
  { id: 2, source: 'module.exports = "é"', deps: {} }
]
const raw = (options, input = rows) => through(packflat({ raw: true, ...options }), input)

test('rows as objects, as JSON in any pieces, and as JSON lines', async () => {
  const code = await raw()
  assert.deepEqual(await logsOf(code), ['é'])
  assert.equal(await through(packflat(), [...Buffer.from(JSON.stringify(rows))].map(byte => Buffer.of(byte))), code)
  assert.equal(await through(packflat(), rows.map(row => JSON.stringify(row) + '\n')), code)
})

test('hasExports and standaloneModule may be set late', async () => {
  const exporting = Object.assign(packflat({ raw: true }), { hasExports: true })
  assert.deepEqual(await logsOf(await through(exporting, rows), 'console.log(require(2))'), ['é', 'é'])
  const standalone = Object.assign(packflat({ raw: true, standalone: 'lib' }), { standaloneModule: 2 })
  assert.deepEqual(await logsOf(await through(standalone, rows), 'console.log(lib)'), ['é', 'é'])
})

test('sourceType: "module" gives an ES module only where one is needed or asked for', async () => {
  assert.equal(await raw({ sourceType: 'module' }), await raw())
  const importing = [{ id: 1, source: 'import { sep } from "node:path"\nexport const found = sep', entry: true }]
  for (const options of [{}, { iife: false }, { format: 'esm' }]) {
    const code = await raw({ sourceType: 'module', ...options }, importing)
    assert.equal((await import('data:text/javascript,' + encodeURIComponent(code))).found, path.sep)
  }
})

test('bad input and bad options are stream errors', async () => {
  await assert.rejects(raw({}, [{ id: 1, file: 'a.js', source: 'var a\nvar = 1', entry: true }]), { file: 'a.js', line: 2, column: 5 })
  await assert.rejects(raw({}, [{ id: 1 }]), /"source"/)
  await assert.rejects(raw({}, [{ id: 1n, source: '' }]), /BigInt/)
  await assert.rejects(raw({}, [42]), /"id"/)
  await assert.rejects(raw({}, ['[]']), /row objects/)
  await assert.rejects(through(packflat(), rows), /JSON text/)
  await assert.rejects(through(packflat(), ['[{"id":']), { line: 1 })
  await assert.rejects(raw({ format: 'amd' }), /amd/)
  await assert.rejects(raw({ standalone: true }), /standalone needs a string/)
})

test('options become flags', () => {
  for (const [options, flags] of [
    [{ _: [], ecmaVersion: 2020, standalone: '', debug: undefined, prelude: 'x' }, []],
    [{ s: '-x', 'standalone-module': 0, shake: 'false' }, ['--standalone=-x', '--standalone-module=0', '--shake=false']],
    [{ format: ['cjs', 'esm'], export: ['a,b', 'c'] }, ['--format=esm', '--export=a,b', '--export=c']],
    [{ define: { A: '"x"', B: false, C: { d: 1 } } }, ['--define=A="x"', '--define=B=false', '--define=C={"d":1}']],
    [{ define: ['A=1', { _: ['B=2'], c: { d: 3 } }] }, ['--define=A=1', '--define=B=2', '--define=c.d=3']],
    [{ importAs: { react: './r.js' }, interop: 'node' }, ['--import-as=react=./r.js', '--interop=node']]
  ]) assert.deepEqual(toFlags(normalize(options).options).slice(1), flags)
})

/** Puts a shell script in the binary's place for the rest of a test. */
function fake (t, script, mode = 0o755) {
  const file = path.join(project({}), 'fake')
  if (script !== undefined) fs.writeFileSync(file, `#!/bin/sh\n${script}\n`, { mode })
  process.env.PACKFLAT_BIN = file
  t.after(() => { process.env.PACKFLAT_BIN = real })
  return file
}

const large = Array.from({ length: 50 }, (_, id) => ({ id, source: ' '.repeat(100000) }))

for (const [name, script, expected, mode] of [
  ['is missing', undefined, /cannot run .*PACKFLAT_BIN.*no such file/],
  ['cannot be run', '', /cannot run .*EACCES/, 0o644],
  ['crashes before it reads', 'echo "out of memory" >&2; exit 3', /exited with code 3\nout of memory/],
  ['succeeds without reading', 'echo "var a"', /did not read all of its input/],
  ['is killed halfway through the bundle', 'cat >/dev/null; echo "(function () {"; kill -9 $$', /killed by SIGKILL/]
]) {
  test(`a binary that ${name} gives an error and no output`, async t => {
    fake(t, script, mode)
    const stream = packflat({ raw: true }).on('data', () => assert.fail('part of a bundle came out'))
    for (const row of large) stream.write(row)
    assert.match((await once(stream.end(), 'error'))[0].message, expected)
  })
}

test('destroying the stream ends the binary', { timeout: 20000 }, async t => {
  const file = fake(t, 'trap \'touch "$0.ended"; exit\' TERM; touch "$0.started"; for i in $(seq 400); do sleep 0.05; done')
  const appears = async name => { while (!fs.existsSync(name)) await setTimeout(10, null, { signal: t.signal }) }
  const stream = packflat({ raw: true }).end(rows[0])
  await appears(`${file}.started`)
  stream.destroy()
  await appears(`${file}.ended`)
})

test('the bin passes on arguments, streams and the exit code', async t => {
  const bin = (args, input) => run(process.execPath, [path.join(root, 'npm/cli.js'), ...args], { input })
  assert.equal((await bin(['--version'])).stdout.trim(), require('../../package.json').version)
  assert.equal((await bin(['--no-such-flag'])).status, 2)
  assert.deepEqual(await logsOf((await bin([], JSON.stringify(rows))).stdout), ['é'])
  fake(t)
  const { status, stderr } = await bin([])
  assert.equal(status, 1)
  assert.match(stderr, /^packflat: cannot run .*\n$/)
})
