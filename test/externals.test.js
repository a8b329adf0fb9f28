// Modules that are not in the bundle: optional ones, and those that a loader or a global supplies.
const assert = require('assert')
const vm = require('vm')
const acorn = require('acorn')
const { describe, it } = require('node:test')
const { project } = require('./support/project')
const { binary, output, root } = require('./support/tools')

describe('a missing module', () => {
  it('is optional where the code catches the failure', async () => {
    const { attempt, print } = project({
      'app.js': `#!/usr/bin/env node
        const log = error => console.log(/MODULE_NOT_FOUND$/.test(error.code) && typeof process)
        try { require('a') } catch (error) { log(error) }
        try { (function () { if (Date.now()) require('./b').c })() } catch (error) { log(error) }
        try { require.resolve('c') } catch (error) { log(error) }
        import('dd-missing').then(Object).catch(log)
        import('./e.js').then(Object, log)
        ;(async () => { try { await Promise.all([import('f')]) } catch (error) { log(error) } })()`
    })
    for (const [format, file] of [['iife', 'out.cjs'], ['cjs', 'out.cjs'], ['esm', 'out.mjs']]) {
      const { stdout, stderr } = await attempt('app.js', '--format', format)
      assert.strictEqual(stderr, '')
      assert.strictEqual(await print(stdout, file), Array(6).fill('object').join('\n'))
    }
  })

  it('is an error anywhere else', async () => {
    const { status, stderr } = await project({
      'app.js': `try { require('a') } finally {}
        try { require('b') } catch { require('c') }
        try { exports.later = () => require('./d') } catch {}
        require('b')`
    }).attempt('app.js')
    assert.strictEqual(status, 1)
    assert.deepStrictEqual(stderr.match(/(?<=cannot find module ")[^"]+/g).sort(), ['./d', 'a', 'b', 'c'])
  })
})

describe('externals of a script', () => {
  const dep = { name: 'dep' }
  const { build } = project({
    'lib.js': `var supplied = '', findSupplied = '', found = '', self = ''
      try { require('optional') } catch (error) {}
      exports.text = function () { return supplied + findSupplied + found + self + require('dep').name + Date.now().toString().slice(0, 0) }`,
    'lib.mjs': "import dep, { name } from 'dep'; export const text = () => dep.name === name && name; export const later = import('dep')"
  })
  const amd = page => Object.assign((names, load) => { page.listed = [...names]; page.Lib = load(...names.map(() => dep)) }, { amd: {} })
  const pageRequire = (name, _forwarded) => { if (name !== 'dep') throw new Error(name); return dep }

  for (const entry of ['lib.js', 'lib.mjs']) {
    it(`come to ${entry} from AMD, require or a global`, async () => {
      for (const flags of [[], ['--minify']]) {
        const code = await build(entry, '--global-name=Lib', '-x', 'optional', '--global', 'dep=My.Dep', ...flags)
        if (entry === 'lib.js') acorn.parse(code, { ecmaVersion: 5 })
        const load = (page, withAMD) => { vm.runInNewContext(code, Object.assign(page, withAMD && { define: amd(page) })); return page }
        const pages = [load({}, true), load({ require: pageRequire }, true), load({ require: pageRequire }), load({ My: { Dep: dep } })]
        assert.deepStrictEqual(pages.map(page => [page.Lib.text(), page.listed]), [['dep', ['dep']], ['dep', []], ['dep', undefined], ['dep', undefined]])
        assert.strictEqual(load({ require: pageRequire, module: {}, exports: {} }).module.exports.text(), 'dep')
        if (entry === 'lib.mjs') assert.strictEqual((await pages[3].Lib.later).default, dep)
        else assert.throws(() => load({}).Lib.text(), { code: 'MODULE_NOT_FOUND' })
      }
    })
  }

  it('come to a plain script from a global', async () => {
    const page = { React: dep }
    vm.runInNewContext(await project({ 'app.js': "globalThis.got = require('react')" }).build('app.js', '--global', 'react=React'), page)
    assert.strictEqual(page.got, dep)
  })
})

it('warns of an import that the bundle makes earlier than the source', async () => {
  const { stderr } = await project({
    'app.mjs': "import './slow.mjs'; if (Date.now()) import('./chart.mjs')",
    'slow.mjs': "import './user.mjs'; await 0",
    'user.mjs': "import 'shared'; await 0",
    'chart.mjs': "import 'shared'\nimport draw from 'd3'; draw()"
  }).attempt('app.mjs', '--format=esm', '--packages=external')
  assert.deepStrictEqual(stderr.match(/^.*warning: "\w+"/gm).map(line => line.replace(/:\d+: warning:/, '')), ['chart.mjs:2 "d3"'])
})

it('takes a package from exports where its old fields give nothing usable', async () => {
  const pkg = (name, file, text) => ({
    [`node_modules/${name}/package.json`]: JSON.stringify({ browser: `./${file}`, exports: { require: './good.js' } }),
    [`node_modules/${name}/${file}`]: text,
    [`node_modules/${name}/good.js`]: 'exports.kind = "exports"'
  })
  const { build, print } = project({
    'app.js': "require('polyfill'); console.log([require('page'), require('css'), require('stub'), require('umd')].map(x => x.kind).join(), globalThis.filled)",
    ...pkg('page', 'a.js', 'globalThis.Page = {}'),
    ...pkg('css', 'a.css', 'a { color: red }'),
    ...pkg('stub', 'a.js', '"use strict"'),
    ...pkg('umd', 'a.js', '(function (root) { root.kind = "this" })(this || self)'),
    ...pkg('polyfill', 'a.js', 'globalThis.filled = true')
  })
  assert.strictEqual(await print(await build('app.js')), 'exports,exports,,this true')
})

it('imports as its own default a marked module that has none', async () => {
  const { build, print } = project({ 'app.js': "import lib from './lib'; console.log(lib.n)", 'lib.js': 'exports.__esModule = true; exports.n = 1' })
  assert.strictEqual(await print(await build('app.js')), '1')
})

it('takes globals, optional modules and second spellings through the plugin', async () => {
  const { dir } = project({ 'lib.js': "try { require('./missing') } catch (error) { exports.all = [error.code, require('react').name, LEVEL, typeof GONE].join() }" })
  const args = ['lib.js', '-p', '[', root, '--global-name', 'Lib', '--global', 'react=React', '--define:LEVEL=3', '--define', 'GONE=undefined', '--no-shake', ']']
  const page = { React: { name: 'react' }, GONE: 1 }
  binary()
  vm.runInNewContext(await output(process.execPath, [require.resolve('browserify/bin/cmd'), ...args], { cwd: dir }), page)
  assert.strictEqual(page.Lib.all, 'MODULE_NOT_FOUND,react,3,undefined')
})
