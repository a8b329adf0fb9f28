// Resolves specifiers in Vite's order: aliases, the plugins that are enforced before, the bundler, and the other plugins.
const fs = require('fs')
const path = require('path')
const { idOfPath } = require('./hooks')

/**
 * @typedef {import('./context').Call} Call
 * @typedef {import('./hooks').Hook} Hook
 * @typedef {{ id: string, external?: boolean | string, moduleSideEffects?: unknown }} Resolved
 */

const virtualNamespace = 'virtual'
/** Marks a question to the bundler, which must not come back to the plugins. */
const ownQuestion = Symbol('own question')

/** @param {string} id */
const fileOf = id => id.replace(/\?.*/s, '')
/** @param {string} file */
const isFile = file => path.isAbsolute(file) && !file.includes('\0') && fs.existsSync(file) && fs.statSync(file).isFile()

/**
 * Returns an id in which paths start from the root, so that it is the same wherever the project lies.
 * @param {string} id
 * @param {string} root
 */
function portableName (id, root) {
  let name = idOfPath(id)
  const parts = root.split('/')
  for (let length = parts.length; length > 1; length--) {
    name = name.replaceAll(parts.slice(0, length).join('/') + '/', '../'.repeat(parts.length - length) || './')
  }
  return name.replace(/^\//, '~/') // which the bundler would take for a path
}

/** @type {(alias: { find: string | RegExp }, specifier: string) => boolean} */
const aliasApplies = ({ find }, specifier) => typeof find === 'string' ? (specifier + '/').startsWith(find.replace(/\/?$/, '/')) : specifier.search(find) >= 0

class Resolver {
  #build
  #hooks
  #config
  /**
   * The ids of virtual modules by their paths, which reach the output and so must not have the project's folder.
   * @type {Map<string, string>}
   */
  #virtualIds = new Map()

  /**
   * @param {import('../types').PluginBuild} build
   * @param {Hook[]} hooks
   * @param {Record<string, any>} config
   */
  constructor (build, hooks, config) {
    this.#build = build
    this.#hooks = hooks
    this.#config = config
  }

  /** Without hooks and aliases, only an id that a transform has written needs help: "/app/a.js?part". */
  get filter () { return this.#hooks.length + this.#config.resolve.alias.length > 0 ? /./ : /^(\/|\w:).*\?/ }

  /** @param {{ path: string, namespace: string, suffix?: string }} module */
  idOf ({ path: name, namespace, suffix = '' }) {
    if (namespace === virtualNamespace) return this.#virtualIds.get(name)
    return namespace === 'file' ? idOfPath(name) + suffix : undefined
  }

  /**
   * An id such as "/@pages/routes" only looks like a path.
   * @param {string} [id]
   */
  folderOf (id = '') {
    const folder = path.dirname(fileOf(id))
    const isReal = path.isAbsolute(folder) && folder !== '/' && fs.existsSync(folder)
    return isReal ? folder : this.#config.root
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} importer
   * @param {import('../api/types').ImportKind} [kind]
   * @returns {Promise<Resolved | undefined>}
   */
  async #byBundler (specifier, importer, kind = 'import-statement') {
    if (specifier.includes('\0')) return undefined
    const file = fileOf(specifier)
    if (isFile(file)) return { id: idOfPath(file) + specifier.slice(file.length) }
    const found = await this.#build.resolve(file, { kind, importer: importer && fileOf(importer), resolveDir: this.folderOf(importer), pluginData: ownQuestion })
    if (found.external) return { id: found.path, external: true }
    return found.namespace === 'file' && found.path ? { id: idOfPath(found.path) + specifier.slice(file.length) } : undefined
  }

  /** @param {string} specifier */
  #aliased (specifier) {
    const alias = this.#config.resolve.alias.find((/** @type {any} */ alias) => aliasApplies(alias, specifier))
    return alias ? specifier.replace(alias.find, alias.replacement) : specifier
  }

  /**
   * Resolves to undefined if the bundler has to decide.
   * @param {Call} call
   * @param {string} written
   * @param {string | undefined} importer
   * @param {{ kind?: import('../api/types').ImportKind }} options
   * @param {Hook['plugin'][]} skipped
   * @returns {Promise<Resolved | undefined>}
   */
  async #byPlugins (call, written, importer, options, skipped) {
    const specifier = this.#aliased(written)
    for (const hook of this.#hooks) {
      if (skipped.includes(hook.plugin) || !hook.matches(specifier)) continue
      const answer = await call.run(hook, [specifier, importer, { attributes: {}, isEntry: false, ssr: false, ...options }], { skipped })
      if (answer === null || answer === undefined) continue
      // Asking the bundler last gives the same answer as asking it first, with far fewer questions.
      const own = hook.stage >= 0 && await this.#byBundler(specifier, importer, options.kind)
      if (own) return specifier === written && !specifier.includes('?') ? undefined : own
      return answer === false ? { id: specifier, external: true } : typeof answer === 'string' ? { id: answer } : answer
    }
    const isId = specifier.includes('?') && isFile(fileOf(specifier))
    return specifier !== written || isId ? this.#byBundler(specifier, importer, options.kind) : undefined
  }

  /**
   * Is this.resolve.
   * @param {Call} call
   * @param {string} specifier
   * @param {string} [importer]
   * @param {object} [options]
   * @param {Hook['plugin'][]} [skipped]
   */
  async resolve (call, specifier, importer, options = {}, skipped = []) {
    const found = await this.#byPlugins(call, specifier, importer, options, skipped) ?? await this.#byBundler(specifier, importer, /** @type {any} */ (options).kind)
    return found ? { external: false, meta: {}, ...found } : null
  }

  /**
   * Resolves for a compiler that reads the file itself.
   * @param {Call} call
   * @param {string} specifier
   * @param {string} importer
   * @param {boolean} isSheet
   */
  async findFile (call, specifier, importer, isSheet) {
    const found = await this.resolve(call, specifier, importer, { kind: isSheet ? 'import-rule' : 'import-statement' })
    return found && isFile(found.id) ? found.id : undefined
  }

  /**
   * @param {Call} call
   * @param {import('../types').OnResolveArgs} args
   * @returns {Promise<import('../types').OnResolveResult | undefined>}
   */
  async onResolve (call, { path: specifier, importer, namespace, kind, pluginData, with: attributes }) {
    if (pluginData === ownQuestion || kind === 'url-token') return undefined
    const importerId = pluginData?.viteId ?? (importer ? this.idOf({ path: importer, namespace }) : undefined)
    const found = await this.#byPlugins(call, specifier, importerId, /** @type {object} */ ({ kind, attributes, isEntry: kind === 'entry-point' }), [])
    if (!found) return undefined
    const [file, sideEffects] = [fileOf(found.id), found.moduleSideEffects !== false]
    if (found.external) return { path: found.id, external: true }
    if (isFile(file)) return { path: path.normalize(file), suffix: found.id.slice(file.length), sideEffects }
    const name = portableName(found.id, this.#config.root)
    this.#virtualIds.set(name, found.id)
    return { path: name, namespace: virtualNamespace, sideEffects }
  }
}

module.exports = { Resolver, fileOf, isFile }
