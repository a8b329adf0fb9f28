// Bundles for Node.js run in Node.js and Deno as their sources do, with no node_modules beside them.
const assert = require('assert')
const { spawn } = require('child_process')
const { once } = require('events')
const fs = require('fs')
const path = require('path')
const { describe, it } = require('node:test')
const { project } = require('./support/project')
const { nodeModules, output, packflat, scratchDir, write } = require('./support/tools')

const away = scratchDir()
const env = { DENO_DIR: path.join(away, 'deno'), DENO_NO_UPDATE_CHECK: '1', NODE_PATH: '' }
const deno = [path.join(nodeModules, 'deno/bin.cjs'), 'run', '--no-remote', '--no-npm', '--allow-read', '--allow-env', '--allow-sys', '--allow-net=127.0.0.1']
const runtimes = { 'Node.js': [], Deno: deno }
const node = (cwd, ...args) => output(process.execPath, args, { cwd, env })
const formats = { esm: 'out.mjs', cjs: 'out.cjs', iife: 'iife.cjs' }

/** Builds `entry` beside itself in each format, and checks that each prints what the source does. */
async function assertSame (files, { entry = 'app.js', flags = [] } = {}) {
  const { dir, build } = project(files)
  const want = await node(dir, entry)
  assert.notStrictEqual(want, '')
  for (const [format, file] of Object.entries(formats)) {
    await build(entry, '--platform', 'node', '--format', format, ...flags, '-o', file)
    assert.strictEqual(await node(dir, file), want, format)
  }
  assert.strictEqual(await node(dir, ...deno, formats.esm), want, 'Deno')
}

describe('real programs', () => {
  const build = (entry, file, ...flags) => packflat(['build', entry, '--platform=node', '--format=esm', ...flags, '-o', path.join(away, file)], { env: { NODE_PATH: nodeModules } })
  const versionOf = name => JSON.parse(fs.readFileSync(path.join(nodeModules, name, 'package.json'))).version

  for (const [name, bin, input, want] of [
    ['js-yaml', 'bin/js-yaml.js', 'a: [1, two]', '{\n  "a": [\n    1,\n    "two"\n  ]\n}\n'],
    ['marked', 'bin/marked.js', '# Title', '<h1>Title</h1>\n\n']
  ]) {
    it(name, async () => {
      await build(path.join(nodeModules, name, bin), `${name}.mjs`)
      for (const runtime of Object.values(runtimes)) {
        const run = (args, options) => output(process.execPath, [...runtime, `${name}.mjs`, ...args], { cwd: away, env, ...options })
        assert.strictEqual(await run([], { input }), want)
        assert.strictEqual((await run(['--version'])).trim(), versionOf(name))
      }
      if (process.platform !== 'win32') assert.strictEqual(await output(path.join(away, `${name}.mjs`), [], { input }), want)
    })
  }

  it('an Express server', async () => {
    const entry = write(path.join(scratchDir(), 'server.js'), `const express = require('express')
      const app = express().use(express.json())
      app.post('/echo/:name', (request, response) => response.on('finish', () => setTimeout(process.exit, 50)).json({ ...request.params, ...request.body }))
      if (require.main === module) {
        const server = app.listen(0, '127.0.0.1', () => console.log(String(server.address().port)))
        setTimeout(process.exit, 60000)
      }`)
    await build(entry, 'server.mjs', '--minify')
    for (const runtime of Object.values(runtimes)) {
      const child = spawn(process.execPath, [...runtime, 'server.mjs'], { cwd: away, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] })
      const exit = once(child, 'exit')
      const [port] = await Promise.race([once(child.stdout, 'data'), exit.then(() => assert.fail('the server did not start'))])
      const response = await fetch(`http://127.0.0.1:${Number(port)}/echo/a%20b`, { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"n":"é"}' })
      assert.deepStrictEqual(await response.json(), { name: 'a b', n: 'é' })
      await exit
    }
  })
})

describe('what Node.js gives a module', () => {
  const asksForMain = name => `console.log('${name}', require.main === module, module !== require.main);`
  const files = {
    'app.js': `${asksForMain('entry')} var inNode = 1, hostRequire = 2, createRequire = 3, process = 4
      console.log(inNode + hostRequire + createRequire + process, __filename, require.main.filename === __filename)
      require('./lib/flat'); require('./lib/returns'); require('./lib/old')`,
    'lib/flat.js': `${asksForMain('flat')} console.log(__dirname, require.resolve('./data.txt'), require.resolve('fs'), typeof require.cache)
      for (const name of ['os', './plugin']) console.log(Object.keys(require(name)).includes('EOL'))
      try { require.resolve('missing') } catch (error) { console.log(error.code) }`,
    'lib/returns.js': `${asksForMain('returns')} if (require.main !== module) return; console.log('wrong')`,
    'lib/old.js': "console.log(!module.parent, module.filename === __filename, typeof module.require('os').EOL)",
    'lib/plugin.js': 'exports.EOL = 1',
    'lib/data.txt': '',
    'package.json': '{ "type": "commonjs" }'
  }
  it('is there', () => assertSame(files))
  it('is there after minifying', () => assertSame(files, { flags: ['--minify', '--target', 'node18'] }))

  it('makes the entry main only where the bundle is the program', async () => {
    for (const [entry, source] of [['app.js', 'console.log(require.main === module)'], ['old.js', 'console.log(!module.parent)'], ['app.ts', 'export {}; console.log(require.main === module)']]) {
      const { dir, build } = project({ [entry]: source })
      for (const file of [formats.esm, formats.cjs]) {
        await build(entry, '--node', '--format', file === formats.esm ? 'esm' : 'cjs', '-o', file)
        write(path.join(dir, 'user.mjs'), `import './${file}'`)
        fs.symlinkSync(file, path.join(dir, `link-${file}`))
        const runs = [[file], [`link-${file}`], ['user.mjs'], ['-e', 'import(process.argv[1])', path.join(dir, file)]]
        assert.deepStrictEqual(await Promise.all(runs.map(args => node(dir, ...args))), ['true\n', 'true\n', 'false\n', 'false\n'], `${entry} as ${file}`)
      }
    }
  })

  it('gives an ES module its place and a require', () => assertSame({
    'app.mjs': `import { createRequire } from 'node:module'
      import { dirname } from 'node:path'
      import { fileURLToPath } from 'node:url'
      import './where.cjs'
      const require = createRequire(import.meta.url)
      console.log(dirname(fileURLToPath(import.meta.url)) === import.meta.dirname, typeof __dirname, require('./a.json'), typeof require('o' + 's').EOL)
      try { require('missing') } catch (error) { console.log(error.code) }`,
    'where.cjs': 'console.log(__dirname)',
    'a.json': '7'
  }, { entry: 'app.mjs' }))

  it('loads an external when it is required', () => assertSame({
    'app.js': `console.log(require('lazy/part')); exports.never = () => require('gone')
      try { require('absent') } catch (error) { console.log(error.code) }
      if (Date.now()) require('lazy')`,
    'package.json': '{ "type": "commonjs" }',
    'node_modules/lazy/index.js': "console.log('loaded')",
    'node_modules/lazy/part.js': "module.exports = 'part'"
  }, { flags: ['--packages=external'] }))

  it('keeps the hashbang above a wrapper and a map, and from rows', async () => {
    const { dir, build } = project({ 'app.js': '#!/usr/bin/env node\r\nconsole.log(__dirname)', 'plain.js': '#!/bin/x\n1' })
    assert.match(await build('app.js', '--node', '--minify', '-d'), /^#!\/usr\/bin\/env node\n[^#]/)
    assert.doesNotMatch(await build('app.js'), /#!/)
    assert.match(await packflat(['--platform=node'], { cwd: dir, input: '{"id":1,"entry":true,"source":"#!/bin/x\\n1"}' }), /^#!\/bin\/x\n/)
  })
})
