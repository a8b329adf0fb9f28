// Pages, assets and workers, in Chromium.
const assert = require('assert')
const fs = require('fs')
const path = require('path')
const { describe, it } = require('node:test')
const { start } = require('./support/running')
const { image, useSites } = require('./support/site')
const { root, write } = require('./support/tools')

const site = useSites()
const page = '<!doctype html><p>text</p><script type="module" src="./main.js"></script>'
const tools = `
  export const width = async url => { const image = new Image(); image.src = url; await image.decode(); return image.naturalWidth }
  export const margin = () => getComputedStyle(document.querySelector('p')).marginLeft
  export const ask = (worker, n) => new Promise(resolve => { worker.onmessage = e => resolve(e.data); worker.postMessage(n) })`

async function built (files, ...flags) {
  const s = site({ 'index.html': page, 'tools.js': tools, ...files })
  await s.build('index.html', '--outdir', 'dist', ...flags)
  return s
}

async function refusal (files, ...args) {
  const s = site(files)
  const { status, stderr } = await s.attempt(...args)
  assert.notEqual(status, 0)
  assert(!fs.existsSync(path.join(s.dir, 'dist')))
  return stderr
}

describe('a page', () => {
  it('keeps all its text but the URLs', async () => {
    const text = '\r\n<!DOCTYPE html><!-- <img src="gone.png"> --><A HREF="./other.html">a &amp; b</A>\r\n<IMG alt=\'x\' SRC=URL ><img src="https://example.com/a.png">'
    const s = await built({ 'index.html': text.replace('URL', 'a.svg'), 'a.svg': image(1) })
    assert.deepEqual([s.read('index.html'), s.list().length], [text.replace('URL', '/' + s.list()[0]), 2])
  })

  it('runs its scripts in order, once each, and none in a template', async () => {
    const s = await built({
      'index.html': `<script>console.log('classic')</script><script type="module" src="main.js?v=1"></script>
        <script type=" MODULE ">import { n } from './main.js'; console.log('inline', n)</script><script type="module" src="/vendor.js"></script>
        <template><script type="module" src="./never.js"></script></template>`,
      'main.js': 'console.log("main"); export const n = 1',
      'never.js': 'console.log("never")',
      'public/vendor.js': 'console.log("public"); console.log("done")'
    })
    assert.deepEqual((await s.open()).logged, ['classic', 'main', 'inline 1', 'public'])
  })

  for (const [flags, base] of [[[], '/'], [['--public-path', '/shop'], '/shop/'], [['--public-path', './'], '/any/where/']]) {
    it(`finds all its files below ${base}`, async () => {
      const s = site({
        'index.html': '<p>home</p>',
        'deep/index.html': `<link rel="stylesheet" href="../a.css"><style>b { background: url(../3.svg) }</style><p>text</p><b style="border-image: url(&quot;../4.svg&quot;)">b</b>
          <img srcset="../1.svg 1x, ../2.svg 2x"><img src="/logo.svg"><svg><image href="../my%20picture.svg"/></svg><script type="module" src="/main.js"></script>`,
        'main.js': `import { width, margin } from './tools.js'; import logo from '/logo.svg'
          const url = (name, key) => getComputedStyle(document.querySelector(name))[key].slice(5, -2)
          await new Promise(resolve => addEventListener('load', resolve))
          const { picture } = await import('./route.js')
          const urls = [document.images[0].currentSrc, url('p', 'backgroundImage'), url('b', 'backgroundImage'), url('b', 'borderImageSource'),
            document.querySelector('image').getAttribute('href'), document.images[1].src, logo, picture]
          console.log(margin(), ...await Promise.all(urls.map(width))); console.log('done')`,
        'route.js': 'import "./route.css"; export { default as picture } from "./1.svg"',
        'route.css': 'p { margin-left: 7px }',
        'a.css': 'p { background: url(2.svg) }',
        'tools.js': tools,
        'public/logo.svg': image(6),
        'my picture.svg': image(5),
        ...Object.fromEntries([1, 2, 3, 4].map(n => [n + '.svg', image(n)]))
      })
      await s.build('index.html', 'deep/index.html', '--outdir', 'dist', '--minify', ...flags)
      assert.deepEqual((await s.open('deep/index.html', { base })).logged, ['7px 1 2 3 4 5 6 6 1'])
    })
  }

  it('reaches the folder public by a relative URL, unless the file is beside it', async () => {
    const s = site({
      'index.html': '<p>home</p>',
      'deep/index.html': '<link rel="stylesheet" href="../a.css"><p>text</p><img src="1.svg"><img src="./2.svg"><script type="module" src="main.js"></script>',
      'deep/2.svg': image(2),
      'public/a.css': 'p { margin-left: 7px }',
      'public/deep/1.svg': image(1),
      'public/deep/2.svg': image(9),
      'public/deep/main.js': `addEventListener('load', () => {
        console.log(getComputedStyle(document.querySelector('p')).marginLeft, ...[...document.images].map(image => image.naturalWidth)); console.log('done')
      })`
    })
    await s.build('index.html', 'deep/index.html', '--outdir', 'dist', '--public-path', '/shop/')
    assert.deepEqual((await s.open('deep/index.html', { base: '/shop/' })).logged, ['7px 1 2'])
  })

  it('takes another folder as public', async () => {
    const s = site({
      'src/index.html': '<img src="/1.svg"><script>onload = () => { console.log(document.images[0].naturalWidth); console.log("done") }</script>',
      'src/public/unused.txt': '',
      'static/1.svg': image(1),
      'static/robots.txt': ''
    })
    await s.build('src/index.html', '--outdir', 'dist', '--public-dir', 'static')
    assert.deepEqual([(await s.open()).logged, s.list()], [['1'], ['1.svg', 'index.html', 'robots.txt']])
    assert.match((await s.attempt('src/index.html', '--outdir', 'dist', '--public-dir', 'gone')).stderr, /gone" is not a folder/)
    assert.match((await s.attempt('src/index.html', '--outdir', 'dist', '--public-dir', '.')).stderr, /holds the pages/)
  })

  it('preloads the chunk that its script imports', async () => {
    const s = await built({ 'main.js': 'import { margin } from "./tools.js"; margin(); window.go = () => import("./route.js")', 'route.js': 'import { margin } from "./tools.js"; margin()' })
    assert(s.read('index.html').includes(`<link rel="modulepreload" href="/${s.list().find(file => file.includes('chunk'))}">`))
  })

  it('gets variables as text', async () => {
    const value = '</script><b>"\'&'
    const s = await built({
      '.env': `VITE_TITLE=${value}`,
      'index.html': '<title>%VITE_TITLE%</title><p title="%VITE_TITLE%">%OTHER% %VITE_TITLE%</p><script>const p = document.querySelector("p"); console.log(p.title, p.textContent, \'%VITE_TITLE%\'); console.log("done")</script>'
    })
    assert.deepEqual((await s.open()).logged, [`${value} %OTHER% ${value} ${value}`])
  })

  it('gets variables in JSON, in a style and in the attributes of its script', async () => {
    const s = await built({
      '.env': 'VITE_NAME="Bob\'s <b>"\nVITE_FONT=\'"A B", serif\'',
      'index.html': `<style>p { font-family: %VITE_FONT% }</style><script type="application/ld+json">"%VITE_NAME%"</script><p>text</p>
        <script type="module" id="%MODE%">console.log(JSON.parse(document.scripts[0].text), getComputedStyle(document.querySelector('p')).fontFamily, document.scripts[1].id); console.log('done')</script>`
    })
    assert.deepEqual((await s.open()).logged, ['Bob\'s <b> "A B", serif production'])
  })

  it('keeps the mark that gives its encoding', async () => {
    for (const encoding of ['utf8', 'utf16le']) {
      assert.equal((await built({ 'index.html': Buffer.from('\uFEFF<p>é', encoding) })).read('index.html'), '\uFEFF<p>é')
    }
  })

  it('runs its scripts in a package without side effects', async () => {
    const s = await built({
      'package.json': '{ "sideEffects": false }',
      'main.js': 'import "./a.css"; import { margin } from "./tools.js"; console.log(margin()); console.log("done")',
      'a.css': 'p { margin-left: 4px }'
    })
    assert.deepEqual((await s.open()).logged, ['4px'])
  })

  it('is where its link is', async () => {
    const s = site({ 'shared/page.html': '<script type="module">import "./main.js"</script>', 'app/main.js': 'console.log("app"); console.log("done")' })
    fs.symlinkSync('../shared/page.html', path.join(s.dir, 'app/index.html'))
    await s.build('app/index.html', '--outdir', 'dist')
    assert.deepEqual((await s.open()).logged, ['app'])
  })

  it('leaves the URL of an ignored file, and heeds the loader dataurl', async () => {
    const s = await built({ 'index.html': '<img src="a.png"><img src="b.gif">', 'a.png': 'a', 'b.gif': 'b' }, '--ignore', './a.png', '--loader', '.gif=dataurl')
    assert.equal(s.read('index.html'), '<img src="a.png"><img src="data:image/gif;base64,Yg==">')
  })

  it('names the place of a missing file, and of an error in an inline script', async () => {
    const said = await refusal({ 'index.html': '<p>\n<img src="./pictuer.png">\n<script type="module">\n  const = 1</script>', 'picture.png': '' }, 'index.html', '--outdir', 'dist')
    assert.match(said, /^index.html:2:11: cannot find the file "\.\/pictuer.png"; did you mean "\.\/picture.png"/m)
    assert.match(said, /^index.html:4:9: /m)
    assert.match(await refusal({ 'index.html': page, 'main.js': 'window.go = () => import("./gone.js")' }, 'index.html', '--outdir', 'dist'), /^main.js:1:\d+: cannot find module/)
  })

  it('needs a folder, and is not written over', async () => {
    assert.match(await refusal({ 'index.html': '<p>' }, 'index.html'), /--outdir/)
    assert.match(await refusal({ 'index.html': '<p>' }, 'index.html', '--outdir', '.'), /is not overwritten/)
    assert.match(await refusal({ 'index.html': '<p>', 'public/index.html': '<b>' }, 'index.html', '--outdir', 'dist'), /two different files would be written to index.html/)
  })

  it('is the same in another folder', async () => {
    const files = { 'main.js': 'import url from "./a.svg"; import s from "./a.module.css"; console.log(url, s.a); import("./tools.js")', 'a.svg': image(1), 'a.module.css': '.a { color: red }' }
    const [first, second] = [await built(files, '--sourcemap'), await built(files, '--sourcemap')]
    assert.deepEqual(first.list().map(first.read), second.list().map(second.read))
  })

  it('works in the example', async () => {
    const s = site({})
    fs.cpSync(path.join(root, 'examples/gallery'), s.dir, { recursive: true })
    fs.appendFileSync(path.join(s.dir, 'src/main.ts'), `button.click()
      new MutationObserver(() => { console.log(document.title, document.querySelector('figcaption')!.textContent); console.log('done') }).observe(document.body, { childList: true })`)
    await s.build('index.html', '--outdir', 'dist', '--minify')
    assert.deepEqual((await s.open()).logged, ['Gallery There are 168 primes below 1000.'])
  })
})

describe('sheets', () => {
  it('apply in the order of the visits, once each', async () => {
    const route = (...sheets) => sheets.map(name => `import './${name}.css'`).join('\n')
    const s = await built({
      'main.js': `import './0.css'; import { margin } from './tools.js'
        for (const load of [() => import('./a.js'), () => import('./b.js'), () => import('./c.js')]) { await load(); console.log(margin()) } console.log('done')`,
      'a.js': route(2, 1, 0),
      'b.js': route(1, 2),
      'c.js': route(3, 2),
      ...Object.fromEntries([0, 1, 2, 3].map(n => [n + '.css', `p { margin-left: ${n}px }`]))
    })
    assert.deepEqual((await s.open()).logged, ['1px', '1px', '3px'])
  })

  it('go with the side-effect-free module that imports them', async () => {
    const part = name => ({ [`node_modules/ui/${name}.js`]: `import './${name}.css'; export const ${name} = () => '${name}'`, [`node_modules/ui/${name}.css`]: `.${name} { color: red }` })
    const s = await built({
      'main.js': 'import { first } from "ui"; console.log(first()); window.go = () => import("./route.js")',
      'route.js': 'import { later } from "ui"; console.log(later())',
      'node_modules/ui/package.json': '{ "sideEffects": false }',
      'node_modules/ui/index.js': 'import "./base.css"; export * from "./first.js"; export * from "./later.js"; export * from "./unused.js"',
      'node_modules/ui/base.css': '.base { color: red }',
      ...part('first'),
      ...part('later'),
      ...part('unused')
    }, '--minify')
    assert.deepEqual(s.list().filter(file => file.endsWith('.css')).map(file => s.read(file).match(/\.\w+/g)), [['.base', '.first'], ['.later']])
  })

  it('that fail to load reject the import(), which can be tried again', async () => {
    const s = await built({
      'main.js': 'import { margin } from "./tools.js"; const load = () => import("./a.js"); await load().catch(e => console.log(e.name)); await load(); console.log(margin()); console.log("done")',
      'a.js': 'import "./a.css"; console.log("runs")',
      'a.css': 'p { margin-left: 4px }'
    })
    let tries = 0
    assert.deepEqual((await s.open('index.html', { refuse: url => url.endsWith('.css') && !tries++ })).logged, ['TypeError', 'runs', '4px'])
  })

  it('that are imported as text find their files from any page', async () => {
    const s = site({
      'deep/er/index.html': page.replace('./', '/'),
      'index.html': '',
      'main.js': `import text from './a.css?inline'; import { width } from './tools.js'
        document.head.appendChild(document.createElement('style')).textContent = text
        console.log(await width(getComputedStyle(document.querySelector('p')).backgroundImage.slice(5, -2))); console.log('done')`,
      'tools.js': tools,
      'a.css': 'p { background: url(a.svg) }',
      'a.svg': image(3)
    })
    await s.build('index.html', 'deep/er/index.html', '--outdir', 'dist', '--public-path', './', '--minify')
    assert.deepEqual((await s.open('deep/er/index.html', { base: '/a(b)/' })).logged, ['3'])
  })

  it('are not lost from rows in silence', async () => {
    const { stderr } = await site({ 'app.js': 'require("./a.css"); f(require("./a.png"))', 'a.css': '', 'a.png': '' }).attempt('app.js', '--deps')
    assert.match(stderr, /^a.css: warning: rows carry only JavaScript.*\na.png: warning: /)
  })

  it('go beside a bundle that is one file', async () => {
    const files = { 'app.js': 'require("./a.css"); import("./route.js")', 'route.js': 'import "./b.css"', 'a.css': '.a{color:red}', 'b.css': '.b{color:red}' }
    const s = site(files)
    await s.build('app.js', '--minify', '-o', 'dist/app.js')
    assert.deepEqual([s.list(), s.read('app.css').trim()], [['app.css', 'app.js'], '.a{color:red}.b{color:red}'])
    assert.match(await refusal(files, 'app.js'), /imports CSS/)
    assert.match(await refusal(files, 'app.js', '-o', 'a.js'), /is not overwritten/)
  })
})

describe('assets', () => {
  it('are not written if only removed code names them', async () => {
    const s = await built({
      'main.js': 'import { used } from "./lib.js"; console.log(used())',
      'lib.js': `import a from './a.svg'; import b from './b.svg'; import Job from './job.js?worker'; import sheet from './c.css?inline'
        export const used = () => a; export const unused = () => [b, new Job(), sheet, new URL('./d.svg', import.meta.url)]`,
      'job.js': 'postMessage(1)',
      'c.css': 'p { background: url(c.svg) }',
      ...Object.fromEntries([...'abcd'].map((name, i) => [name + '.svg', image(i)]))
    })
    assert.deepEqual(s.list().map(file => file.replace(/-\w{8}/, '')), ['assets/a.svg', 'assets/index.js', 'index.html'])
  })

  it('are read as the loaders and queries say', async () => {
    const s = site({
      'app.js': `import text from './a.md'; import bytes from './a.bin'; import raw from './a.md?raw'; import url from './a.svg?inline'; import view from './view.js'
        console.log(text, [...bytes].join(), raw === require('./a.md'), url.split(',')[0], view)`,
      'view.js': '/* @jsx String */ export default <b />',
      'a.md': '# "é"',
      'a.bin': Buffer.from([0, 255]),
      'a.svg': image(1)
    })
    const code = await s.build('app.js', '--loader', '.md=text', '--loader:.bin=binary', '--loader', '.js=jsx')
    assert.equal(await s.print(code), '# "é" 0,255 true data:image/svg+xml;base64 b')
  })

  it('give a function that instantiates WebAssembly for ?init', async () => {
    const s = await built({
      'main.js': `import init from './a.wasm?init'; import inlined from './a.wasm?init&inline'
        for (const start of [init, inlined]) await start({ m: { f: () => console.log('started') } })
        console.log(await init({ m: { f () {} } }) instanceof WebAssembly.Instance); console.log('done')`,
      'a.wasm': Buffer.from('0061736d01000000' + '010401600000' + '020701016d01660000' + '080100', 'hex') // (import "m" "f" (func)) (start 0)
    })
    assert.deepEqual((await s.open()).logged, ['started', 'started', 'true'])
  })

  it('need a folder, and other languages a plugin', async () => {
    assert.match(await refusal({ 'app.js': 'import a from "./a.png"; console.log(a)', 'a.png': '' }, 'app.js', '-o', 'dist/app.js'), /^a.png: .*--outdir.*\n +imported through app.js/)
    assert.match(await refusal({ 'app.js': 'import "./a.scss"', 'a.scss': '' }, 'app.js', '--outdir', 'dist'), /^a.scss: .*plugin/)
  })

  it('stay JavaScript if a command has made them that', async () => {
    const s = site({ 'app.js': 'console.log(require("./a.css"))', 'a.css': 'p {}', 'convert.js': 'const text = require("fs").readFileSync(0, "utf8"); console.log(process.env.FILENAME.endsWith(".css") ? `module.exports = ${text.length}` : text)' })
    assert.equal(await s.print(await s.build('app.js', '-c', 'node convert.js')), '4')
  })
})

describe('workers', () => {
  it('each have their own state, and can start others', async () => {
    const s = await built({
      'main.js': `import Outer from './outer.js?worker'; import { next } from './count.js'; import { ask } from './tools.js'
        const classic = new Worker(new URL('./classic.js', import.meta.url))
        console.log(next(), next(), await ask(new Outer(), 1), await ask(classic)); console.log('done')`,
      'count.js': 'let n = 0; export const next = () => ++n',
      'outer.js': `import Again from './outer.js?worker'; import { ask } from './tools.js'
        onmessage = async ({ data }) => postMessage((await import('./count.js')).next() + (data ? await ask(new Again(), 0) : 10))`,
      'classic.js': 'import { next } from "./count.js"; onmessage = () => postMessage(typeof importScripts() + next())'
    }, '--minify')
    assert.deepEqual((await s.open()).logged, ['1 2 12 undefined1'])
  })

  it('on another host get a warning', async () => {
    const s = site({ 'index.html': page, 'main.js': 'import Job from "./job.js?worker"; new Job()', 'job.js': '' })
    const said = async url => (await s.attempt('index.html', '--outdir', 'dist', '--public-path', url)).stderr
    assert.match(await said('https://cdn.example.com/'), /^job.js: warning: .*origin/)
    assert.equal(await said('/shop/'), '')
  })

  it('that start each other are refused', async () => {
    const starts = name => `import Other from './${name}.js?worker'; new Other()`
    assert.match(await refusal({ 'app.js': starts('a'), 'a.js': starts('b'), 'b.js': starts('a') }, 'app.js', '--outdir', 'dist'), /start each other/)
  })
})

describe('an app with all of these', () => {
  const files = {
    '.env': 'VITE_A=1',
    'index.html': '<link rel="stylesheet" href="linked.css"><style>b { top: 0 }</style>%VITE_A%<script type="module">f(import.meta.env.VITE_A)</script>' + page,
    'main.js': `import './a.css'; import text from './text.css?inline'; import names from './m.module.css'; import Job from './job.js?worker'; import unused from './unused.svg'
      new Job(text, names.a); window.go = () => import('./route.js')`,
    'route.js': 'import "./route.css"',
    'job.js': 'import "./step.js"; postMessage(import.meta.env.VITE_A)',
    'step.js': 'postMessage(1)',
    'a.css': '@import "b.css";',
    'b.css': 'b { background: url(b.svg) }',
    'm.module.css': '.a { composes: b from "./n.module.css" }',
    'n.module.css': '.b { top: 0 }',
    'b.svg': image(1),
    'unused.svg': image(2),
    'public/a.txt': 'a',
    ...Object.fromEntries(['linked', 'text', 'route'].map(name => [name + '.css', `.${name} { top: 0 }`]))
  }

  it('has a report that says where each file went', async () => {
    const s = await built(files, '--report', 'dist/report.json')
    const { modules, outputs } = JSON.parse(s.read('report.json'))
    const unhashed = file => file.replace(/^assets.|-\w{8}/g, '')
    const fateOf = file => modules.filter(m => m.file === file).map(m => [m.placement, m.reason.code, ...m.outputs.map(unhashed)].join(' ')).join()
    assert.deepEqual(['b.css', 'route.css', 'linked.css', 'b.svg', 'step.js', 'unused.svg'].map(fateOf),
      ['apart sheet index.css', 'apart sheet route.css', 'apart sheet linked.css', 'apart asset b.svg', 'apart worker job.js', 'removed unused'])
    assert.deepEqual(outputs.filter(o => o.firstLoad && o.path.endsWith('.css')).map(o => unhashed(o.path)), ['linked.css', 'index.css'])
    assert.match(await s.build('index.html', '--outdir', 'dist', '--why', 'b.css'), /^b.css: apart, 28 B of source\n.*\n +Files: assets.index-/)
  })

  it('is after each edit what a new build would be', { timeout: 60000 }, async t => {
    const s = site(files)
    const flags = ['index.html', '--sourcemap', '--manifest', '--outdir']
    const watcher = start(t, ['build', ...flags, 'dist', '--watch'], s.dir)
    await watcher.next(/ ms\n/)
    for (const [file, text] of [
      ['b.css', 'i { background: url(b.svg) }'], ['b.svg', image(3)], ['step.js', 'postMessage(2)'], ['.env', 'VITE_A=2'],
      ['linked.css', '@import "b.css";'], ['text.css', 'u { top: 0 }'], ['route.css', 'q { top: 0 }'], ['n.module.css', '.b { composes: c } .c { top: 0 }'],
      ['public/a.txt', 'b'], ['public/new/b.txt', 'c'], ['main.js', files['main.js'] + '; f(unused)'], ['main.js', files['main.js']],
      ['index.html', files['index.html'].replace('top', 'left').replace('f(', 'g(')]
    ]) {
      write(path.join(s.dir, file), text)
      await watcher.next(/ ms\n/)
      await s.build(...flags, 'cold')
      const cold = name => fs.readFileSync(path.join(s.dir, 'cold', name), 'utf8')
      for (const name of ['manifest.json', ...JSON.parse(cold('manifest.json')).files]) assert.equal(s.read(name), cold(name), `${name} after ${file}`)
    }
    await watcher.stop()
  })
})
