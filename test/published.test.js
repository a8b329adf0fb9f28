// Flattens the browserify bundles that real packages publish, and then uses each library.
const assert = require('assert/strict')
const fs = require('fs')
const path = require('path')
const { test } = require('node:test')
const zlib = require('zlib')
const { Page } = require('./support/realm')
const { nodeModules, packflat, scratchDir, write } = require('./support/tools')

const sample = 'flat '.repeat(500) + 'é'

async function useJSZip (JSZip) {
  const archive = await new JSZip().file('a/b.txt', sample).generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' })
  assert.ok(archive.length < sample.length)
  for (const reader of [JSZip, require('jszip')]) {
    assert.equal(await (await reader.loadAsync(archive)).file('a/b.txt').async('string'), sample)
  }
}

function useObjectHash (hash) {
  const value = { b: [1, 'two', null], a: new Map([[1, { c: true }]]) }
  for (const algorithm of ['sha1', 'md5']) {
    assert.equal(hash(value, { algorithm }), require('object-hash')(value, { algorithm }))
  }
}

function usePako (pako) {
  assert.equal(zlib.gunzipSync(pako.gzip(sample)).toString(), sample)
  assert.equal(pako.inflate(zlib.deflateSync(sample), { to: 'string' }), sample)
}

/** Its prelude asks `_dereq_` for async_hooks, which it lacks, so it must not get Node's through `require`. */
async function useBluebird (Bluebird) {
  const reason = await Bluebird.reject(new RangeError('no')).catch(TypeError, () => 'wrong').catch(RangeError, error => error.message)
  assert.equal(reason, 'no')
  assert.deepEqual(await Bluebird.all([1, Bluebird.resolve(2), Bluebird.join(3, 4, (a, b) => a + b)]), [1, 2, 7])
  assert.equal(await Bluebird.resolve(1).bind({ n: 2 }).then(function (n) { return this.n + n }), 3)
  Bluebird.config({ asyncHooks: true })
  assert.equal(Bluebird._getContext().async, null)
}

/** Holds a conversation with a made-up server, in a page whose network objects are fakes. */
async function useSockJS (_, code) {
  const page = new Page()
  page.script(`
    var location = { protocol: 'http:', host: 'a.test', hostname: 'a.test', port: '', href: 'http://a.test/', origin: 'http://a.test' }
    var wait = setTimeout
    setTimeout = function (callback, delay) { if (!(delay > 100)) return wait(callback) } // no time-outs
    function XMLHttpRequest () { this.withCredentials = false }
    XMLHttpRequest.prototype = {
      open: function () {},
      abort: function () {},
      send: function () {
        wait(() => Object.assign(this, { readyState: 4, status: 200, responseText: '{"websocket":true}' }).onreadystatechange())
      }
    }
    function WebSocket () { wait(() => this.onmessage({ data: 'o' })) }
    WebSocket.prototype = { close: function () {}, send: function (data) { wait(() => this.onmessage({ data: 'a' + data })) } }`)
  page.script(code)
  page.script(`
    var socket = new SockJS('http://a.test/echo')
    socket.onopen = function () { console.log(socket.transport); socket.send('hello') }
    socket.onmessage = function (event) { console.log(event.data); socket.close() }
    socket.onclose = function (event) { console.log(event.code) }`)
  assert.deepEqual(await page.settle(), ['websocket', 'hello', '1000'])
}

const dir = scratchDir()
for (const [file, global, use] of [
  ...['.js', '.min.js', '.core.js', '.core.min.js'].map(ending => [`bluebird/js/browser/bluebird${ending}`, 'P', useBluebird]),
  ['jszip/dist/jszip.js', 'JSZip', useJSZip],
  ['jszip/dist/jszip.min.js', 'JSZip', useJSZip],
  ['object-hash/dist/object_hash.js', 'objectHash', useObjectHash], // published only minified
  ['pako/dist/pako.js', 'pako', usePako],
  ['pako/dist/pako.min.js', 'pako', usePako],
  ['sockjs-client/dist/sockjs.js', 'SockJS', useSockJS],
  ['sockjs-client/dist/sockjs.min.js', 'SockJS', useSockJS]
]) {
  test(file, async () => {
    const published = path.join(nodeModules, file)
    await use(require(published), fs.readFileSync(published, 'utf8'))

    const flat = await packflat([published])
    assert.doesNotMatch(flat, /\[0\]\.call\(\w+\.exports/, 'the prelude is gone')
    await use(require(write(path.join(dir, file), flat)), flat)
    const page = new Page()
    page.script(flat)
    assert.deepEqual(page.errors, [])
    assert.ok(page.global[global], 'it still sets its global')
  })
}
