// Plugins for Vite and Rollup, through the API and the config file.
const assert = require('assert')
const path = require('path')
const { it } = require('node:test')
const { project } = require('./support/project')
const { install, runCommand, runScript } = require('./support/script')
const { image, useSites } = require('./support/site')

const site = useSites()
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
  install(made.dir, path.join(__dirname, 'plugins/node_modules'))
  const { status, stderr } = await runCommand(made.dir, ['build', 'index.html', '--outdir', 'dist', '--minify', '--sourcemap'])
  assert.deepStrictEqual([status, stderr], [0, ''])
  assert.deepStrictEqual((await made.open()).logged, ['vue 2 4px true', 'outside 0px false'])
})
