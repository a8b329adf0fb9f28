// Plugins for Vite and Rollup, through the API and the config file.
const assert = require('assert')
const path = require('path')
const { it } = require('node:test')
const { project } = require('./support/project')
const { install, runCommand, runScript } = require('./support/script')
const { image, useSites } = require('./support/site')

const site = useSites()
const packages = path.join(__dirname, 'plugins/node_modules')
const script = (name, files, body) => it(name, () => runScript(project(files).dir, body))

script('transforms follow each other, before and after the types go', {
  'tsconfig.json': '{"compilerOptions": {"useDefineForClassFields": false}}',
  'app.ts': 'import data from "./data.json"; class A { n?: number }\nconsole.log("", data, Object.keys(new A()))',
  'data.json': '1'
}, async ({ assert, build, print }) => {
  const mark = (name, more) => ({ name, transform: (code, id) => id.endsWith('.ts') ? code.replace(/log\("(.*?)"/, `log("$1 ${name}:${code.includes('number')}"`) : null, ...more })
  const json = { name: 'json', enforce: 'pre', transform: { filter: { id: '*.{json,yaml}', code: { exclude: '2' } }, handler: code => `export default ${code} + 1` } }
  const never = { name: 'never', transform: { filter: { id: { include: /./, exclude: ['**/app.ts', /json/] } }, handler: assert.fail } }
  const plugins = [mark('post', { enforce: 'post' }), false, [mark('plain'), Promise.resolve(mark('pre', { enforce: 'pre' }))], mark('served', { apply: 'serve' }), json, never]
  const { outputFiles } = await build({ entryPoints: ['app.ts'], write: false, plugins })
  assert.equal(print(outputFiles[0].text), 'pre:true plain:false post:false 2 []')
})

script('virtual modules, parts of a file, this.resolve and the config', {
  'app.js': 'import a from "virtual:a"; import b from "~/b.js"; import c from "./c.js"; console.log(a, b, c, MODE, OWN)',
  'lib/b.js': 'export default "b"',
  'c.js': 'export default "c"'
}, async ({ assert, build, print }) => {
  let root
  const plugin = {
    name: 'parts',
    config: (_, { mode }) => ({ define: { MODE: JSON.stringify(mode), OWN: 1 }, resolve: { alias: [{ find: /^~/, replacement: './lib' }] } }),
    configResolved (config) { root = config.root },
    resolveId: id => id === 'virtual:a' || id === './c.js' ? `\0${root}/a` : null,
    async load (id) {
      if (id.startsWith('\0')) return `export { default } from "${(await this.resolve('./c.js', root + '/app.js')).id}?part&lang.ts"`
      if (id.endsWith('lang.ts')) return 'export default "part" as string'
    }
  }
  const { outputFiles } = await build({ entryPoints: ['app.js'], write: false, mode: 'staging', define: { OWN: '2' }, sourcemap: true, outfile: 'out.js', plugins: [plugin] })
  assert.equal(print(outputFiles.find(file => file.path.endsWith('.js')).text), 'part b c staging 2')
  assert(outputFiles.every(file => !file.text.includes(root)))
})

script('the unused files of a side-effect-free package stay unread, and the others run in order', {
  'app.js': 'import { b, a } from "kit"; console.log(a, b)',
  'node_modules/kit/package.json': '{"type": "module", "sideEffects": false}',
  'node_modules/kit/index.js': 'export { c } from "./c.js"; export { unused } from "./unused.js"; export { a } from "./a.js"; export { b } from "./b.js"',
  'node_modules/kit/unused.js': 'export const unused = 0',
  'node_modules/kit/c.js': 'import "second"; export const c = 0',
  'node_modules/kit/a.js': 'console.log("a"); export const a = "OLD"',
  'node_modules/kit/b.js': 'console.log("b"); export const b = 2'
}, async ({ assert, build, path, print }) => {
  const seen = []
  const plugin = { name: 'all', resolveId: id => id === 'second' ? path.resolve('node_modules/kit/b.js') : null, transform: (code, id) => seen.push(path.basename(id)) && code.replace('OLD', 'new') }
  const { outputFiles } = await build({ entryPoints: ['app.js'], write: false, plugins: [plugin] })
  assert.deepEqual([print(outputFiles[0].text), seen.includes('unused.js')], ['b\na\nnew 2', false])
})

script('config.createResolver finds a package\'s sheet or its script', {
  'app.js': '',
  'node_modules/kit/package.json': '{"exports": {"style": "./a.css", "default": "./a.js"}}',
  'node_modules/kit/a.css': '',
  'node_modules/kit/a.js': ''
}, async ({ assert, build, path }) => {
  let config, found
  const find = async (how, name, importer) => path.basename(await config.createResolver(how)(name, importer) ?? 'none')
  const transform = async (_, id) => { found = await Promise.all([find({ extensions: ['.css'] }, 'kit', id), find({}, 'kit', id), find({}, 'gone', id)]) }
  await build({ entryPoints: ['app.js'], write: false, plugins: [{ name: 'finder', configResolved: given => { config = given }, transform }] })
  assert.deepEqual(found, ['a.css', 'a.js', 'none'])
})

script('a watcher transforms again when a file that a plugin has read changes', { 'app.js': 'console.log(WORD)', 'word.txt': '1' }, async ({ assert, context, fs, path, print }) => {
  const printed = []
  const word = { name: 'word', transform (code) { this.addWatchFile(path.resolve('word.txt')); return code.replace('WORD', fs.readFileSync('word.txt', 'utf8')) } }
  let finish
  const finished = new Promise(resolve => { finish = resolve })
  const onEnd = ({ outputFiles }) => { if (printed.push(print(outputFiles[0].text)) === 1) fs.writeFileSync('word.txt', '22'); else finish() }
  const builder = await context({ entryPoints: ['app.js'], write: false, plugins: [word, { name: 'end', setup: build => build.onEnd(onEnd) }] })
  await builder.watch()
  await finished
  await builder.dispose()
  assert.deepEqual(printed, ['1', '22'])
})

script('an error in a part of a file fails the build', { 'app.js': 'import "./a.js"; import "./a.js?part"', 'a.js': '' }, async ({ assert, build }) => {
  const plugin = { name: 'parts', load (id) { if (id.endsWith('?part')) throw new Error('no such part') } }
  await assert.rejects(build({ entryPoints: ['app.js'], write: false, logLevel: 'silent', plugins: [plugin] }), /no such part/)
})

script('a part of a CommonJS file stays a module of its own', {
  'app.js': 'import a from "./a.cjs?1"; import part from "./a.cjs?part"; console.log(a, part)',
  'a.cjs': 'module.exports = "a"'
}, async ({ assert, build, print }) => {
  const { outputFiles } = await build({ entryPoints: ['app.js'], write: false, plugins: [{ name: 'parts', load: id => id.endsWith('?part') ? 'module.exports = "part"' : null }] })
  assert.equal(print(outputFiles[0].text), 'a part')
})

script('ids that look like paths import from the root, and say nothing of where it lies', {
  'app.js': 'import a from "/@pages/a"; import b from "b"; console.log(a, b)',
  'node_modules/kit/index.js': 'export default "kit"'
}, async ({ assert, build, path, print }) => {
  const ids = { '/@pages/a': '/@pages/a', b: '\0' + path.resolve('../hoisted/b.js') }
  const plugin = { name: 'ids', resolveId: id => ids[id], load: id => Object.values(ids).includes(id) ? 'import kit from "kit"; export default kit' : null }
  const { outputFiles, metafile } = await build({ entryPoints: ['app.js'], write: false, metafile: true, plugins: [plugin] })
  assert.equal(print(outputFiles[0].text), 'kit kit')
  assert.deepEqual(Object.keys(metafile.inputs).filter(name => name.startsWith('virtual')).sort(), ['virtual:\\0../hoisted/b.js', 'virtual:~/@pages/a'])
})

script('the settings of a config hook are taken, or warned of', {
  'app.js': 'import kit from "kit"; console.log(import.meta.env.BASE_URL, import.meta.env.MY_A, kit)',
  '.env': 'MY_A=1',
  'node_modules/kit/package.json': '{"main": "main.js", "own": "own.js"}',
  'node_modules/kit/main.js': 'export default "main"',
  'node_modules/kit/own.js': 'export default "own"'
}, async ({ assert, build, print }) => {
  const plugin = { name: 'settings', config: () => ({ base: '/b/', envPrefix: 'MY_', resolve: { mainFields: ['own', 'module'], extensions: ['.web.js'] } }) }
  const { outputFiles, warnings } = await build({ entryPoints: ['app.js'], outdir: 'dist', mode: 'production', write: false, logLevel: 'silent', plugins: [plugin] })
  assert.equal(print(outputFiles[0].text), '/b/ 1 own')
  assert.deepEqual(warnings.map(({ pluginName, text }) => [pluginName, text]), [['settings', 'packflat does not follow resolve.extensions, which this plugin sets']])
})

script('the option loader holds under a plugin that transforms everything', {
  'app.js': 'import text from "./a.md"; import names from "./a.css"; console.log(text, Object.keys(names)[0])',
  'a.md': 'OLD',
  'a.css': '.OLD { top: 0 }'
}, async ({ assert, build, print }) => {
  const plugins = [{ name: 'all', transform: code => code.replace('OLD', 'new') }]
  const { outputFiles } = await build({ entryPoints: ['app.js'], outdir: 'dist', write: false, loader: { '.md': 'text', '.css': 'local-css' }, plugins })
  assert.equal(print(outputFiles.find(file => file.path.endsWith('.js')).text), 'OLD new')
})

it('a watcher sees the edit that mends a sheet of Less or Sass', async () => {
  const { dir } = project({ 'a.less': '@import "b"; @import "c";', 'b.less': '@n: 1px;', 'c.less': 'p { top: @gone }', 'a.scss': '@use "b";', '_b.scss': '\np { top: $gone }' })
  install(dir, packages)
  await runScript(dir, async ({ assert, context, fs, path }) => {
    const follow = async (entry, edits) => {
      const seen = []
      let finish
      const finished = new Promise(resolve => { finish = resolve })
      const onEnd = ({ errors: [error], outputFiles }) => {
        seen.push(error ? `${path.basename(error.location.file)}:${error.location.line}` : outputFiles[0].text.trim())
        if (edits.length > 0) fs.writeFileSync(...edits.shift())
        else finish()
      }
      const builder = await context({ entryPoints: [entry], outdir: 'dist', minify: true, write: false, logLevel: 'silent', plugins: [{ name: 'any' }, { name: 'end', setup: build => build.onEnd(onEnd) }] })
      await builder.watch()
      await finished
      await builder.dispose()
      return seen
    }
    assert.deepEqual(await follow('a.scss', [['_b.scss', 'p { top: 1px }']]), ['_b.scss:2', 'p{top:1px}'])
    assert.deepEqual(await follow('a.less', [['c.less', 'p { top: @n }'], ['b.less', ''], ['b.less', '@n: 22px;']]), ['c.less:1', 'p{top:1px}', 'c.less:1', 'p{top:22px}'])
  })
})

script('maps lead back through every step', { 'app.ts': 'type A = 1\nconst a: A = 1\nthrow new Error("here" + a)' }, async ({ assert, build }) => {
  const shift = enforce => ({ name: 'shift', enforce, transform: code => ({ code: 'void 0;\n' + code, map: { sources: ['x'], mappings: ';AAAA' + ';AACA'.repeat(code.split('\n').length - 1) } }) })
  await build({ entryPoints: ['app.ts'], outfile: 'out.cjs', sourcemap: true, plugins: [shift('pre'), shift('post')] })
  const { spawnSync } = await import('child_process')
  assert.match(spawnSync(process.execPath, ['--enable-source-maps', 'out.cjs'], { encoding: 'utf8' }).stderr, /at .*app\.ts:3:/)
})

script('messages name the plugin and the place', { 'app.ts': '\nimport "gone"', 'bad.ts': '\nconst = 1' }, async ({ assert, build }) => {
  const run = (plugin, entry = 'app.ts') => build({ entryPoints: [entry], write: false, logLevel: 'silent', external: ['gone'], plugins: [{ name: 'mine', ...plugin }] }).catch(error => error)
  const brief = ([{ pluginName, text, location }]) => [pluginName, text, location?.file.replace(/.*\//, ''), location?.line]
  assert.deepEqual(brief((await run({ transform () { this.error({ message: 'no', loc: { line: 2, column: 1 } }) } })).errors), ['mine', 'no', 'app.ts', 2])
  assert.deepEqual(brief((await run({ load () { this.emitFile({}) } })).errors).slice(0, 2), ['mine', 'this.emitFile is not supported'])
  assert.deepEqual(brief((await run({ config () { throw new Error('early') } })).errors).slice(0, 2), ['mine', 'early'])
  assert.deepEqual(brief((await run({ transform () {} }, 'bad.ts')).errors).slice(2), ['bad.ts', 2])
  assert.match((await run({ resolveId: id => id === 'gone' ? '\0gone' : null, enforce: 'pre' })).errors[0].text, /no plugin loads/)
  assert.deepEqual(brief((await run({ renderChunk () {}, configureServer () {} })).warnings).slice(0, 2), ['mine', 'packflat runs only the hooks for modules, and not renderChunk'])
})

it('Vue, with Sass in a scoped style, and a second plugin after it', async () => {
  const made = site({
    'package.json': '{"type": "module"}',
    'packflat.config.js': `import vue from 'unplugin-vue/vite'
      const imports = { name: 'imports', enforce: 'post', transform: (code, id) => /\\.vue/.test(id) && code.includes(' ref(') ? 'import { ref } from "vue";' + code : null }
      export default { plugins: [imports, vue()], alias: { '@': './styles' } }`,
    'index.html': '<div id="app"></div><p>outside</p><script type="module" src="/main.js"></script>',
    'main.js': `import { createApp } from 'vue'; import App from './parts/App.vue'; createApp(App).mount('#app')
      for (const p of document.querySelectorAll('p')) console.log(p.textContent, getComputedStyle(p).marginLeft, getComputedStyle(p).backgroundImage.includes('/assets/a-'))
      console.log('done')`,
    'parts/App.vue': `<script setup lang="ts">const n: { value: number } = ref(2)</script>
      <template><p>vue {{ n }}</p></template><style scoped lang="scss">@use "@/gap"; p { margin-left: gap.$gap * 2 }</style>`,
    'styles/_gap.scss': '$gap: 2px; p { background: url(a.svg) }',
    'styles/a.svg': image(1)
  })
  install(made.dir, packages)
  const { status, stderr } = await runCommand(made.dir, ['build', 'index.html', '--outdir', 'dist', '--minify', '--sourcemap'])
  assert.deepStrictEqual([status, stderr], [0, ''])
  assert.deepStrictEqual((await made.open()).logged, ['vue 2 4px true', 'outside 0px false'])
})

it('a scoped style has been through Less and PostCSS, and its @import is warned of', async () => {
  const made = site({
    'package.json': '{"type": "module"}',
    'packflat.config.js': 'import vue from "@vitejs/plugin-vue"; export default { plugins: [vue()], alias: { "@": "./styles" } }',
    'postcss.config.js': 'export default { plugins: [{ postcssPlugin: "rule", AtRule: { rule: node => { node.replaceWith(node.params + " { margin-top: 3px }") } } }] }',
    'index.html': '<div id="app"></div><p>outside</p><script type="module" src="/main.js"></script>',
    'main.js': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app')
      for (const style of [...document.querySelectorAll('p')].map(p => getComputedStyle(p))) console.log(style.marginLeft, style.marginTop, style.backgroundImage.includes('/assets/a-'))
      console.log('done')`,
    'App.vue': '<template><p>vue</p></template><style scoped src="./app.less"></style><style scoped>@import "./plain.css"; @rule p;</style>',
    'plain.css': '',
    'app.less': '@import "@/gap"; p { margin-left: @gap * 2 }',
    'styles/gap.less': '@gap: 2px; p { background: url(a.svg) }',
    'styles/a.svg': image(1)
  })
  install(made.dir, packages)
  const { status, stderr } = await runCommand(made.dir, ['build', 'index.html', '--outdir', 'dist', '--sourcemap'])
  assert.match(stderr, /^App.vue: warning: .* by @import are not scoped.*\n$/)
  assert.deepStrictEqual([status, (await made.open()).logged], [0, ['4px 3px true', '0px 16px false']])
})
