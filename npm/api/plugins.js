// Sets up plugins that are written for esbuild, and answers the binary's calls of their hooks. ../vite adapts the others.
const { withDeadline } = require('./deadline')
const { complete, failure, failureWith, signedText, thrown, toWire } = require('./messages')

/**
 * @typedef {import('../types').Message} Message
 * @typedef {import('../types').PluginBuild} PluginBuild
 * @typedef {import('../types').OnLoadResult} OnLoadResult
 * @typedef {{ plugin: string, callback: (...args: any[]) => any }} Callback
 * @typedef {Callback & { filter: RegExp, callsAfterLoad?: boolean }} Hook
 * @typedef {{ id: number, filter: string, namespace?: string }} HookSetting
 * @typedef {(method: string, value: unknown) => Promise<any>} CallBinary
 */

const defaultTimeout = 60_000

const findingKeys = ['pluginName', 'errors', 'warnings', 'watchFiles', 'watchDirs', 'pluginData']
/** @type {Record<string, string[] | undefined>} */
const resultKeys = {
  onResolve: [...findingKeys, 'path', 'namespace', 'suffix', 'external', 'sideEffects'],
  onLoad: [...findingKeys, 'contents', 'loader', 'resolveDir']
}

/**
 * A misspelt key would make a hook pass without a word.
 * @param {string} what
 * @param {any} result
 */
function checkResult (what, result) {
  const keys = resultKeys[what]
  if (!keys) return
  if (typeof result !== 'object') throw new TypeError(`${what} has to return an object or nothing, not a ${typeof result}`)
  const unknown = Object.keys(result).find(key => !keys.includes(key) && result[key] !== undefined)
  if (unknown) throw new TypeError(`${what} has returned the unknown key ${JSON.stringify(unknown)}`)
  const list = ['errors', 'warnings', 'watchFiles', 'watchDirs'].find(key => !Array.isArray(result[key] ?? []))
  if (list) throw new TypeError(`${list} has to be an array`)
}

/**
 * As in Vite, a list of plugins may have lists, promises, and false for one that is switched off.
 * @param {any[]} list
 * @returns {Promise<any[]>}
 */
async function flatten (list) {
  const items = await Promise.all(list)
  return (await Promise.all(items.map(item => Array.isArray(item) ? flatten(item) : [item]))).flat().filter(Boolean)
}

/** @type {(plugin: object) => boolean} */
const isForEsbuild = plugin => 'setup' in plugin

class Plugins {
  /** @type {Hook[]} */
  #hooks = []
  /** @type {Record<'onStart' | 'onEnd' | 'onDispose', Callback[]>} */
  #callbacks = { onStart: [], onEnd: [], onDispose: [] }
  /**
   * The binary knows each pluginData by its index.
   * @type {unknown[]}
   */
  #data = []
  #running = 0
  #options
  /**
   * What the binary has to know of each plugin.
   * @type {{ name: string, onResolve: HookSetting[], onLoad: HookSetting[] }[]}
   */
  settings = []
  /**
   * Those of the builds under way.
   * @type {Message[]}
   */
  messages = []
  /** @type {CallBinary} */
  callBinary = async method => { throw new Error(`${method} cannot be called before the build has started`) }
  /**
   * May change what a hook has loaded.
   * @type {(args: { path: string }, result: OnLoadResult) => Promise<OnLoadResult> | OnLoadResult}
   */
  afterLoad = (_, result) => result

  /** @param {import('../types').BuildOptions} options the plugins may change them */
  constructor (options) { this.#options = options }

  /**
   * @param {object} api as for add
   * @param {{ mode?: string, withMaps?: boolean }} [command] what a command line says beyond the options
   */
  async addFromOptions (api, command) {
    const options = this.#options
    if (!Array.isArray(options.plugins ?? [])) throw failureWith('the option "plugins" has to be an array')
    const plugins = await flatten(options.plugins ?? [])
    const stranger = plugins.findIndex(plugin => typeof plugin !== 'object' || typeof plugin.name !== 'string' || !plugin.name)
    if (stranger >= 0) throw failureWith(`plugins[${stranger}] is not a plugin, which is an object with a name${typeof plugins[stranger] === 'function' ? '; call the function to get one' : ''}`)
    for (const plugin of plugins.filter(isForEsbuild)) await this.add(plugin, api)
    if (plugins.every(isForEsbuild)) return
    const host = {
      mode: command?.mode ?? options.mode ?? 'production',
      withMaps: command?.withMaps || Boolean(options.sourcemap),
      loaders: options.loader ?? {},
      transpile: (/** @type {object} */ source) => this.callBinary('transpile', source),
      processSheet: (/** @type {string} */ path, /** @type {string} */ contents) => this.afterLoad({ path }, { contents, loader: 'css' })
    }
    await this.add(require('../vite').adapt(plugins.filter(plugin => !isForEsbuild(plugin)), host), api, { skipsUnused: true, callsAfterLoad: true })
  }

  /**
   * @param {import('./types').AnyPlugin} plugin
   * @param {object} api stands in for the package esbuild
   * @param {object} [more]
   * @param {boolean} [more.skipsUnused] as in deps.Plugin
   * @param {boolean} [more.callsAfterLoad] the plugin does that itself, between its own steps
   */
  async add (plugin, api, { skipsUnused, callsAfterLoad } = {}) {
    if (typeof plugin.setup !== 'function') throw failureWith(`the plugin ${plugin.name} is not a plugin for esbuild, whose setup is a function`)
    const { name } = plugin
    const setting = { name, onResolve: [], onLoad: [], skipsUnused }
    this.settings.push(setting)
    /** @type {(list: HookSetting[]) => PluginBuild['onLoad'] & PluginBuild['onResolve']} */
    const hookInto = list => ({ filter, namespace }, callback) => {
      if (!(filter instanceof RegExp)) throw new TypeError('a hook needs a filter that is a regular expression')
      const flags = filter.flags.replace(/[^ims]/g, '')
      list.push({ id: this.#hooks.length, filter: (flags && `(?${flags})`) + filter.source, namespace })
      this.#hooks.push({ plugin: name, callback, filter, callsAfterLoad })
    }
    /** @type {(list: Callback[]) => (callback: Callback['callback']) => void} */
    const appendTo = list => callback => { list.push({ plugin: name, callback }) }
    const { onStart, onEnd, onDispose } = this.#callbacks
    /** @type {PluginBuild} */
    const build = {
      initialOptions: this.#options,
      onResolve: hookInto(setting.onResolve),
      onLoad: hookInto(setting.onLoad),
      onStart: appendTo(onStart),
      onEnd: appendTo(onEnd),
      onDispose: appendTo(onDispose),
      resolve: (path, options) => this.#resolve(path, options),
      esbuild: { ...api, transform: (/** @type {string} */ text, /** @type {any} */ options) => this.#transform(text, options) }
    }
    const { errors } = await this.#run({ plugin: name, callback: async () => { await plugin.setup(build) } }, 'setup')
    if (errors.length > 0) throw failure(errors, [])
  }

  /** The binary's calls. */
  get handlers () {
    return {
      start: () => this.#start(),
      onResolve: (/** @type {any} */ { Hook, Args }) => this.#onResolve(this.#hooks[Hook], Args),
      onLoad: (/** @type {any} */ { Hook, Args }) => this.#onLoad(this.#hooks[Hook], Args)
    }
  }

  /** Warnings of onStart, which the binary does not see. @type {Message[]} */
  #startWarnings = []

  async #start () {
    if (this.#running++ === 0) [this.#data, this.messages] = [[], []]
    const answers = await Promise.all(this.#callbacks.onStart.map(callback => this.#run(callback, 'onStart')))
    this.#startWarnings.push(...answers.flatMap(answer => answer.warnings))
    return answers.flatMap(answer => answer.errors).map(error => toWire({ ...error, text: signedText(error) }))
  }

  /**
   * Calls each onEnd, and adds their messages to the result.
   * @param {import('../types').BuildResult} result
   */
  async end (result) {
    this.#running = Math.max(this.#running - 1, 0)
    result.warnings.push(...this.#startWarnings.splice(0))
    for (const callback of this.#callbacks.onEnd) {
      const { errors, warnings } = await this.#run(callback, 'onEnd', result)
      result.errors.push(...errors)
      result.warnings.push(...warnings)
      if (errors.length > 0) break
    }
  }

  /** Resolves to the errors of the callbacks. */
  async dispose () {
    const answers = await Promise.all(this.#callbacks.onDispose.splice(0).map(callback => this.#run(callback, 'onDispose')))
    return answers.flatMap(answer => answer.errors)
  }

  /**
   * Resolves to a callback's result, in which what it throws is an error.
   * @param {Callback} callback
   * @param {string} what
   * @param {unknown} [args]
   * @returns {Promise<Record<string, any> & { errors: Message[], warnings: Message[] }>}
   */
  async #run ({ plugin, callback }, what, args) {
    /** @param {import('../types').PartialMessage[]} [list] */
    const completed = list => (list ?? []).map(message => complete({ ...typeof message === 'string' ? { text: message } : message, pluginName: plugin || message.pluginName }, plugin))
    let result
    try {
      result = await withDeadline(callback(args), what, this.#options.pluginTimeout ?? defaultTimeout) ?? {}
      checkResult(what, result)
      result = { ...result, errors: completed(result.errors), warnings: completed(result.warnings) }
    } catch (error) {
      result = { errors: completed([thrown(error)]), warnings: [] }
    }
    this.messages.push(...result.errors, ...result.warnings)
    return result
  }

  /** @param {unknown} data */
  #store (data) { return data === undefined ? null : this.#data.push(data) - 1 }

  /**
   * @param {Hook} hook the binary signs the messages, if its plugin has a name
   * @param {Record<string, any>} result
   */
  #findings ({ plugin }, { errors, warnings, watchFiles, watchDirs, pluginData }) {
    /** @param {Message} message */
    const wired = message => toWire(plugin ? message : { ...message, text: signedText(message) })
    return { errors: errors.map(wired), warnings: warnings.map(wired), watchFiles, watchDirs, pluginData: this.#store(pluginData) }
  }

  /**
   * @param {Hook} hook
   * @param {any} args as deps.ResolveArgs
   */
  async #onResolve (hook, { Path, Kind, Type, Importer, Namespace, ResolveDir, PluginData }) {
    if (Path.search(hook.filter) < 0) return null
    const args = { path: Path, kind: Kind, with: Type ? { type: Type } : {}, importer: Importer, namespace: Namespace, resolveDir: ResolveDir, pluginData: this.#data[PluginData] }
    const result = await this.#run(hook, 'onResolve', args)
    const { path, namespace, suffix, external, sideEffects } = result
    return { path, namespace, suffix, external, sideEffectFree: sideEffects === false, ...this.#findings(hook, result) }
  }

  /**
   * @param {Hook} hook
   * @param {any} args as deps.LoadArgs
   */
  async #onLoad (hook, { Path, Namespace, Suffix, PluginData }) {
    if (Path.search(hook.filter) < 0) return null
    const args = { path: Path, namespace: Namespace, suffix: Suffix, with: {}, pluginData: this.#data[PluginData] }
    const callback = async () => {
      const result = await hook.callback(args)
      if (result?.contents === undefined || result.contents === null) return result
      if (typeof result.contents !== 'string' && !(result.contents instanceof Uint8Array)) throw new TypeError('contents has to be a string or a Uint8Array')
      return hook.callsAfterLoad ? result : this.afterLoad(args, result)
    }
    const result = await this.#run({ plugin: hook.plugin, callback }, 'onLoad')
    const { contents = null, loader = 'js', resolveDir } = result
    return { contents: contents === null ? null : Buffer.from(contents).toString('base64'), loader: loader === 'default' ? '' : loader, resolveDir, ...this.#findings(hook, result) }
  }

  /** @type {PluginBuild['resolve']} */
  async #resolve (path, { kind, importer, namespace, resolveDir, pluginData, with: attributes } = {}) {
    const result = { errors: [], warnings: [], path: '', external: false, sideEffects: true, namespace: '', suffix: '', pluginData: undefined }
    try {
      const found = await this.callBinary('resolve', { path, kind, importer, namespace, resolveDir, type: attributes?.type, pluginData: this.#store(pluginData) })
      return { ...result, path: found.Path, external: found.External, sideEffects: !found.SideEffectFree, namespace: found.Namespace, suffix: found.Suffix, pluginData: this.#data[found.PluginData] }
    } catch (error) {
      return { ...result, errors: [complete(thrown(error), '')] }
    }
  }

  /**
   * @param {string} text
   * @param {{ loader?: string, minify?: boolean }} [options]
   */
  async #transform (text, { loader = 'js', minify } = {}) {
    if (minify || !['ts', 'tsx', 'jsx'].includes(loader)) throw new Error('the transform that packflat gives to plugins only compiles TypeScript and JSX; import it from esbuild for more')
    return { code: await this.callBinary('transform', { name: `module.${loader}`, text: String(text) }), map: '', warnings: [] }
  }
}

module.exports = { Plugins }
