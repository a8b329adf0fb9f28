// packflat.config.js and PostCSS through the npm package's command, with published plugins, in Chromium.
const assert = require('assert')
const { spawn } = require('child_process')
const { on, once } = require('events')
const fs = require('fs')
const path = require('path')
const { createInterface } = require('readline')
const { it } = require('node:test')
const { command, environment, install, runCommand } = require('./support/script')
const { image, useSites } = require('./support/site')
const { root, run, write } = require('./support/tools')

const site = useSites()
const page = '<!doctype html><div id="app"></div><script type="module" src="/main.js"></script>'
const report = `setTimeout(() => {
  for (const p of document.querySelectorAll('p')) console.log(p.textContent, getComputedStyle(p).marginLeft)
  console.log('done')
})`

function app (files) {
  const made = site({ 'package.json': '{"type": "module"}', 'index.html': page, ...files })
  install(made.dir, path.join(__dirname, 'plugins/node_modules'))
  return made
}

async function buildPage (made, ...flags) {
  const { status, stderr } = await runCommand(made.dir, ['build', 'index.html', '--outdir', 'dist', ...flags])
  assert.deepStrictEqual([status, stderr], [0, ''])
  return (await made.open()).logged
}

/** The config file under a heading of the manual. */
const fromManual = heading => new RegExp(`## ${heading}\n[^]*?\`\`\`js\n([^]*?)\`\`\``).exec(fs.readFileSync(path.join(root, 'docs/config.md'), 'utf8'))[1]

/** Starts a command that goes on, and returns a function that waits for a line of its messages. */
function start (t, dir, args) {
  const child = spawn(process.execPath, [command, ...args], { cwd: dir, env: { ...process.env, ...environment() } })
  const lines = on(createInterface({ input: child.stderr }), 'line', { signal: AbortSignal.timeout(60000) })
  t.after(() => child.kill() && once(child, 'close'))
  return async pattern => {
    for (;;) {
      const found = pattern.exec((await lines.next()).value[0])
      if (found) return found
    }
  }
}

/** Tests the manual's config, which has the plugin for Vite, and one with a plugin for esbuild. */
function withBothKinds (heading, forEsbuild, test) {
  it(`${heading}, by its plugin for Vite`, () => test(fromManual(heading)))
  it(`${heading}, by a plugin for esbuild`, () => test(forEsbuild))
}

withBothKinds('Vue', 'import vue from "unplugin-vue/esbuild"; export default { plugins: [vue({ sourceMap: false })] }', async config => {
  assert.deepStrictEqual(await buildPage(app({
    'packflat.config.js': config,
    'main.js': `import { createApp } from 'vue'; import App from './parts/App.vue'; createApp(App).mount('#app'); ${report}`,
    'parts/App.vue': `<script setup lang="ts">import { two } from './two'; const n: number = two</script>
      <template><p>vue {{ n }}<img src="./a.svg"></p></template><style scoped>p { margin-left: 2px; background: url(./a.svg) }</style>`,
    'parts/two.ts': 'export const two = 2',
    'parts/a.svg': image(1)
  }), '--minify', '--sourcemap'), ['vue 2 2px'])
})

withBothKinds('Svelte', 'import svelte from "esbuild-svelte"; export default { plugins: [svelte()], conditions: ["svelte"] }', async config => {
  assert.deepStrictEqual(await buildPage(app({
    'packflat.config.js': config,
    'main.js': `import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.body }); ${report}`,
    'App.svelte': '<script lang="ts">import { count } from "./count.svelte.ts"; count.n++</script><p>svelte {count.n}</p><style>p { margin-left: 3px }</style>',
    'count.svelte.ts': 'export const count: { n: number } = $state({ n: 1 })'
  }), '--minify', '--sourcemap'), ['svelte 2 3px'])
})

it('Sass, from a script, a <link> and ?inline, and then through PostCSS', async () => {
  assert.deepStrictEqual(await buildPage(app({
    'packflat.config.js': fromManual('Sass and Less'),
    'postcss.config.js': 'export default { plugins: [{ postcssPlugin: "units", Declaration (d) { d.value = d.value.replace("dots", "px") } }] }',
    'index.html': `${page}<link rel="stylesheet" href="b.scss"><p id="a">a</p><p id="b">b</p><p id="c">c</p><p>d</p>`,
    'main.js': `import './a.scss'; import c from './c.scss?inline'; import styles from './d.module.scss'
      document.head.append(Object.assign(document.createElement('style'), { textContent: c }))
      document.querySelector('#c + p').className = styles.d; ${report}`,
    '_gap.scss': '$gap: 2dots;',
    ...Object.fromEntries([['a', '#a'], ['b', '#b'], ['c', '#c'], ['d.module', '.d']].map(([name, selector], i) => [`${name}.scss`, `@use "gap"; ${selector} { margin-left: gap.$gap * ${i + 1} }`]))
  })), ['a 2px', 'b 4px', 'c 6px', 'd 8px'])
})

it('MDX', async () => {
  assert.deepStrictEqual(await buildPage(app({
    'packflat.config.js': 'import mdx from "@mdx-js/esbuild"; export default { plugins: [mdx({ jsxImportSource: "vue" })] }',
    'main.js': `import { createApp } from 'vue'; import Text from './text.mdx'; createApp(() => Text({})).mount('#app'); ${report}`,
    'text.mdx': 'mdx {1 + 2}'
  })), ['mdx 3 0px'])
})

for (const [file, heading] of [['packflat.config.js', 'Tailwind'], ['postcss.config.js', 'PostCSS']]) {
  it(`Tailwind by ${file}, which a watcher follows to new files`, async t => {
    const made = app({
      [file]: fromManual(heading),
      'main.js': `import './site.css'; document.body.innerHTML = '<p class="ml-2">a</p>'; ${report}`,
      'site.css': '@import "tailwindcss";',
      'src/old.js': ''
    })
    assert.deepStrictEqual(await buildPage(made), ['a 8px'])
    const line = start(t, made.dir, ['build', 'index.html', '--outdir', 'dist', '--watch'])
    const sheet = () => made.read(/assets\/[^"]*css/.exec(made.read('index.html'))[0])
    await line(/modules/)
    write(path.join(made.dir, 'src/new.js'), '"ml-11"')
    while (!sheet().includes('.ml-11')) await line(/modules/)
  })
}

it('the flags win over the config, which sees the command and the mode', async () => {
  const { dir } = app({
    'packflat.config.js': `export default ({ command, mode }) => ({
      entryPoints: ['a.js'], define: { A: JSON.stringify(command + mode), B: 'one' }, port: 1,
      plugins: [{ name: 'p', setup (b) { b.onEnd(() => ({ warnings: [{ text: 'ended' }] })); b.onDispose(() => console.error('disposed')) } }]
    })`,
    'other.mjs': 'export default { minfy: true }',
    'a.js': 'console.log(A, B)'
  })
  const { stdout, stderr } = await runCommand(dir, ['build', '--define', 'B=two', '--mode', 'test'])
  assert.match(stdout, /"buildtest", two/)
  assert.strictEqual(stderr, 'packflat: warning: [plugin p] ended\ndisposed\n')
  assert.match((await runCommand(dir, ['build', '-'], { input: 'f(B)' })).stdout, /f\(one\)/)
  assert.deepStrictEqual(await runCommand(dir, ['build', '-', '--no-config', '--minify'], { input: 'f(B)' }).then(result => [/f\(B\)/.test(result.stdout), result.stderr]), [true, ''])
  assert.deepStrictEqual(await runCommand(dir, ['build', '--config', 'other.mjs']), { status: 1, stdout: '', stderr: 'other.mjs: the option "minfy" is unknown\n' })
})

it('an output on the command line replaces that of the config, whose mode plugins see', async () => {
  const { dir } = app({
    'packflat.config.js': 'export default { outfile: "out.js", mode: "development", plugins: [{ name: "p", setup: () => console.log(process.env.NODE_ENV) }] }',
    'a.js': ''
  })
  assert.strictEqual((await runCommand(dir, ['build', 'a.js', '--outdir', 'dist'])).stdout, 'development\n')
  assert.match((await runCommand(dir, ['build', 'a.js', '--list'])).stdout, /a\.js/)
  assert.deepStrictEqual(['dist/a.js', 'out.js'].map(name => fs.existsSync(path.join(dir, name))), [true, false])
})

it('a config that cannot be used ends the command, and is named', async () => {
  for (const [name, text, expected, ...flags] of [
    ['packflat.config.js', 'setInterval(() => {}, 100); export default { x: 1 }', /^packflat.config.js: the option "x" is unknown/],
    ['packflat.config.js', 'export default () => new Promise(() => {})', /^packflat.config.js: .*never settles/],
    ['packflat.config.js', 'export default { entryPoints: 1 }', /^packflat.config.js: the option "entryPoints"/],
    ['packflat.config.js', 'export default {}', /--config needs/, '--config'],
    ['packflat.config.ts', 'export default { x: 1 }', /^packflat.config.ts: /],
    ['postcss.config.ts', 'export default 1', /^postcss.config.ts: /],
    ['postcss.config.js', 'export const plugins = []', /^postcss.config.js: .*has to give an object/],
    ['.postcssrc.yml', 'plugins: {}', /^.postcssrc.yml: .*YAML/],
    ['.postcssrc', 'plugins: {}', /^.postcssrc: .*JSON/]
  ]) {
    const { status, stderr } = await runCommand(app({ [name]: text, 'a.css': '' }).dir, ['build', 'a.css', ...flags])
    assert.match(stderr, expected)
    assert.strictEqual(status, 1)
  }
})

it('the help loads no config', async () => {
  const { dir } = app({ 'packflat.config.js': 'throw new Error("loaded")', '.postcssrc.yml': 'plugins: {}' })
  for (const args of [['build', '--help'], ['build', '--help-all'], ['serve', '--help-all'], ['build', '--config', 'packflat.config.js', '-h']]) {
    const { status, stdout, stderr } = await runCommand(dir, args)
    assert.deepStrictEqual([status, stderr], [0, ''])
    assert.match(stdout, /^Usage: packflat /)
  }
})

it('a slow reader gets all that a plugin prints, and one that stops causes no crash', { skip: process.platform === 'win32' }, async () => {
  const { dir } = app({
    'packflat.config.js': 'export default { plugins: [{ name: "p", setup: b => b.onEnd(() => console.log("x".repeat(999999))) }] }',
    'a.js': ''
  })
  const pipeTo = reader => run('sh', ['-c', `"$0" "$1" build a.js -o out.js | ${reader}`, process.execPath, command], { cwd: dir, env: environment() })
  assert.strictEqual(Number((await pipeTo('(sleep 1; wc -c)')).stdout), 1000000)
  assert.doesNotMatch((await pipeTo('head -c 1')).stderr, /EPIPE/)
})

it('a plugin that never answers ends the command', async () => {
  const { dir } = app({ 'packflat.config.js': 'export default { plugins: [{ name: "p", setup: b => b.onLoad({ filter: /./ }, () => new Promise(() => {})) }] }', 'a.js': '' })
  const { status, stderr } = await runCommand(dir, ['build', 'a.js'])
  assert.deepStrictEqual([status, stderr], [1, 'a.js: [plugin p] onLoad returned a promise that never settles\n'])
})

it('an error of PostCSS has its place', async () => {
  const { dir } = app({ '.postcssrc.json': '\uFEFF{"plugins": {"./plugin.cjs": {}}}', 'plugin.cjs': 'module.exports = { postcssPlugin: "p", Once () {} }', 'a.css': 'a { top: 0 }\nb {' })
  assert.match((await runCommand(dir, ['build', 'a.css'])).stderr, /^a\.css:2:1: .*PostCSS: Unclosed block/)
})

it('the binary alone says that it ignores either file', async () => {
  const made = app({ 'packflat.config.js': '', 'postcss.config.js': '', 'a.js': '', 'a.css': 'a { top: 0 }' })
  const ignored = async entry => (await made.attempt(entry)).stderr.match(/^\S+(?=: warning: this file is ignored)/gm)
  assert.deepStrictEqual([await ignored('a.js'), await ignored('a.css')], [['packflat.config.js'], ['packflat.config.js', 'postcss.config.js']])
  const typed = await app({ 'packflat.config.ts': '', 'postcss.config.ts': '', 'a.css': 'a { top: 0 }' }).attempt('a.css')
  assert.match(typed.stderr, /^packflat\.config\.ts: warning: this file is ignored.*\npostcss\.config\.ts: warning/)
})

it('serve applies the config', async t => {
  const { dir } = app({
    'packflat.config.js': 'export default { outdir: "dist", port: 0, plugins: [{ name: "p", setup: b => b.onLoad({ filter: /main/ }, () => ({ contents: "f(MODE)" })) }], define: { MODE: "seven" } }',
    'main.js': ''
  })
  const [url] = await start(t, dir, ['serve'])(/http:\S+/)
  assert.match(await (await fetch(url + 'main.js')).text(), /f\(seven\)/)
})
