// The pages of packflat serve, in Chromium.
/* global document, getComputedStyle, window */
const assert = require('assert/strict')
const { createHash } = require('crypto')
const { once } = require('events')
const fs = require('fs')
const http = require('http')
const path = require('path')
const { after, before, test } = require('node:test')
const { setTimeout: sleep } = require('timers/promises')
const { project } = require('./support/project')
const { start } = require('./support/running')
const { image } = require('./support/site')
const { launchBrowser, write } = require('./support/tools')

const timeout = 60000
let browser
before(async () => { browser = await launchBrowser() })
after(() => browser?.close())

async function serve (t, files, ...flags) {
  const { dir } = project(files)
  const context = await browser.newContext()
  t.after(() => context.close())
  context.setDefaultTimeout(15000)
  const site = {
    dir,
    // By rename, since a busy machine lets the server see a file empty, which can rightly cost a page its state.
    save (name, text) {
      fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true })
      fs.renameSync(write(path.join(dir, '.saving'), text), path.join(dir, name))
    },
    async listen (port) {
      site.server = start(t, ['serve', '--port', port, ...flags], dir)
      site.url = new URL(/http:\S+/.exec(await site.server.next(/\n/))[0])
    },
    async open (route = '/') {
      const page = await context.newPage()
      await page.goto(new URL(route, site.url).href)
      return page
    }
  }
  await site.listen('0')
  return site
}

const PAGE = '<!doctype html><p></p><script type="module" src="./main.js"></script>'
const say = text => `document.querySelector('p').textContent = ${text}\n`
const shows = (page, text) => page.getByText(text).first().waitFor()
const hasStyle = (page, key, value) => page.waitForFunction(([key, value]) => getComputedStyle(document.querySelector('p'))[key] === value, [key, value])
const hasImage = (page, width) => page.waitForFunction(width => document.querySelector('img')?.naturalWidth === width, width)

test('--public-dir is served and watched, if it lies in the root', { timeout }, async t => {
  const site = await serve(t, { 'index.html': PAGE + '<img src="/logo.svg">', 'main.js': '', 'static/logo.svg': image(1), 'inner/index.html': '' }, '--public-dir', 'static')
  const page = await site.open()
  await hasImage(page, 1)
  site.save('static/logo.svg', image(2))
  await hasImage(page, 2)
  await start(t, ['serve', 'inner', '--port', '0', '--public-dir', 'static'], site.dir).next(/has to be a folder inside/)
  await start(t, ['serve', '--port', '0', '--public-dir', '.'], site.dir).next(/has to be a folder inside/)
})

test('a route reloads after each kind of edit, and after a restart', { timeout }, async t => {
  const site = await serve(t, {
    'index.html': PAGE + '<img src="logo.svg">',
    'main.js': say('import.meta.env.MODE + " " + import.meta.env.VITE_A'),
    'public/logo.svg': image(1)
  })
  const page = await site.open('/orders/7')
  await shows(page, 'development undefined')
  await hasImage(page, 1)
  site.save('.env', 'VITE_A=set')
  await shows(page, 'development set')
  site.save('public/logo.svg', image(2))
  await hasImage(page, 2)
  site.save('index.html', PAGE + '<h1>heading</h1>')
  await shows(page, 'heading')
  site.save('main.js', 'import "./new/file.js"')
  await shows(page, 'cannot find module')
  site.save('new/file.js', say('"added"'))
  await shows(page, 'added')
  await site.server.stop()
  site.save('new/file.js', say('"restarted"'))
  await site.listen(site.url.port)
  await shows(page, 'restarted')
})

test('sheets are swapped in place', { timeout }, async t => {
  const site = await serve(t, {
    'index.html': '<!doctype html><link rel="stylesheet" href="linked.css"><link rel="stylesheet" href="/plain.css">' + PAGE,
    'main.js': `import './imported.css'
      import styles from './a.module.css'
      document.querySelector('p').className = styles.a
      window.visit = () => import('./later.js')
      import('./route.js')`,
    'route.js': 'import "./route.css"',
    'later.js': 'import "./later.css"',
    'linked.css': '@import "deep.css"; b { background: url(missing.png) }',
    'deep.css': 'p { margin-left: 1px }',
    'public/plain.css': 'p { margin-right: 1px }',
    'imported.css': 'p { margin-top: 1px }',
    'a.module.css': '.a { padding-top: 1px }',
    'route.css': 'p { padding-left: 1px }',
    'later.css': 'p { padding-right: 1px }',
    'dot.svg': image(1)
  })
  const page = await site.open()
  await hasStyle(page, 'paddingLeft', '1px')
  await page.evaluate(() => { window.state = 'kept' })
  site.save('later.css', 'p { padding-right: 5px }')
  const sheets = { 'deep.css': 'margin-left', 'public/plain.css': 'margin-right', 'imported.css': 'margin-top', 'a.module.css': 'padding-top', 'route.css': 'padding-left' }
  for (const [size, more] of [['2px', '; background: url(/dot.svg)'], ['1px', '']]) {
    for (const [file, key] of Object.entries(sheets)) {
      site.save(file, `${file.includes('module') ? '.a' : 'p'} { ${key}: ${size}${more} }`)
      await hasStyle(page, key, size)
    }
  }
  await page.evaluate(() => window.visit())
  await hasStyle(page, 'paddingRight', '5px')
  assert.equal(await page.evaluate(() => window.state), 'kept')
  await page.waitForFunction(() => document.querySelectorAll('link[rel=stylesheet]').length === 5)

  site.save('a.module.css', '.b { padding-top: 1px }')
  await page.waitForFunction(() => window.state === undefined)
})

test('errors are text, also those of the first build', { timeout }, async t => {
  const site = await serve(t, { 'index.html': PAGE, 'main.js': 'const = "</pre><b id=injected>"' })
  const page = await site.open()
  for (const line of [1, 2]) {
    await shows(page, `main.js:${line}:7`)
    assert.equal(await page.locator('#injected').count(), 0)
    site.save('main.js', say('"mended"'))
    await page.getByText('mended', { exact: true }).waitFor()
    site.save('main.js', '\nconst = "<b id=injected>"')
  }
})

test('more tabs than a browser has connections, on two pages', { timeout }, async t => {
  const site = await serve(t, { 'index.html': PAGE, 'admin/index.html': PAGE.replace('./', '/'), 'main.js': say('"one"') })
  const pages = []
  for (let i = 0; i < 8; i++) pages.push(await site.open(i % 2 ? '/' : '/admin'))
  site.save('main.js', say('"two"'))
  for (const page of pages) await shows(page, 'two')
  assert.equal(await site.server.stop(), '')
})

test('a page with classic scripts gets their bundles, and stays up to date', { timeout }, async t => {
  for (const moduleScript of ['', '<script type="module">window.ran = true</script>']) {
    const site = await serve(t, {
      'index.html': `<!doctype html><link rel="stylesheet" href="a.css"><p></p><img src="absent.png">
        <script src="plain.js?raw"></script><script src="app.tsx"></script>${moduleScript}`,
      'plain.js': 'var word = "global"',
      'app.tsx': say('require("./text") as string + word'),
      'text.js': 'module.exports = "first "',
      'a.css': 'p { margin-left: 1px }'
    })
    const page = await site.open('/some/route')
    await shows(page, 'first global')
    await page.evaluate(() => { window.state = 'kept' })
    site.save('a.css', 'p { margin-left: 2px }')
    await hasStyle(page, 'marginLeft', '2px')
    assert.equal(await page.evaluate(() => window.state), 'kept')
    site.save('text.js', 'module.exports = (')
    await shows(page, 'text.js:1:')
    site.save('text.js', 'module.exports = "second "')
    await shows(page, 'second global')
    site.save('plain.js', 'var word = "edit"')
    await shows(page, 'second edit')
  }
})

test('import maps and raw modules are left to the browser', { timeout }, async t => {
  const site = await serve(t, {
    'index.html': `<p></p><script type="importmap">{ "imports": { "lib": "/vendor/lib.js" } }</script>
      <script type="module">import word from 'lib'; ${say('word')}</script>`,
    'other.html': `<p></p><script type="module">import word from './lib.js?raw'; ${say('word + "!"')}</script>`,
    'vendor/lib.js': 'export default "mapped"',
    'lib.js': 'export default "as it is"'
  }, '--raw', 'vendor')
  await shows(await site.open(), 'mapped')
  await shows(await site.open('/other.html'), 'as it is!')
})

test('the proxy carries event streams and WebSockets, which do not hold up the end', { timeout }, async t => {
  const backEnd = http.createServer((request, response) => response.writeHead(200, { 'content-type': 'text/event-stream' }).write(`data: ${request.url}\n\n`))
  backEnd.on('upgrade', (request, socket) => {
    const accept = createHash('sha1').update(request.headers['sec-websocket-key'] + '258EAFA5-E914-47DA-95CA-C5AB0DC85B11').digest('base64')
    socket.write(`HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${accept}\r\n\r\n\x81\x02hi`, 'latin1')
    t.after(() => socket.destroy())
  })
  await once(backEnd.listen(0, '127.0.0.1'), 'listening')
  t.after(() => backEnd.close().closeAllConnections())
  const site = await serve(t, {
    'index.html': PAGE,
    'main.js': `const first = source => new Promise(resolve => { source.onmessage = event => resolve(event.data) })
      ${say('await first(new EventSource("/api/events?a=1")) + " " + await first(new WebSocket(`ws://${location.host}/api/socket`))')}export {}`
  }, '--proxy', `/api=http://127.0.0.1:${backEnd.address().port}`)
  await shows(await site.open(), '/api/events?a=1 hi')
  assert.equal(await site.server.stop(), '')
})

test('a folder of sources that is replaced is still watched', { timeout }, async t => {
  const site = await serve(t, { 'index.html': PAGE.replace('./', './src/'), 'src/main.js': say('"one"'), 'next/main.js': say('"two"') })
  const page = await site.open()
  await shows(page, 'one')
  fs.rmSync(path.join(site.dir, 'src'), { recursive: true })
  fs.renameSync(path.join(site.dir, 'next'), path.join(site.dir, 'src'))
  await shows(page, 'two')
  site.save('src/main.js', say('"three"'))
  await shows(page, 'three')
})

test('a page that has both a script and its bundle, or is cached by a service worker, comes to rest', { timeout }, async t => {
  const count = 'sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1'
  const site = await serve(t, {
    'index.html': `<script>${count}; navigator.serviceWorker.register('/sw.js')</script><p></p><script src="a.js?raw"></script><script src="a.js"></script>`,
    'a.js': say('"one"'),
    'public/sw.js': `oninstall = event => event.waitUntil(caches.open('a').then(cache => cache.add(new Request('/', { headers: { accept: 'text/html' } }))))
      onactivate = event => event.waitUntil(clients.claim())
      onfetch = event => event.respondWith(caches.match(event.request, { ignoreVary: true }).then(found => found ?? fetch(event.request)))`
  })
  const page = await site.open()
  await page.waitForFunction('navigator.serviceWorker.controller')
  site.save('index.html', 'another page')
  await page.waitForFunction('sessionStorage.loads > 1')
  await sleep(500) // a loop would go round several times
  assert.equal(await page.evaluate('sessionStorage.loads'), '2')
})
