// Turns a planned graph into the rows that browserify would hand to its packer.
const fs = require('fs')
const { createRequire } = require('module')
const path = require('path')
const { parses } = require('../support/syntax')
const { writeCommonJS } = require('./commonjs')
const { chooseCompiler } = require('./compilers')
const { writeESModule } = require('./esmodule')
const { mutate } = require('./mutate')

const PROCESS = "var process = module.exports = {};\nprocess.browser = true;\nprocess.env = { NODE_ENV: 'production' };"

/** The text of a module as `head`, `body` and `tail` lines. */
async function writeModule (graph, module, compiler) {
  const { random } = graph
  module.quiet = module.index > 0 && random.chance(0.6)
  if (module.esm) {
    const source = writeESModule(graph, module, compiler.typescript)
    // Compilers refuse some programs that only fail when run, such as a write to a constant.
    const compiled = await Promise.resolve(source).then(compiler.compile).catch(() => '')
    if (compiled && parses(compiled)) return { head: [random.chance(graph.hazard && 0.25) ? mutate(random, compiled) : compiled], body: [], tail: [] }
    module.esm = false
  }
  return writeCommonJS(graph, module)
}

const sourceOf = ({ head, body, tail }) => [...head, ...body, ...tail].join('\n')
const specifiersIn = source => [...source.matchAll(/require\(['"]([^'"]+)['"]\)/g)].map(match => match[1])

class Rows {
  list = []
  #graph
  #ids = new Map()
  #idOf

  constructor (graph) {
    const { random } = graph
    const numbers = random.shuffled(Array.from({ length: 99 }, (_, i) => i + 1))
    this.#graph = graph
    this.#idOf = random.chance(0.2) ? name => `/${graph.prefix}/${name}.js` : () => numbers.pop()
  }

  id (name) {
    if (!this.#ids.has(name)) this.#ids.set(name, this.#idOf(name))
    return this.#ids.get(name)
  }

  /** An exposed module's id is its public name. */
  expose (name, as) {
    this.#ids.set(name, as)
  }

  /** Adds a module of a real package of helpers, and what it requires. Returns its id. */
  #addLibrary (file) {
    const name = file.split(path.sep).join('/').replace(/^.*node_modules\/|\.js$/g, '')
    if (this.#ids.has(name)) return this.id(name)
    const { random, hazard } = this.#graph
    const source = fs.readFileSync(file, 'utf8')
    const row = { id: this.id(name), file: `${name}.js`, source: random.chance(hazard && 0.1) ? mutate(random, source) : source, deps: {} }
    this.list.push(row)
    for (const specifier of specifiersIn(source)) row.deps[specifier] = this.#addLibrary(createRequire(file).resolve(specifier))
    return row.id
  }

  #resolve (specifier) {
    if (/^(tslib|@babel\/runtime)/.test(specifier)) return this.#addLibrary(require.resolve(specifier))
    // browserify writes false for an external module, which an ES module would import.
    if (specifier === 'optional') return this.#graph.random.pick([undefined, this.#graph.strictOutput ? undefined : false])
    if (specifier !== '_process') return specifier
    if (!this.#ids.has(specifier)) this.list.push({ id: this.id(specifier), file: 'process.js', source: PROCESS, deps: {} })
    return this.id(specifier)
  }

  add (module, text) {
    const source = sourceOf(text)
    const deps = Object.fromEntries(module.dependencies.map(({ name }) => [`./${name}`, this.id(name)]))
    for (const specifier of specifiersIn(source)) {
      if (!specifier.startsWith('.')) deps[specifier] ??= this.#resolve(specifier)
    }
    const row = { id: this.id(module.name), file: `${module.name}.js`, source, deps }
    this.list.push(row)
    return row
  }
}

/** Gives a copy its original's text, marked or not, or the same with other tags. It may get other dependencies. */
function addCopy (graph, rows, module, original) {
  const { random } = graph
  const row = { ...original, id: rows.id(module.name), file: `${module.name}.js`, deps: { ...original.deps } }
  for (const other of graph.modules) {
    if (other.copyOf && other !== module && row.deps[`./${other.copyOf.name}`]) row.deps[`./${other.copyOf.name}`] = rows.id(other.name)
  }
  rows.list.push(row)
  const way = random.weighted({ stub: 2, same: 2, similar: 1 })
  return () => {
    row.source = way === 'similar' ? original.source.replace(/(['"])t(?=\d)/g, '$1u') : original.source
    if (way !== 'stub') return
    row.source = `arguments[4][${JSON.stringify(original.id)}][0].apply(exports,arguments)`
    Object.assign(row, { dedupe: original.id, nomap: true })
    if (typeof original.id === 'number') row.dedupeIndex = row.deps.dup = original.id
  }
}

/**
 * Writes the graph's modules. `exposed` maps modules to public names. Returns the `rows`, and
 * `dropLine(row, line)`, which deletes a statement of a row and says whether there was one to delete.
 */
async function writeRows (graph, exposed) {
  const rows = new Rows(graph)
  const written = new Map()
  const copyUpdates = []
  let compiler
  for (const [module, as] of exposed) rows.expose(module.name, as)
  for (const module of graph.modules.toReversed()) {
    if (module.copyOf) {
      copyUpdates.push(addCopy(graph, rows, module, rows.list.find(row => row.id === rows.id(module.copyOf.name))))
      continue
    }
    if (module.esm && (!compiler || graph.random.chance(0.2))) compiler = chooseCompiler(graph.random)
    const text = await writeModule(graph, module, compiler)
    written.set(rows.add(module, text), text)
  }
  const updateCopies = () => copyUpdates.forEach(update => update())
  updateCopies()

  function dropLine (row, line) {
    const text = written.get(row)
    const at = line - text?.head.length
    if (!(at >= 0 && at < text.body.length)) return false
    text.body.splice(at, 1)
    row.source = sourceOf(text)
    updateCopies()
    return true
  }
  const rowOf = module => rows.list.find(row => row.id === rows.id(module.name))
  for (const [module, expose] of exposed) rowOf(module).expose = expose
  return { rows: rows.list, rowOf, dropLine }
}

module.exports = { writeRows }
