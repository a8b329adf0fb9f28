// Small projects on disk, bundled by the real browserify with and without the plugin.
const assert = require('assert/strict')
const fs = require('fs')
const path = require('path')
const { buffer } = require('stream/consumers')
const { promisify } = require('util')
const browserify = require('browserify')
const packflat = require('../..')
const { Page } = require('../support/realm')
const { nodeModules, root, scratchDir, write } = require('../support/tools')

const scratch = scratchDir()

/** Writes files to a new folder, from which packflat and the tests' packages can be required. */
function project (files) {
  const dir = fs.mkdtempSync(path.join(scratch, 'project-'))
  for (const [name, text] of Object.entries(files)) write(path.join(dir, name), text)
  return dir
}
fs.mkdirSync(path.join(scratch, 'node_modules'))
fs.symlinkSync(root, path.join(scratch, 'node_modules', 'packflat'), 'junction')

const bundler = (dir, options) => browserify({ basedir: dir, entries: ['app.js'], paths: [nodeModules], ...options })

const bundle = async b => String(await promisify(b.bundle).call(b))

/** Resolves to the text that a stream gives for some chunks. */
async function through (stream, chunks) {
  for (const chunk of chunks) stream.write(chunk)
  return String(await buffer(stream.end()))
}

/** Resolves to what scripts log when they run on one page. */
function logsOf (...scripts) {
  const page = new Page()
  for (const script of scripts) page.script(script)
  return page.settle()
}

const assertFlat = code => assert.doesNotMatch(code, /function\(require,module,exports\)\{\n/)

/** Bundles with and without the plugin, and checks that both log `expected`. Resolves to the flat bundle. */
async function compare (make, expected, { options, before = '', after = '' } = {}) {
  const [plain, flat] = await Promise.all([bundle(make()), bundle(make().plugin(packflat, options))])
  assert.deepEqual(await logsOf(before, plain, after), expected, 'browserify')
  assert.deepEqual(await logsOf(before, flat, after), expected, 'packflat')
  assert.notEqual(flat, plain)
  return flat
}

const inlineMap = code => JSON.parse(Buffer.from(code.slice(code.lastIndexOf(';base64,') + 8), 'base64'))

const pair = { 'app.js': 'console.log(require("./lib").value)\n', 'lib.js': 'exports.value = 42\n' }

module.exports = { project, bundler, bundle, through, logsOf, assertFlat, compare, inlineMap, pair }
