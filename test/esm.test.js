// Real packages, packed as ES modules, are imported by name in Node.js, Deno and Chromium.
const assert = require('assert')
const fs = require('fs')
const http = require('http')
const path = require('path')
const { pathToFileURL } = require('url')
const { after, before, describe, it } = require('node:test')
const { browserifySubject } = require('./support/subjects')
const { launchBrowser, nodeModules, output, packflat, scratchDir, write } = require('./support/tools')

const dir = scratchDir()
const sources = scratchDir()

/** Packs a one-file entry, or what the options expose, into `file`. */
async function pack (file, source, flags, options) {
  const entry = path.basename(write(path.join(sources, `${file}.js`), source))
  const { rows } = await browserifySubject({ dir: sources, options: { entries: source ? [entry] : [], ...options } })
  await packflat([...flags, '-o', path.join(dir, file)], { input: JSON.stringify(rows) })
}

const packModule = (file, source, flags = [], options = {}) => pack(file, source, ['--format', 'esm', ...flags], options)

// A hook only works if the component and the renderer share one copy of React.
const render = `
  const Counter = () => createElement('b', null, useState(7)[0])
  export default renderToString(createElement(Counter))`

/** ES modules that use the packed ones, and what each should give. */
const users = {
  'react with react-dom/server': [`import { createElement, useState, renderToString } from './react-all.mjs'${render}`, '<b>7</b>'],
  'react-dom/server with react mapped to a file': [`import { createElement, useState } from './react.mjs'
    import { renderToString } from './server-by-path.mjs'${render}`, '<b>7</b>'],
  lodash: [`import _, { chunk, template, sortBy } from './lodash.mjs'
    export default [chunk([1, 2, 3], 2), template('<%= a %>!')({ a: 1 }), _([3, 1]).sortBy().value(), _.sortBy === sortBy]`, [[[1, 2], [3]], '1!', [1, 3], true]],
  semver: [`import semver, { satisfies, inc, SemVer } from './semver.mjs'
    export default [satisfies('1.2.3', '^1.0.0'), inc('1.2.3', 'minor'), semver.parse('2.0.0') instanceof SemVer]`, [true, '1.3.0', true]],
  'two files joined by an import map': [`import { createElement, useState } from 'react'
    import { renderToString } from './server.mjs'${render}`, '<b>7</b>']
}
const importMap = { imports: { react: './react.mjs' } }
const userFile = name => `use-${Object.keys(users).indexOf(name)}.mjs`

before(async () => {
  const server = "module.exports = require('react-dom/server')"
  await packModule('react.mjs', "module.exports = require('react')")
  await packModule('server.mjs', server, [], { external: ['react'] })
  await packModule('server-by-path.mjs', server, ['--import-as', 'react=./react.mjs'], { external: ['react'] })
  await packModule('react-all.mjs', `var React = require('react')
    exports.createElement = React.createElement
    exports.useState = React.useState
    exports.renderToString = require('react-dom/server').renderToString`)
  await packModule('lodash.mjs', "module.exports = require('lodash')")
  await packModule('semver.mjs', "module.exports = require('semver')")
  for (const [name, [source]] of Object.entries(users)) {
    write(path.join(dir, userFile(name)), source)
    write(path.join(dir, `print-${userFile(name)}`), `import result from './${userFile(name)}'\nconsole.log(JSON.stringify(result))`)
  }
})

function testRuntime (name, run) {
  describe(name, () => {
    for (const [user, [, want]] of Object.entries(users)) it(user, async () => assert.deepStrictEqual(await run(userFile(user)), want))
  })
}

// Node.js has no import maps. A package that re-exports the file does the same job.
write(path.join(dir, 'node_modules/react/package.json'), '{ "type": "module", "exports": "./index.js" }')
write(path.join(dir, 'node_modules/react/index.js'), ['*', '{ default }'].map(names => `export ${names} from '${pathToFileURL(path.join(dir, 'react.mjs'))}'`).join('\n'))
testRuntime('Node.js', async file => JSON.parse(await output(process.execPath, [`print-${file}`], { cwd: dir })))

write(path.join(dir, 'import-map.json'), JSON.stringify(importMap))
testRuntime('Deno', async file => {
  const args = [path.join(nodeModules, 'deno/bin.cjs'), 'run', '--no-remote', '--no-npm', '--import-map', 'import-map.json', `print-${file}`]
  return JSON.parse(await output(process.execPath, args, { cwd: dir, env: { DENO_DIR: path.join(dir, 'deno'), DENO_NO_UPDATE_CHECK: '1' } }))
})

describe('Chromium', () => {
  let browser
  const server = http.createServer((request, response) => {
    const file = path.join(dir, path.basename(request.url))
    if (!fs.existsSync(file)) return response.writeHead(404).end()
    response.writeHead(200, { 'content-type': `text/${file.endsWith('.html') ? 'html' : 'javascript'}; charset=utf-8` }).end(fs.readFileSync(file))
  })

  before(async () => {
    await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
    browser = await launchBrowser()
  })
  after(async () => {
    await browser?.close()
    server.close()
  })

  /** Loads a page, which must not throw. */
  async function open (file, html) {
    write(path.join(dir, file), `<!doctype html>${html}`)
    const page = await browser.newPage()
    const errors = []
    page.on('pageerror', error => errors.push(error.message))
    await page.goto(`http://127.0.0.1:${server.address().port}/${file}`)
    assert.deepStrictEqual(errors, [])
    return page
  }

  testRuntime('modules', async file => {
    const page = await open(`${file}.html`, `<script type="importmap">${JSON.stringify(importMap)}</script>
      <script type="module">import result from './${file}'; window.result = result</script>`)
    return page.evaluate('window.result')
  })

  it('a vendor and an app bundle in script tags', async () => {
    await pack('vendor.js', '', [], { require: { react: 'react', 'react-dom': 'react-dom' } })
    await pack('app.js', `var React = require('react')
      function Counter () {
        var state = React.useState(0)
        return React.createElement('button', { onClick: function () { state[1](state[0] + 1) } }, 'clicks: ' + state[0])
      }
      require('react-dom').createRoot(document.querySelector('main')).render(React.createElement(Counter))`, [], { external: ['react', 'react-dom'] })
    const page = await open('pair.html', '<main></main><script src="vendor.js"></script><script src="app.js"></script>')
    await page.getByText('clicks: 0').click()
    await page.getByText('clicks: 1').waitFor()
    assert.strictEqual(await page.evaluate("require('react').version"), require('react').version)
  })
})
