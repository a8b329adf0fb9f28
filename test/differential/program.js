// Generates a whole program: { before, bundles, after }. The first and last are scripts of the page,
// and each bundle is { rows, flat }, where `flat` says whether packflat gets to pack it.
const { runOnPage } = require('./compare')
const { packReference } = require('./modes')
const { planGraph } = require('./plan')
const { Random } = require('./random')
const { writeRows } = require('./rows')
const { Writer } = require('./writer')

const MAX_REPAIRS = 25

const HOST_REQUIRE = `var hostModules = {}
function hostRequire (name) {
  console.log('host is asked for', name)
  pageValue = name
  if (name === 'host') return hostModules[name] || (hostModules[name] = { v: 'host' })
  throw Object.assign(new Error('no such module'), { code: 'MODULE_NOT_FOUND' })
}`

/** A script in which the page uses and changes the exports of `module`, which `ref` gives. */
function probe (graph, module, ref) {
  const writer = new Writer(graph, { dependencies: [] })
  const values = Writer.exportsOf(module, ref)
  const reads = () => values.map(value => `console.log(${writer.read(value)})`)
  const writes = values.filter(value => value.type === 'prim' && value.ref !== ref).map(value => `${value.ref} = 'from the page'`)
  return [`console.log(${ref})`, ...reads(), ...writes, ...reads()].map(line => `try { ${line} } catch (e) { caught(e) }`)
}

/** Where an error's stack last stood in the top-level code of a module: [row, line] pairs, outermost first. */
function placesOf (error, rows, code) {
  const lines = [...String(error?.stack).matchAll(/bundle\.js:(\d+):/g)].map(match => match[1] - 1)
  const first = lines.findIndex(line => line > 0) // Line 0 holds browser-pack's own code.
  const end = lines.indexOf(0, first)
  let offset = 0
  const starts = rows.map(row => {
    offset = code.indexOf('function(require,module,exports){\n', offset) + 1
    return [row, code.slice(0, offset).split('\n').length]
  })
  return lines.slice(first, end < 0 ? undefined : end).reverse().map(line => {
    const [row, start] = starts.findLast(([, start]) => start <= line) ?? []
    return [row, line - start]
  })
}

/** Deletes the statements that throw, one at a time, so that the program runs to its end. */
async function repair ({ rows, dropLine }, before) {
  for (let round = 0; round < MAX_REPAIRS; round++) {
    const code = await packReference(rows, {})
    const { errors } = await runOnPage({ before, after: '' }, [{ code }], {})
    if (!errors.some(error => placesOf(error, rows, code).some(place => dropLine(...place)))) return
  }
}

async function generateBundle (random, settings, { entries, publicNames, before }) {
  const graph = planGraph(random, settings)
  const { modules } = graph
  const exposed = new Map(random.shuffled(modules).slice(0, publicNames.length).map((module, i) => [module, publicNames[i]]))
  const written = await writeRows(graph, exposed)
  const entryRows = random.shuffled([modules[0], ...random.shuffled(modules.slice(1))].slice(0, entries)).map(written.rowOf)
  entryRows.forEach((row, order) => Object.assign(row, { entry: true, order }))
  const rows = random.shuffled(written.rows)
  if (!random.chance(graph.hazard && 0.12)) await repair({ ...written, rows }, before)
  return { graph, rows, exposed, probes: [...exposed].flatMap(([module, name]) => probe(graph, module, `(require('${name}'))`)) }
}

/** Generates the program that the seed stands for in a mode. `profile` overrides the seed's choice. */
async function generate (seed, mode, profile) {
  const random = new Random(seed)
  const settings = { ...mode.settings, profile, externals: [] }
  const before = mode.load && !settings.strictOutput ? [HOST_REQUIRE] : []
  const after = []
  const bundles = []

  if (!settings.strictOutput && random.chance(0.15)) {
    settings.externals.push('host')
    if (!mode.load) before.push(HOST_REQUIRE)
    before.push('var require = hostRequire')
  }
  if (!mode.standalone && random.chance(0.08)) {
    const vendor = await generateBundle(random, { ...settings, prefix: 'v' }, { entries: random.int(0, 1), publicNames: ['vendor'], before: before.join('\n') })
    bundles.push({ rows: vendor.rows, flat: random.chance(0.7) })
    after.push(...vendor.probes)
    settings.externals = [...settings.externals, 'vendor']
  }

  const publicNames = !mode.standalone && random.chance(0.12) ? ['shared', 'other'].slice(0, random.int(1, 2)) : []
  const entries = !mode.standalone && random.chance(0.12) ? 2 : 1
  const stand = settings.externals.includes('vendor') ? ['var require = function (name) { if (name === "optional") throw new Error(); return { v: 1 } }'] : []
  const app = await generateBundle(random, settings, { entries, publicNames, before: [...before, ...stand].join('\n') })
  bundles.splice(random.chance(0.8) ? bundles.length : 0, 0, { rows: app.rows, flat: bundles[0]?.flat === false || !bundles.length || random.chance(0.8) })
  after.push(...app.probes)
  if (mode.standalone) after.push(...probe(app.graph, app.graph.modules[0], 'Lib'))
  after.push('pageCallbacks.forEach(function (callback) { console.log(callback()) })', 'console.log(pageValue, pageObject, window.lateGlobal, window.undeclared)')
  return { seed, profile: app.graph.profile, before: before.join('\n'), bundles, after: after.join('\n') }
}

module.exports = { generate }
