// The size and start-up time of each bundler's output, after the same run of terser.
const crypto = require('crypto')
const fs = require('fs')
const path = require('path')
const zlib = require('zlib')
const { Page } = require('../test/support/realm')
const { nodeModules, output, packflat, scratchDir, write } = require('../test/support/tools')
const { browserifyApp, writeTree } = require('./inputs')
const { packers } = require('./peers')
const { geomean, printTable, whole } = require('./present')

const scratch = scratchDir()
const versions = ['./package-lock.json', '../test/package-lock.json', './peers.js', './inputs.js'].map(file => fs.readFileSync(require.resolve(file))).join()

/**
 * Keeps a slow result between runs. The key holds all that the result depends on, so it is never stale.
 * @param {string} key
 * @param {() => Promise<string>} compute
 */
async function cached (key, compute) {
  const file = path.join(__dirname, 'node_modules/.cache/packflat', crypto.hash('sha256', versions + key))
  if (!fs.existsSync(file)) fs.renameSync(write(`${file}.new`, await compute()), file)
  return fs.readFileSync(file, 'utf8')
}

/** @param {string} code */
async function logOf (code) {
  const page = new Page()
  page.script(code)
  return (await page.settle()).join('\n')
}

/**
 * Each bundler's minified output for an app, or null where it failed or logs something else than browserify's.
 * @param {string} app
 * @returns {Promise<Record<string, string | null>>}
 */
async function minifiedOutputs (app) {
  const { rows, bundle } = await browserifyApp(app)
  const want = await logOf(bundle)
  const minify = code => cached(code, async () => (await require(path.join(nodeModules, 'terser')).minify(code)).code)
  const judge = async code => code && await logOf(code) === want ? minify(code) : null

  const outputs = { packflat: await judge(await packflat([], { input: JSON.stringify(rows) })) }
  if (!outputs.packflat) throw new Error(`packflat's bundle of ${app} does not behave as browserify's`)
  let tree
  const entry = () => (tree ??= writeTree(rows, path.join(scratch, app)))
  for (const [name, pack] of Object.entries(packers)) {
    outputs[name] = await judge(await cached(name + bundle, () => pack({ rows, entry }).catch(error => {
      console.error(`${name} failed on ${app}: ${error.message.split('\n')[0]}`)
      return ''
    })))
  }
  return outputs
}

const outputsByApp = new Map()

/**
 * Prints one measure of every output, and returns a chart's panel: each bundler against browser-pack.
 * @param {string} title
 * @param {string[]} apps
 * @param {(code: string) => number | Promise<number>} measure
 * @param {(value: number) => string} show
 */
async function compare (title, apps, measure, show) {
  const names = ['packflat', ...Object.keys(packers)]
  const table = []
  for (const app of apps) {
    if (!outputsByApp.has(app)) outputsByApp.set(app, await minifiedOutputs(app))
    const row = {}
    for (const [name, code] of Object.entries(outputsByApp.get(app))) row[name] = code && await measure(code)
    table.push(row)
  }
  const ratios = table.map(({ packflat, ...peers }) => packflat / Math.min(...Object.values(peers).filter(Boolean)))
  printTable(title, ['app', ...names, 'to the best correct peer'], [
    ...table.map((row, i) => [apps[i], ...names.map(name => row[name] ? show(row[name]) : 'wrong'), ratios[i].toFixed(2)]),
    ['geometric mean', ...names.map(() => ''), geomean(ratios).toFixed(2)]
  ])

  const correct = names.filter(name => table.every(row => row[name]))
  const bars = correct.map(label => ({ label, value: geomean(table.map(row => row[label] / row['browser-pack'])) }))
  return { title: `${title}: mean share of browser-pack's, where all ${apps.length} apps work`, bars: bars.map(bar => ({ ...bar, text: `${whole(bar.value * 100)}%` })) }
}

/** @param {{ apps: string[] }} options */
async function size ({ apps }) {
  return [
    await compare('Bytes after terser', apps, code => Buffer.byteLength(code), whole),
    await compare('Bytes after terser and gzip', apps, code => zlib.gzipSync(code).length, whole)
  ]
}

// A new process each time, since V8 would otherwise reuse what it compiled.
const TIME_STARTUP = `
  const page = new (require(${JSON.stringify(require.resolve('../test/support/realm'))}).Page)({ format: () => '' })
  const code = fs.readFileSync(process.argv[1], 'utf8')
  const start = performance.now()
  vm.runInContext(code, page.global)
  console.log(performance.now() - start)
  process.exit()`

/** @param {{ apps: string[], runs: number }} options */
async function startup ({ apps, runs }) {
  async function bestTime (code) {
    const file = write(path.join(scratch, 'startup.js'), code)
    let best = Infinity
    for (let run = 0; run < runs; run++) best = Math.min(best, Number(await output(process.execPath, ['-e', TIME_STARTUP, file])))
    return best
  }
  return [await compare('Milliseconds to compile and run', apps, bestTime, ms => ms.toFixed(1))]
}

module.exports = { size, startup }
