// The state that the hooks of one bundle() call share.
const path = require('path')
const { homeOf } = require('../prelude')
const { isForNode, pairs } = require('../options')
const { Child } = require('./child')
const { isCore, isPath } = require('./names')
const { Scanner } = require('./scanner')

/** @typedef {import('./types').Platform} Platform */
/** @typedef {import('../types').Options} Options */

class Build {
  /**
   * @param {import('./types').Browserify} b
   * @param {Options} options the plugin's
   * @param {Scanner['known']} known
   * @param {import('./cache').CacheKeeper} keeper
   */
  constructor (b, options, known, keeper) {
    this.b = b
    this.mdeps = b._mdeps
    this.options = options
    this.keeper = keeper
    this.hasMap = Boolean((options.debug ?? b._options.debug) || options.sourcemap)
    /** The externals that the option importAs names. */
    this.renamed = pairs(options.importAs).map(pair => pair.split('=')[0])
    this.child = new Child(this.settings(), error => this.mdeps.emit('error', error), file => keeper.dependOn(file))
    this.scanner = new Scanner(this, known)
    /**
     * The entries and the modules named by -r. They are read before the entries have chosen the platform.
     * @type {Set<string>}
     */
    this.roots = new Set()
    /** @type {Set<string>} */
    this.entries = new Set()
    /** @type {Platform} */
    this.rootPlatform = options.platform ?? 'browserify'
    /** @type {Promise<Platform> | undefined} */
    this.chosenPlatform = undefined
    /**
     * The files that were first reached through an import() in CommonJS. An error in one waits for graph.js.
     * @type {Set<string>}
     */
    this.dynamicFiles = new Set()
    /**
     * The file for each path that may hold symlinks.
     * @type {Map<string, string>}
     */
    this.realPaths = new Map()
    /** @type {Map<string, Map<string, import('./types').Resolution>>} */
    this.resolutions = new Map()
  }

  /** Returns what internal/driver/discover calls Settings. */
  settings () {
    const { b, mdeps, options } = this
    const { browserField, insertGlobals, insertGlobalVars } = b._options
    const home = homeOf(b)
    return {
      resolve: {
        extensions: b._extensions.filter(extension => extension !== '.js' && extension !== '.json'),
        paths: mdeps.paths,
        roots: [...home ? [path.dirname(home)] : [], path.resolve(mdeps.basedir)],
        conditions: pairs(options.conditions).flatMap(list => list.split(',')),
        browserField: typeof browserField === 'string' ? browserField : undefined,
        noBrowserField: browserField === false
      },
      analysis: { sourceMap: this.hasMap, esm: options.format === 'esm', node: isForNode(b, options), ignoreAnnotations: options.ignoreAnnotations },
      define: pairs(options.define),
      customGlobals: Object.keys(insertGlobalVars ?? {}),
      insertGlobals: Boolean(insertGlobals)
    }
  }

  /** module-deps has read all the entries by the time that it follows a request. */
  platform () {
    this.chosenPlatform ??= this.choosePlatform().then(platform => {
      this.keeper.usePlatform(platform)
      return platform
    })
    return this.chosenPlatform
  }

  /**
   * Resolves to the platform by which a file is read.
   * @param {string} file
   */
  async platformOf (file) { return this.roots.has(file) ? this.rootPlatform : this.platform() }

  /** @returns {Promise<Platform>} */
  async choosePlatform () {
    if (this.options.platform) return this.options.platform
    const entries = await Promise.all([...this.entries].map(file => this.scanner.describeRead(file)))
    if (!entries.some(entry => entry?.hasModuleSyntax)) return 'browserify'
    return this.b._options.bare && this.b._options.browserField === false ? 'node' : 'browser'
  }

  /**
   * Returns a file's resolutions, by the keys of its row's `deps`.
   * @param {string} file
   */
  resolutionsOf (file) {
    const resolutions = this.resolutions.get(file) ?? new Map()
    this.resolutions.set(file, resolutions)
    return /** @type {Map<string, import('./types').Resolution>} */ (resolutions)
  }

  /**
   * Reports whether --no-builtins or --no-bundle-external covers a specifier.
   * @param {string} specifier
   */
  isLeftToHost (specifier) {
    const { builtins, bundleExternal } = this.b._options
    return (builtins === false && isCore(specifier)) || (bundleExternal === false && !isPath(specifier))
  }

  /** Reports whether the user has a transform for every file. */
  hasGlobalTransforms () { return this.scanner.globals.otherTransforms > 0 }

  /**
   * Returns what messages call a file.
   * @param {string} file
   */
  nameOf (file) { return path.relative(this.options.basedir ?? this.mdeps.basedir, file).replaceAll(path.sep, '/') }

  /** @param {Error} error */
  fail (error) { process.nextTick(() => this.mdeps.emit('error', error)) }
}

module.exports = { Build }
