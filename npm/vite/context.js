// Calls a hook with the `this` that Rollup gives it, and collects what it reports.
const path = require('path')
const { watchFolder } = require('../postcss')

/**
 * @typedef {import('../types').PartialMessage} PartialMessage
 * @typedef {import('./hooks').Hook} Hook
 * @typedef {(specifier: string, importer: string | undefined, options: object, skipped: Hook['plugin'][]) => Promise<unknown>} Resolve
 *
 * @typedef {object} Shared what all calls of one set of plugins have in common
 * @property {string} root
 * @property {object} [environment]
 * @property {(call: Call, ...args: Parameters<Resolve>) => Promise<unknown>} resolve
 * @property {Map<string, object>} metas by id, what plugins have noted about a module; Svelte's keeps the styles there
 */

/** @type {(name: string) => () => never} */
const unsupported = name => () => { throw new Error(`this.${name} is not supported`) }

/** The prototype of each `this`. To copy these for each call would take longer than most hooks. */
const sharedMembers = {
  ...Object.fromEntries(['emitFile', 'getFileName', 'getModuleIds', 'load', 'parse', 'setAssetSource'].map(name => [name, unsupported(name)])),
  // Plugins ask which version they run in to choose an interface. This one has filters, and is not Rolldown.
  meta: { rollupVersion: '4.40.0', watchMode: false },
  debug () {},
  info () {},
  error (/** @type {unknown} */ log) { throw log }
}

/** One question of the binary, for which any number of hooks run. */
class Call {
  /** @type {{ errors: PartialMessage[], warnings: PartialMessage[], watchFiles: string[], watchDirs: string[] }} */
  findings = { errors: [], warnings: [], watchFiles: [], watchDirs: [] }
  #shared
  #file

  /**
   * @param {Shared} shared
   * @param {string} [file] which the messages are about
   */
  constructor (shared, file) {
    this.#shared = shared
    this.#file = file
  }

  /**
   * @param {any} log a text, an error or one of Rollup's logs
   * @param {string} pluginName
   * @returns {PartialMessage}
   */
  #message (log, pluginName) {
    const { file = this.#file, line = 0, column = 0 } = log?.loc ?? {}
    return { pluginName, text: String(log?.message ?? log), location: file ? { file, line, column } : null, detail: log }
  }

  /**
   * Tailwind's plugin names each file that it has scanned, and also patterns, whose folders may gain files.
   * @param {string} file
   */
  #watch (file) {
    const [, folder, glob] = /^([^*]*\/|)([^/]*\*.*)$/.exec(file) ?? []
    if (glob) watchFolder({ watchFiles: [], watchDirs: this.findings.watchDirs }, path.resolve(this.#shared.root, folder), glob)
    else this.findings.watchFiles.push(file)
  }

  /**
   * @param {Hook} hook
   * @param {unknown[]} args
   * @param {object} [more]
   * @param {Hook['plugin'][]} [more.skipped] the plugins whose this.resolve has led here
   * @param {() => object} [more.getCombinedSourcemap] for a transform
   */
  async run ({ plugin, handler }, args, { skipped = [], getCombinedSourcemap } = {}) {
    const { environment, resolve, metas } = this.#shared
    const context = Object.assign(Object.create(sharedMembers), {
      environment,
      getCombinedSourcemap,
      getModuleInfo: (/** @type {string} */ id) => metas.has(id) ? { id, meta: metas.get(id) } : null,
      addWatchFile: (/** @type {string} */ file) => this.#watch(file),
      getWatchFiles: () => [...this.findings.watchFiles],
      warn: (/** @type {any} */ log) => { this.findings.warnings.push(this.#message(typeof log === 'function' ? log() : log, plugin.name)) },
      resolve: (/** @type {string} */ specifier, /** @type {string} */ importer, { skipSelf = true, ...options } = {}) =>
        resolve(this, specifier, importer, options, skipSelf ? [...skipped, plugin] : skipped)
    })
    try {
      return await handler.apply(context, args)
    } catch (error) {
      throw error instanceof HookError ? error : new HookError(this.#message(error, plugin.name))
    }
  }

  /**
   * Keeps the meta of a hook's result.
   * @param {string} id
   * @param {any} result
   */
  noteMeta (id, result) {
    const { metas } = this.#shared
    if (result?.meta) metas.set(id, { ...metas.get(id), ...result.meta })
  }

  /**
   * Resolves to the result of a task, with the findings.
   * @template {object} T
   * @param {() => Promise<T | undefined | void>} task
   */
  async answer (task) {
    const result = await task().catch(error => {
      const message = error instanceof HookError ? error.report : this.#message(error, '')
      this.findings.errors.push(message)
      if (message.location?.file) this.findings.watchFiles.push(message.location.file)
    })
    return { ...result ?? {}, ...this.findings }
  }
}

class HookError extends Error {
  /** @param {PartialMessage} report */
  constructor (report) {
    super(report.text)
    this.report = report
  }
}

module.exports = { Call }
