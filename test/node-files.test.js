// Files that code for Node.js names by a path are written to the output folder, which then runs anywhere.
const assert = require('assert')
const fs = require('fs')
const path = require('path')
const { describe, it } = require('node:test')
const { project } = require('./support/project')
const { output, scratchDir } = require('./support/tools')

const scratch = scratchDir()
const node = (cwd, ...args) => output(process.execPath, args, { cwd, env: { NODE_PATH: '' } })
const filesIn = dir => fs.readdirSync(dir, { recursive: true }).filter(name => fs.statSync(path.join(dir, name)).isFile()).sort()
const layouts = [['esm'], ['cjs', '--minify'], ['esm', '--splitting', '--entry-names=bin/[name]'], ['cjs', '--entry-names=bin/deep/[name]']]

/** Checks that the output of each layout, in another place, prints what the source does. Resolves to the first one. */
async function assertSame (files, { entry = 'app.js', flags = [], prepare = () => {} } = {}) {
  const { dir, attempt } = project(files)
  prepare(dir)
  const want = await node(dir, entry)
  assert.notStrictEqual(want, '')
  const results = []
  for (const [format, ...more] of layouts) {
    const away = fs.mkdtempSync(path.join(scratch, 'out'))
    const extension = format === 'esm' ? '.mjs' : '.cjs'
    const { status, stderr } = await attempt(path.join(dir, entry), '--platform=node', '--format', format, `--out-extension=.js=${extension}`, ...more, ...flags, '--outdir', path.join(away, 'dist'))
    assert.strictEqual(status, 0, stderr)
    assert.deepStrictEqual(fs.readdirSync(away), ['dist'])
    const written = filesIn(path.join(away, 'dist'))
    results.push({ away, written, stderr, main: written.find(name => name === path.join(more.join().split('--entry-names=')[1]?.replace('[name]', '') ?? '', 'app' + extension)) })
  }
  fs.rmSync(dir, { recursive: true })
  for (const { away, main } of results) assert.strictEqual(await node(away, path.join('dist', main)), want, main)
  return results[0]
}

describe('files beside a module', { concurrency: 2 }, () => {
  it('CommonJS names them in many ways', async () => {
    const { written, stderr } = await assertSame({
      'app.js': "require('./lib/read')",
      'lib/read.js': `const fs = require('fs'), path = require('node:path'), { resolve: at } = require('path')
        const show = file => console.log(fs.readFileSync(file, 'utf8'))
        const root = path.dirname(__dirname), name = 'c.txt', some = process.argv[2] || 'en'
        show(path.join(__dirname, 'a.txt'))
        show(__dirname + '/../b.txt')
        show((0, at)(root, 'lib', name))
        show((function (require) { return\`\${__dirname}/d.txt\` })())
        show(require.resolve('./e.json'))
        show(__dirname + '/../words/' + some + '.txt')
        show(\`\${root}/forms/f-\${some}.txt\`)
        show(path.join(__dirname, \`deep/\${some}\`, 'x.txt'))
        show(path.join(__dirname, some + '.sql'))
        show(path.join(path.dirname(require.resolve('font/package.json')), 'a.ttf'))
        console.log(fs.readdirSync(path.join(root, 'words')), fs.existsSync(path.join(__dirname, 'missing')))
        function unused () { show(path.join(__dirname, 'unused.txt')) }`,
      ...Object.fromEntries(['lib/a.txt', 'b.txt', 'lib/c.txt', 'lib/d.txt', 'lib/e.json', 'words/en.txt', 'words/de.txt', 'forms/f-en.txt', 'forms/other.txt',
        'lib/deep/en/x.txt', 'lib/en.sql', 'lib/unused.txt', 'node_modules/font/a.ttf'].map(name => [name, JSON.stringify(name)])),
      'node_modules/font/package.json': '{}'
    })
    assert.deepStrictEqual(written, ['_modules/font/a.ttf', 'app.mjs', 'b.txt', 'forms/f-en.txt', 'lib/a.txt', 'lib/c.txt', 'lib/d.txt', 'lib/deep/en/x.txt', 'lib/e.json',
      'lib/en.sql', 'words/de.txt', 'words/en.txt'])
    assert.doesNotMatch(stderr, /warning/)
  })

  it('two ES packages name ./data.txt, above --basedir and behind a link', async () => {
    const reader = `import fs from 'node:fs'
      import { dirname, join } from 'node:path'
      import { fileURLToPath } from 'node:url'
      import { createRequire } from 'node:module'
      const require = createRequire(import.meta.url ?? '/'), here = dirname(fileURLToPath(import.meta.url)), n = process.argv.length
      export const unused = new URL('./unused.txt', import.meta.url).href
      export default [new URL('./data.txt?a#b', import.meta.url), join(here, 'data.txt'), import.meta.dirname + '/data.txt', require.resolve('./data.txt'),
        new URL(import.meta.resolve('./data.txt')), new URL(\`./by number/\${n}.txt\`, import.meta.url)].map(file => fs.readFileSync(file, 'utf8')) + require('./more.cjs')`
    const pkg = (dir, text) => ({
      [`${dir}/package.json`]: '{"type":"module","main":"index.js"}', [`${dir}/index.js`]: reader, [`${dir}/more.cjs`]: `module.exports = '${text}'`,
      [`${dir}/data.txt`]: text, [`${dir}/by number/2.txt`]: text, [`${dir}/unused.txt`]: ''
    })
    const { written } = await assertSame({
      'src/app.mjs': "import a from 'a'; import b from 'b'; console.log(a, b)", ...pkg('node_modules/a', 'one'), ...pkg('node_modules/.pnpm/b@1/node_modules/b', 'two')
    }, { entry: 'src/app.mjs', flags: ['--basedir=src'], prepare: dir => fs.symlinkSync('.pnpm/b@1/node_modules/b', path.join(dir, 'node_modules/b')) })
    assert.deepStrictEqual(written.filter(name => /unused|node_modules/.test(name)), [])
  })

  it('a script is bundled, unless it is read', async () => {
    await assertSame({
      'package.json': '{"type":"commonjs","version":"1.2.3"}',
      'app.js': `const { execFileSync } = require('child_process'), { Worker, isMainThread } = require('worker_threads'), fs = require('fs'), path = require('path')
        const run = file => console.log(execFileSync(process.execPath, [file], { encoding: 'utf8' }))
        if (isMainThread) {
          run(require.resolve('./jobs/one')); run(path.join(__dirname, 'jobs/two.mjs'))
          console.log(fs.readFileSync(__dirname + '/jobs/one.js', 'utf8'), JSON.parse(fs.readFileSync(__dirname + '/package.json')).version)
          console.log(require(path.join(__dirname, 'state.js')) === require('./state'))
          new Worker(__filename)
        } else console.log('thread')`,
      'state.js': 'exports.a = {}',
      'jobs/one.js': "console.log(require('dep'), require.main === module, require('fs').readFileSync(__dirname + '/job.txt', 'utf8'), typeof require.resolve('./two.mjs'))",
      'jobs/two.mjs': "import dep from 'dep'; console.log(await dep, typeof new URL('./one.js', import.meta.url))",
      'jobs/job.txt': 'job',
      'node_modules/dep/index.js': "module.exports = 'dep'"
    })
  })

  it('the build says what it does not write or bundle', async () => {
    const { written, stderr } = await assertSame({
      'app.js': `const path = require('path')
        exports.read = name => [path.join(__dirname, name), path.join(__dirname, 'plugins'), require.resolve('./broken'), path.join(/* @vite-ignore */ __dirname, 'secret.txt')]
        exports.more = name => [path.join(__dirname, '.env'), require('module').createRequire(process.cwd()).resolve(name)]
        console.log('ok')`,
      '.env': '',
      'secret.txt': '',
      'broken.js': "require('absent')",
      'plugins/a.js': "require('../app')"
    })
    assert.deepStrictEqual(written, ['app.mjs', 'broken.js', 'plugins/a.js'])
    assert.match(stderr, /app\.js:2:.*the folder \.\/ is not written/)
    assert.match(stderr, /app\.js:3:.*\.env is not written/)
    assert.match(stderr, /app\.js:3:.*will not find a bundled one/)
    assert.match(stderr, /plugins\/a\.js.*will not find "\.\.\/app"/)
    assert.match(stderr, /copied as it is: cannot bundle "\.\/broken\.js"/)
  })

  for (const named of ["'/dist/data/a.txt'", "'/dist/data/' + process.argv[2]"]) {
    it(`no copy replaces ${named} in the output folder`, async () => {
      const { dir, attempt } = project({ 'app.js': `console.log(__dirname + '/data/a.txt',\n__dirname + ${named})`, 'data/a.txt': 'copied', 'dist/data/a.txt': 'mine' })
      const build = () => attempt('app.js', '--platform=node', '--outdir=dist')
      const { status, stderr } = await build()
      assert.match(stderr, /app\.js:2:.*names dist\/data\/a\.txt, so that is not overwritten/)
      assert.deepStrictEqual([status, fs.readFileSync(path.join(dir, 'dist/data/a.txt'), 'utf8')], [1, 'mine'])
      fs.rmSync(path.join(dir, 'dist'), { recursive: true })
      assert.deepStrictEqual([(await build()).status, (await build()).status], [0, 0])
    })
  }

  it('code may name the output folder, and a bundle in it', async () => {
    const { dir, attempt } = project({ 'app.js': "console.log(__dirname + '/a.txt', __dirname + '/dist', __dirname + '/dist/app.js')" })
    for (const text of ['one', 'two', 'three']) {
      fs.writeFileSync(path.join(dir, 'a.txt'), text)
      assert.strictEqual((await attempt('app.js', '--platform=node', '--outdir=dist', `--banner=//${text}`)).status, 0)
    }
  })

  it('the sources may lie in the output folder', async () => {
    const { dir, attempt } = project({ 'src/app.js': "console.log(__dirname + '/data', __dirname + '/../app.js.map')", 'src/data/deep/a.txt': '', 'app.js.map': 'mine' })
    assert.match((await attempt('src/app.js', '--platform=node', '--outdir=.', '--sourcemap')).stderr, /app\.js\.map: .*an input of the build/)
    assert.strictEqual((await attempt('app.js', '--platform=node', '--outdir=.', '--basedir=src')).status, 0)
    assert.deepStrictEqual(filesIn(path.join(dir, 'data')), ['deep/a.txt'])
  })

  it('secrets do not come along with a folder or a computed name', async () => {
    const { written, stderr } = await assertSame({
      'app.js': `const path = require('path')
        exports.paths = mode => [path.join(__dirname, '.env.' + mode), path.join(__dirname, mode + '.env'), __dirname + '/config', __dirname + '/.git', __dirname + '/.npmrc']
        console.log(require('starter'))`,
      'node_modules/starter/index.js': "module.exports = require('fs').readdirSync(__dirname + '/template')",
      ...Object.fromEntries(['.env.production', 'test.env', 'config/.env', 'config/a.txt', '.git/config', '.npmrc', 'node_modules/starter/template/.env'].map(name => [name, '']))
    })
    assert.deepStrictEqual(written, ['_modules/starter/template/.env', 'app.mjs', 'config/a.txt'])
    assert.strictEqual(stderr.match(/may hold secrets/g).length, 5)
  })

  it('a dependency is warned of if other code may start the file that it has lost', async () => {
    const start = "import { Worker } from 'worker_threads'; export const start = url => new Worker(new URL(url))"
    for (const files of [
      { 'lib.mjs': "import { start } from './start.mjs'; if (process.argv[2]) start(import.meta.url)", 'start.mjs': start },
      { 'lib.mjs': `import { url } from './url.mjs'; ${start}; if (process.argv[2]) start(url)`, 'url.mjs': 'export const url = import.meta.url' }
    ]) {
      const { stderr } = await assertSame({ 'app.mjs': "import './lib.mjs'; console.log('ok')", ...files }, { entry: 'app.mjs' })
      assert.match(stderr, /may start it as a worker or a process/)
    }
  })

  it('an import() in new Function is bundled', () => assertSame({
    'app.js': "const load = new Function('name', 'return import(name)'); load('./lib/cli.mjs').then(cli => console.log(cli.name))",
    'lib/cli.mjs': "export const name = 'cli'"
  }))

  it('a script that needs nothing keeps its text', () => assertSame({
    'app.js': "console.log([require.resolve('./part.js')].map(file => require('fs').readFileSync(file, 'utf8')))",
    'part.js': 'function unused () {}'
  }, { flags: ['--mode=production'] }))

  it('TypeScript is compiled, and an error in it fails the build', async () => {
    const { dir, attempt, build } = project({
      'app.ts': "import { Worker } from 'worker_threads'; new Worker(new URL('./job.js', import.meta.url))",
      'job.ts': "import { one } from './one.js'; console.log(one as number)",
      'one.ts': 'export const one = 1'
    })
    const args = ['app.ts', '--platform=node', '--format=cjs', '--outdir=dist']
    await build(...args)
    assert.strictEqual(await node(dir, 'dist/app.js'), '1\n')
    for (const broken of ['export const = 1', 'export const two = 2']) {
      fs.writeFileSync(path.join(dir, 'one.ts'), broken)
      assert.strictEqual((await attempt(...args)).status, 1)
    }
  })

  it('a single file warns, and loads', async () => {
    const { dir, attempt } = project({ 'app.js': "const worker = require.resolve('./worker.js')\nconsole.log(typeof worker)", 'worker.js': '' })
    const { stderr } = await attempt('app.js', '--platform=node', '-o', 'dist/app.js')
    assert.match(stderr, /app\.js:1:16.*worker\.js is not written/)
    assert.strictEqual(await node(dir, 'dist/app.js'), 'string\n')
  })

  it('a file that is only beside the bundle is found there', async () => {
    const { dir, build } = project({
      'lib/app.mjs': "import fs from 'fs'; console.log(fs.readFileSync(new URL('./late.txt', import.meta.url), 'utf8'))", 'dist/late.txt': 'late'
    })
    await build('lib/app.mjs', '--platform=node', '--format=esm', '--out-extension=.js=.mjs', '--outdir=dist')
    assert.strictEqual(await node(dir, 'dist/app.mjs'), 'late\n')
  })
})

describe('require of a pattern', { concurrency: 2 }, () => {
  const files = {
    'app.js': `for (const name of ['b', 'a.js', 'a', 'data', 'folder', 'main', 'absent']) {
        try { console.log(name, require('./commands/' + name)) } catch (error) { console.log(name, error.code) }
      }
      console.log(require(\`./plugin-\${[1][0]}\`))`,
    'commands/a.js': "console.log('a runs'); module.exports = 'a'",
    'commands/b.js': "console.log('b runs'); module.exports = 'b'",
    'commands/never.js': "console.log('never')",
    'commands/data.json': '1',
    'commands/folder/index.js': 'module.exports = 2',
    'commands/main/package.json': '{"main":"x.js"}',
    'commands/main/x.js': 'module.exports = 3',
    'commands/broken.js': 'not a script',
    'commands/needy.js': "require('absent')",
    'commands/unlinkable.mjs': "import { absent } from './waits.mjs'; absent()",
    'commands/waits.mjs': 'await 1; export {}',
    'plugin-1/index.js': 'module.exports = 4'
  }

  it('on the platform node', () => assertSame(files))

  it('on the platform browser, and not on browserify', async () => {
    const { dir, build, print } = project(files)
    await build('app.js', '--platform=browser', '-o', 'browser.js')
    assert.strictEqual(await print(fs.readFileSync(path.join(dir, 'browser.js'), 'utf8'), 'away/out.cjs'), (await node(dir, 'app.js')).trim())
    await build('app.js', '-o', 'browserify.js')
    assert.doesNotMatch(fs.readFileSync(path.join(dir, 'browserify.js'), 'utf8'), /a runs/)
  })

  it('from __dirname', () => assertSame({
    'app.js': "require('./lib/load')('a'); console.log(require('./state'))",
    'lib/load.js': `module.exports = name => {
      require(require('path').join(__dirname, 'commands', name))
      require(\`\${__dirname}/../more/\${name}.js\`)
    }`,
    'lib/commands/a.js': "require('../../state').push('command')",
    'more/a.js': "require('../state').push('more')",
    'state.js': 'module.exports = []'
  }))

  it('through createRequire', () => assertSame({
    'app.mjs': "import { createRequire } from 'module'; const load = createRequire(import.meta.url); console.log(load('./words/' + ['en'][0]), load('./lib.cjs'))",
    'lib.cjs': "const load = require('module').createRequire(__filename); module.exports = load('./other.cjs')",
    'other.cjs': "module.exports = 'other'",
    'words/en.json': '"hello"'
  }, { entry: 'app.mjs' }))
})
