// Discovery makes browserify find the dependencies of ES modules and of current syntax. browserify still walks the
// graph, runs the transforms and keeps the caches, but asks the binary what it cannot work out itself:
//
//   scanner.js    what a text requires and imports; globals.js injects its globals
//   resolver.js   where a request leads; locate.js says who is asked first
//   graph.js      what needs the whole graph
//   cache.js      when browserify's caches no longer hold
//   tables.js     how the rows tell the packer
//
// A request is a require call, an import or an import(). A key is its name in a row's `deps`, and a resolution is
// what is known of it besides a file. Until graph.js a row holds only a source and `deps`, since caches keep no more.
const { Transform } = require('stream')
const { Packer } = require('../packer')
const { classOf } = require('../prelude')
const { Build } = require('./build')
const { CacheKeeper } = require('./cache')
const { installResolver } = require('./resolver')
const { finishGraph } = require('./graph')
const { completeTables } = require('./tables')

/** @typedef {import('./types').Browserify} Browserify */
/** @typedef {import('./types').Module} Module */
/** @typedef {import('./types').PipelineRow} PipelineRow */
/** @typedef {import('../types').Options} Options */

/** Discovery for one browserify instance, over all of its builds. */
class Discovery {
  /** @param {Browserify} b */
  constructor (b) {
    this.b = b
    /** @type {Options} */
    this.options = {}
    /** @type {import('./scanner').Scanner['known']} */
    this.known = new Map()
    /** @type {Build | undefined} */
    this.build = undefined
    /**
     * The pipelines of factor-bundle's pages.
     * @type {import('./types').Pipeline[]}
     */
    this.pages = []
    this.hasESModules = false
    // By then every other plugin has made its changes, and no file has been read.
    b.on('bundle', () => this.options.discover !== false && this.start())
    b.on('factor.pipeline', (_file, pipeline) => this.pages.push(pipeline))
  }

  /** @param {Options} options */
  configure (options) {
    this.options = options
    this.known.clear()
    if (options.platform === 'node' && options.discover !== false) actAsNode(this.b)
  }

  start () {
    const { b, b: { pipeline } } = this
    if (this.build?.mdeps === b._mdeps || !hasHooks(b)) return
    const keeper = new CacheKeeper(b)
    if (!keeper.checkFiles()) this.known.clear() // a package.json says which files are ES modules, and which are side-effect-free
    const build = this.build = new Build(b, this.options, this.known, keeper)
    this.pages = []
    build.child.start()
    pipeline.on('error', () => build.child.endWhenIdle()).on('end', () => build.child.end())
    build.scanner.install()
    installResolver(build)
    if (b._options.exposeAll) dropLeftOut(build)

    /** @type {Map<PipelineRow, Module>} */
    const modules = new Map()
    pipeline.get('syntax').unshift(allRows(async rows => {
      for (const module of await finishGraph(build, rows)) modules.set(module.row, module)
      this.hasESModules = [...modules.values()].some(module => module.description?.isES)
      if ([...modules.values()].some(needsPackflat)) this.packPages()
      return [...modules.keys()]
    }))
    // finishGraph has checked the syntax of every row, so browserify's check finds each in its cache.
    b._syntaxCache = new Proxy({}, { get: () => true })
    pipeline.get('dedupe').unshift(undoDedupe(modules))
    pipeline.get('debug').unshift(eachRow(row => {
      const module = modules.get(row)
      if (module) completeTables(build, module)
    }))
  }

  /** Takes the place of browser-pack, which cannot pack ES modules, in factor-bundle's pages. */
  packPages () {
    const { define, shake, ignoreAnnotations, minify, keepNames, target, debug = this.b._options.debug } = this.options
    const { basedir, externalRequireName } = this.b._options
    for (const page of this.pages) {
      const packer = page.get('pack').get(0)
      if (packer instanceof Packer || !Object.hasOwn(packer, 'hasExports')) continue
      page.get('pack').splice(0, 1, new Packer({ raw: true, define, shake, ignoreAnnotations, minify, keepNames, target, debug, basedir, externalRequireName }))
    }
  }
}

/**
 * An old browserify lacks these, and finds its modules alone.
 * @param {Browserify} b
 */
const hasHooks = b => '_bresolve' in b && '_syntaxCache' in b && 'persistentCache' in b._mdeps && 'detective' in b._mdeps

/** @param {Module} module */
const needsPackflat = ({ row, description }) => row.type === 'module' || Boolean(description?.isES)

/**
 * Does what browserify does for its option `node`, which it has read before any plugin runs.
 * @param {Browserify} b
 */
function actAsNode (b) {
  const Browserify = classOf(b)
  b._options.insertGlobalVars ??= new Browserify({ bare: true })._options.insertGlobalVars
  Object.assign(b._options, { bare: true, builtins: false, commondir: false, browserField: false })
  b._exclude.push(...Object.keys(b._mdeps.options.modules))
}

/**
 * Removes the keys that lead out of the bundle, on which browserify's stage for exposeAll throws.
 * @param {Build} build
 */
function dropLeftOut ({ mdeps }) {
  const { push } = mdeps
  mdeps.push = row => {
    for (const [key, id] of Object.entries(row?.deps ?? {})) if (!id) delete row?.deps[key]
    return push.call(mdeps, row)
  }
}

/**
 * browserify replaces a repeated source by a call of the first one's wrapper, which an ES module does not have.
 * @param {Map<PipelineRow, Module>} modules
 */
function undoDedupe (modules) {
  /** The sources of the rows so far that are no plain CommonJS. The first with a source comes before its repeats. */
  const unshared = new Set()
  return eachRow(row => {
    const module = modules.get(row)
    if (module && (needsPackflat(module) || module.description?.requests.some(request => request.kind === 'import()'))) unshared.add(row.source)
    if (row.dedupe && unshared.has(row.source)) row.dedupe = row.dedupeIndex = undefined
  })
}

/** @param {(row: PipelineRow) => void} change */
function eachRow (change) {
  return new Transform({
    objectMode: true,
    transform (row, _encoding, done) {
      change(row)
      done(null, row)
    }
  })
}

/** @param {(rows: PipelineRow[]) => Promise<PipelineRow[]>} change */
function allRows (change) {
  /** @type {PipelineRow[]} */
  const rows = []
  return new Transform({
    objectMode: true,
    transform (row, _encoding, done) {
      rows.push(row)
      done()
    },
    flush (done) {
      // The next tick keeps what a later stage throws from becoming a rejection.
      change(rows).then(changed => process.nextTick(() => {
        for (const row of changed) this.push(row)
        done()
      }), error => process.nextTick(done, error))
    }
  })
}

/** @type {WeakMap<Browserify, Discovery>} */
const discoveries = new WeakMap()

/**
 * Returns an instance's Discovery. If the plugin is applied twice, the later options count.
 * @param {Browserify} b
 * @param {Options} options
 */
function discover (b, options) {
  const discovery = discoveries.get(b) ?? new Discovery(b)
  discoveries.set(b, discovery)
  discovery.configure(options)
  return discovery
}

module.exports = { Discovery, discover }
