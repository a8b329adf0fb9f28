// Calls a hook with the `this` that Rollup gives it, and collects what it reports.

/**
 * @typedef {import('../types').PartialMessage} PartialMessage
 * @typedef {import('./hooks').Hook} Hook
 * @typedef {(specifier: string, importer: string | undefined, options: object, skipped: Hook['plugin'][]) => Promise<unknown>} Resolve
 */

/** @type {(name: string) => () => never} */
const unsupported = name => () => { throw new Error(`this.${name} is not supported`) }

/** The prototype of each `this`. To copy these for each call would take longer than most hooks. */
const sharedMembers = {
  ...Object.fromEntries(['emitFile', 'getFileName', 'getModuleIds', 'load', 'parse', 'setAssetSource'].map(name => [name, unsupported(name)])),
  // Plugins ask which version they run in to choose an interface. This one has filters, and is not Rolldown.
  meta: { rollupVersion: '4.40.0', watchMode: false },
  getModuleInfo: () => null,
  debug () {},
  info () {},
  error (/** @type {unknown} */ log) { throw log }
}

/** One question of the binary, for which any number of hooks run. */
class Call {
  /** @type {{ errors: PartialMessage[], warnings: PartialMessage[], watchFiles: string[] }} */
  findings = { errors: [], warnings: [], watchFiles: [] }
  #environment
  #resolve
  #file

  /**
   * @param {object | undefined} environment
   * @param {(call: Call, ...args: Parameters<Resolve>) => Promise<unknown>} resolve
   * @param {string} [file] which the messages are about
   */
  constructor (environment, resolve, file) {
    this.#environment = environment
    this.#resolve = resolve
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
   * @param {Hook} hook
   * @param {unknown[]} args
   * @param {Hook['plugin'][]} [skipped] the plugins whose this.resolve has led here
   */
  async run ({ plugin, handler }, args, skipped = []) {
    const context = Object.assign(Object.create(sharedMembers), {
      environment: this.#environment,
      addWatchFile: (/** @type {string} */ file) => { this.findings.watchFiles.push(file) },
      getWatchFiles: () => [...this.findings.watchFiles],
      warn: (/** @type {any} */ log) => { this.findings.warnings.push(this.#message(typeof log === 'function' ? log() : log, plugin.name)) },
      resolve: (/** @type {string} */ specifier, /** @type {string} */ importer, { skipSelf = true, ...options } = {}) =>
        this.#resolve(this, specifier, importer, options, skipSelf ? [...skipped, plugin] : skipped)
    })
    try {
      return await handler.apply(context, args)
    } catch (error) {
      throw error instanceof HookError ? error : new HookError(this.#message(error, plugin.name))
    }
  }

  /**
   * Resolves to the result of a task, with the findings.
   * @template {object} T
   * @param {() => Promise<T | undefined | void>} task
   */
  async answer (task) {
    const result = await task().catch(error => { this.findings.errors.push(error instanceof HookError ? error.report : this.#message(error, '')) })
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
