// Decides who resolves a request, browserify or the binary. browserify has the first word on what it could
// always resolve, and then applies -x, -u and -i to any file, whoever found it.
const path = require('path')
const { isCore, isPath, withoutPrefix } = require('./names')

/** @typedef {import('./types').Target} Target */
/** @typedef {import('./build').Build} Build */
/**
 * Where a request leads: to a file, to an error, or with neither out of the bundle.
 * @typedef {import('./types').Resolution & { file?: string, manifest?: import('./types').Manifest }} Outcome
 */

/** One request on its way to a file. */
class Search {
  /**
   * @param {Build} build
   * @param {import('./types').Request} request
   * @param {import('./types').Parent} parent
   * @param {import('./types').Resolve} ownResolve browserify's, or that of another plugin
   */
  constructor (build, request, parent, ownResolve) {
    this.build = build
    this.request = request
    this.parent = parent
    this.ownResolve = ownResolve
    this.isImport = request.kind !== 'require'
    this.isRoot = parent.id === build.mdeps.top.id
  }

  /** @returns {Promise<Outcome>} */
  async run () {
    const { specifier } = this.request
    const isShim = isCore(specifier) || Object.hasOwn(this.build.mdeps.options.modules, specifier)
    const isOwnFirst = isShim || (!this.isImport && await this.platform() === 'browserify')
    const own = isOwnFirst ? await this.askBrowserify(specifier) : undefined
    if (own?.file) return this.unlessUnusable(own)

    const named = isCore(specifier) && await this.byName(withoutPrefix(specifier), specifier)
    if (named) return named
    const target = await this.askBinary(this.isImport)
    if (target.remote) return { external: specifier, remote: target.remote }
    const aliased = target.alias && await this.byName(withoutPrefix(target.alias), target.alias)
    if (aliased) return aliased
    if (target.file) return this.withOwnExtensions({ file: target.file, suffix: target.suffix, main: target.main })

    // A package may offer itself to import alone, and still be given to -r.
    const imported = this.isRoot && target.isMissing ? await this.askBinary(true) : undefined
    if (imported?.file) return { file: imported.file }
    const isForbidden = this.isImport && target.why
    const last = own ?? (isForbidden ? {} : await this.askBrowserify(specifier))
    return last.file ? last : { error: this.explain(last.error, target) }
  }

  async platform () { return this.isRoot ? this.build.rootPlatform : this.build.platform() }

  /**
   * @param {string} specifier
   * @returns {Promise<Outcome>}
   */
  askBrowserify (specifier) {
    return new Promise(resolve => this.ownResolve(specifier, this.parent, (error, file, manifest) => {
      // For a core module without a shim it gives the name, which it then fails to read.
      resolve(error || !file || isCore(file) ? { error: error ?? undefined } : { file, manifest })
    }))
  }

  /**
   * @param {boolean} isImport
   * @param {string} [found] the file that browserify has found
   * @returns {Promise<Target>}
   */
  async askBinary (isImport, found) {
    const { specifier, attributes, discarded } = this.request
    const dir = path.resolve(this.parent.basedir)
    return this.build.child.ask('resolve', { specifier, attributes, discarded, isImport, found, dir, platform: await this.platform() })
  }

  /**
   * Applies what the options say of a name such as `fs` to `node:fs`, and to a `#fs` that stands for either.
   * @param {string} name
   * @param {string} spelled
   * @returns {Promise<Outcome | undefined>}
   */
  async byName (name, spelled) {
    const { b, mdeps } = this.build
    const external = [spelled, name].find(each => b._external.includes(each))
    if (external) return { external }
    if (this.build.isLeftToHost(spelled)) return { external: spelled }
    if (!mdeps.options.filter(name)) return {}
    const shim = Object.hasOwn(mdeps.options.modules, name) ? await this.askBrowserify(name) : undefined
    return shim?.file ? shim : undefined
  }

  /**
   * A `main` from which require gets nothing, such as an ES module or a script that only sets a global, gives way to
   * what `exports` has. With a transform that could convert it, though, browserify may have bundled it all along.
   * @param {Outcome} own
   * @returns {Promise<Outcome>}
   */
  async unlessUnusable (own) {
    const { mdeps } = this.build
    const { file = '', manifest } = own
    if (this.isImport || !manifest?.exports || isPath(this.request.specifier)) return own
    const hasOwnTransforms = manifest.browserify?.transform || (mdeps.transforms.length > 0 && mdeps._isTopLevel(file))
    if (hasOwnTransforms || this.build.hasGlobalTransforms()) return own
    const target = await this.askBinary(false, file)
    return target.file && target.file !== file ? { file: target.file } : own
  }

  /**
   * A plugin such as tsify puts its extensions before `.js`, which only browserify heeds.
   * @param {Outcome} found
   * @returns {Promise<Outcome>}
   */
  async withOwnExtensions (found) {
    const { specifier } = this.request
    const own = isPath(specifier) && this.build.b._extensions[0] !== '.js' ? await this.askBrowserify(specifier) : undefined
    return own?.file ? own : found
  }

  /**
   * @param {Error | undefined} ownError
   * @param {Target} target
   */
  explain (ownError, { why, isMissing }) {
    const place = `'${this.request.specifier}' from '${this.parent.filename}'`
    if (why && !isMissing) return ownError ?? new Error(`Cannot import ${place}: ${why}`)
    const error = ownError ?? Object.assign(new Error(`Cannot find module ${place}`), { code: 'MODULE_NOT_FOUND' })
    if (why) error.message += `: ${why}`
    return error
  }
}

module.exports = { Search }
