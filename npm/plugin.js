// Puts a Packer in browser-pack's place in a browserify pipeline, and again after each reset.
const path = require('path')
const { Transform } = require('stream')
const { discover } = require('./discovery')
const { isPath } = require('./discovery/names')
const { isForNode, mapFileOf, normalize, pairs } = require('./options')
const { checkOutputs } = require('./outputs')
const { Packer } = require('./packer')
const { whenCustom } = require('./prelude')

/** @typedef {import('./types').Options} Options */
/** @typedef {import('./types').Row} Row */
/** @typedef {import('./discovery/types').Browserify} Browserify */
/** @typedef {import('./discovery').Discovery} Discovery */

const platforms = ['browserify', 'browser', 'node']

/** The packer that replaced each browser-pack stream, for when the plugin is applied twice. */
const replacements = new WeakMap()

/** @param {string} text */
const warn = text => console.warn(`packflat: warning: ${text}`)

class PluginPacker extends Packer {
  /**
   * @param {Browserify} b
   * @param {Options} own the plugin's options, which win over browserify's
   * @param {Discovery} discovery
   */
  constructor (b, own, discovery) {
    super({ ...own, raw: true })
    this.b = b
    this.discovery = discovery
    this.browserPack = b._bpack
    /**
     * The dependencies of each row on its way here, by id.
     * @type {Map<string, Row['deps']>}
     */
    this.labelled = new Map()
    /**
     * The files that browserify and its transforms have read.
     * @type {Set<string>}
     */
    this.inputs = new Set()
  }

  async pack () {
    const { b, browserPack, options: own } = this
    const { debug, standalone, basedir, externalRequireName, sourceRoot, sourceMapPrefix } = b._options
    this.options = { ...normalize({ debug, standalone, basedir, externalRequireName, sourceRoot, sourceMapPrefix }).options, ...own }
    this.options.node = isForNode(b, own)
    this.standaloneModule ??= b._options.standaloneModule ?? browserPack.standaloneModule
    this.hasExports ??= Boolean(browserPack.hasExports)
    // `other.external(b)` listens for labels, and may then require any module of this bundle by its id.
    if (this.hasExports && (b._options.exposeAll || b.listenerCount('label') > 0)) this.options.exposeAll ??= true
    this.markExposed()
    if (own.sourceType === 'module' && this.discovery.hasESModules) { // their imports are linked, and not lifted
      this.options.sourceType = undefined
      if (!this.options.standalone) this.options.format ??= 'esm'
    }
    // browserify's basedir says where its entries are, and not how a map in another folder should name them.
    const mapFile = mapFileOf(own)
    if (mapFile && !own.basedir && !this.options.sourceRoot) this.options.sourcesFrom ??= path.dirname(mapFile)
    for (const { file } of this.rows) if (file && path.isAbsolute(file)) this.inputs.add(file)
    checkOutputs(this.options, b.argv, this.inputs)
    if (!b._options.prelude && !(browserPack instanceof Packer)) {
      whenCustom(b, browserPack, () => warn('the packer or prelude of another plugin is ignored, since packflat takes its place; use only one of the two'))
    }
    return super.pack()
  }

  waitingProcess () { return this.discovery.build?.child.handOver() }

  markExposed () {
    // Rows that never arrived have gone to other bundles, as with factor-bundle, and need their dependencies.
    for (const row of this.rows) this.labelled.delete(String(row.id))
    const needed = new Set([...this.labelled.values()].flatMap(deps => Object.values(deps ?? {}).map(String)))
    this.exposuresKnown = this.labelled.size > 0
    for (const row of this.rows) {
      if (needed.has(String(row.id))) row.expose = true
      if (typeof row.id !== 'string' || !Object.hasOwn(this.b._expose, row.id)) continue
      row.expose = true // a stream given to `b.require` is listed there and nowhere else
      if (row.file && !path.isAbsolute(row.file)) { // `-r react` leaves "react" as the file
        row.file = this.b._expose[row.id]
        row.sourceFile = undefined
      }
    }
  }
}

/**
 * @param {Browserify} b
 * @param {Options} options
 * @param {Discovery} discovery
 */
function install (b, options, discovery) {
  const stage = b.pipeline.get('pack')
  const index = stage.indexOf(replacements.get(b._bpack) ?? b._bpack)
  if (index < 0) throw new Error('packflat: another plugin has replaced browser-pack; use only one packer')
  const packer = new PluginPacker(b, options, discovery)
  replacements.set(b._bpack, packer)
  stage.splice(index, 1, packer)
  b.pipeline.on('file', file => packer.inputs.add(file))
  b.pipeline.on('transform', transform => transform.on('file', (/** @type {string} */ file) => packer.inputs.add(file)))
  b.pipeline.on('package', manifest => manifest.__dirname && packer.inputs.add(path.join(manifest.__dirname, 'package.json')))
  b.pipeline.get('emit-deps').push(new Transform({
    objectMode: true,
    transform (row, _encoding, done) {
      packer.labelled.set(String(row.id), row.deps)
      done(null, row)
    }
  }))
}

/**
 * @param {import('./types').Browserify | string} instance
 * @param {Options} [userOptions]
 */
module.exports = function plugin (instance, userOptions) {
  if (typeof instance !== 'object' || !instance?.pipeline) {
    const error = new Error('packflat must be used as a plugin, not a transform: write "browserify -p packflat" or b.plugin(\'packflat\')')
    // browserify passes a transform its _flags. It reports a stream's error, but an exception would crash it.
    if (!userOptions || !('_flags' in userOptions)) throw error
    return new Transform({ transform: (_chunk, _encoding, done) => done(), flush: done => done(error) })
  }
  const b = /** @type {Browserify} */ (/** @type {unknown} */ (instance))
  const { options, unknown } = normalize(userOptions)
  for (const name of unknown) warn(`there is no option ${JSON.stringify(name)}`)
  if (b._options.prelude) warn('the option prelude is ignored, since a flat bundle has none')
  if (options.platform && !platforms.includes(options.platform)) {
    throw new TypeError(`packflat: unknown platform ${JSON.stringify(options.platform)}: use browser, node or browserify`)
  }
  if (options.discover === false && (options.platform || options.conditions)) warn('the options platform and conditions are ignored, since discover is off')
  for (const pair of pairs(options.global)) b.external(pair.split('=')[0])
  const imported = options.format === 'esm' ? pairs(options.importAs).map(pair => pair.split('=')[0]) : []
  for (const name of imported) if (!isPath(name)) b.external(name)
  const discovery = discover(b, options)
  install(b, options, discovery)
  b.on('reset', () => install(b, options, discovery))
  b.on('bundle', () => {
    const isInPlace = b.pipeline.get('pack').indexOf(replacements.get(b._bpack)) >= 0
    if (!isInPlace) warn('a later plugin has put its own packer in place of packflat; use only one of the two')
  })
}
