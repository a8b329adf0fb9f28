// browserify's option `cache` holds each file's source with its globals, and where its requests have led. watchify
// drops a file's entry when that file changes, but the entry depends on more: on the platform, on package.json files,
// and on a package's `main` if its text has decided against it. And watchify notices nothing when the project's folder
// is replaced. When any of that changes, the caches are emptied.
const fs = require('fs')
const path = require('path')

/** @typedef {import('./types').Platform} Platform */
/** @typedef {{ platform?: Platform, stamps: Map<string, string>, moduleStamps: Map<string, string> }} CacheInputs */

/**
 * What the entries of each cache were made from. An instance without a cache stands for its own.
 * @type {WeakMap<object, CacheInputs>}
 */
const inputsOf = new WeakMap()

/**
 * Returns a text that changes with a file's content.
 * @param {string} file
 */
function stampOf (file) {
  try {
    const stats = fs.statSync(file, { bigint: true })
    return `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`
  } catch {
    return 'missing'
  }
}

/** Keeps the caches true during one build. */
class CacheKeeper {
  /** @param {import('./types').Browserify} b */
  constructor (b) {
    this.b = b
    const owner = b._mdeps.cache ?? b
    /** @type {CacheInputs} */
    this.inputs = inputsOf.get(owner) ?? { stamps: new Map(), moduleStamps: new Map() }
    inputsOf.set(owner, this.inputs)
    b._mdeps.on('package', manifest => manifest.__dirname && this.note(path.join(manifest.__dirname, 'package.json')))
    if (b._mdeps.cache) b._mdeps.on('file', file => this.inputs.moduleStamps.set(file, stampOf(file)))
  }

  /** Empties the caches if a file that they depend on has changed, and reports whether all is as before. */
  checkFiles () {
    const { stamps, moduleStamps } = this.inputs
    const cached = [...moduleStamps].filter(([file]) => this.b._mdeps.cache?.[file])
    const isSame = [...stamps, ...cached].every(([file, stamp]) => stampOf(file) === stamp)
    if (!isSame) {
      this.emptyCaches()
      stamps.clear()
    }
    return isSame
  }

  /** @param {Platform} platform */
  usePlatform (platform) {
    if ((this.inputs.platform ?? platform) !== platform) this.emptyCaches()
    this.inputs.platform = platform
  }

  /**
   * Notes a file that browserify may not know of, and has watchify watch it.
   * @param {string} file
   */
  dependOn (file) {
    this.note(file)
    if (this.b._mdeps.cache) this.b.emit('file', file, file)
  }

  /** @param {string} file */
  note (file) {
    const { stamps } = this.inputs
    if (!stamps.has(file)) stamps.set(file, stampOf(file))
  }

  emptyCaches () {
    const { cache = {}, pkgCache } = this.b._mdeps
    for (const each of [cache, pkgCache]) for (const key of Object.keys(each)) delete each[key]
  }
}

module.exports = { CacheKeeper }
