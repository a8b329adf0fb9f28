// Loads a module and transforms it in Vite's order: the plugins that are enforced before, the compiler for its
// language, and the other plugins.
const fs = require('fs')
const path = require('path')
const { assetName } = require('./config')
const { mapComment, splitInlineMap } = require('./maps')
const { preprocess } = require('./preprocess')
const { fileOf, isFile } = require('./resolve')

/**
 * @typedef {import('./context').Call} Call
 * @typedef {import('./hooks').Hook} Hook
 * @typedef {import('./maps').SourceMap} SourceMap
 * @typedef {{ code: string, language: string, maps?: SourceMap[] }} Text it has no maps once a step has given none
 */

const preprocessed = ['scss', 'sass', 'less', 'styl', 'stylus']
const sheets = ['css', 'pcss', 'postcss', ...preprocessed]
const transpiled = ['ts', 'tsx', 'jsx']

/**
 * A query may name the language of a part of a file: App.vue?vue&type=style&lang.scss
 * @param {string} id
 * @param {Record<string, string | undefined>} loaders
 */
function languageOf (id, loaders) {
  const extension = /[?&]lang(?:\.module)?\.(\w+)(?:&|$)/.exec(id)?.[1] ?? path.extname(fileOf(id)).slice(1)
  const chosen = loaders['.' + extension] ?? ''
  return ['js', 'json', 'css', ...transpiled].includes(chosen) ? chosen : extension.replace(/^[cm]([jt]s)$/, '$1')
}

/** @param {string} text */
function isJSON (text) {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/**
 * Returns the text after a step, or the same object if that has changed nothing.
 * @param {Text} text
 * @param {any} result a string, or { code, map, moduleType }; a map of null says that no code has moved
 * @returns {Text}
 */
function after (text, result) {
  const { code, map, moduleType } = typeof result === 'string' ? { code: result, map: undefined, moduleType: undefined } : result ?? {}
  if (typeof code !== 'string' || code === text.code) return text
  const parsed = typeof map === 'string' ? JSON.parse(map) : map
  const maps = map === null ? text.maps : text.maps && parsed?.mappings && typeof parsed.mappings === 'string' ? [...text.maps, parsed] : undefined
  return { code, maps, language: moduleType ?? text.language }
}

class Loader {
  #hooks
  #resolver
  #config
  #host

  /**
   * @param {{ load: Hook[], transform: Hook[] }} hooks
   * @param {import('./resolve').Resolver} resolver
   * @param {Record<string, any>} config
   * @param {import('.').Host} host
   */
  constructor (hooks, resolver, config, host) {
    this.#hooks = hooks
    this.#resolver = resolver
    this.#config = config
    this.#host = host
  }

  /**
   * @param {Call} call
   * @param {Hook[]} hooks
   * @param {string} id
   * @param {Text} text
   */
  async #transform (call, hooks, id, text) {
    for (const hook of hooks) {
      if (hook.matches(id, text.code, text.language)) text = after(text, await call.run(hook, [text.code, id, { ssr: false, moduleType: text.language }]))
    }
    return text
  }

  /**
   * @param {Call} call
   * @param {string} id
   * @param {Text} text
   * @returns {Promise<Text>}
   */
  async #preprocess (call, id, { code, language }) {
    /** @type {import('./preprocess').Sheet['find']} */
    const find = (specifier, importer) => this.#resolver.findFile(call, specifier, importer, true)
    const { css, files } = await preprocess(language, { code, file: fileOf(id), find }, this.#config)
    call.findings.watchFiles.push(...files)
    return { code: css, language: 'css' }
  }

  /**
   * @param {Call} call
   * @param {string} id
   * @param {Text} text
   * @returns {Promise<Text>}
   */
  async #compileAndTransform (call, id, text) {
    const isSheet = sheets.includes(text.language) // which is gone by the time of the plugins that are enforced after
    const hooks = this.#hooks.transform.filter(hook => (isSheet ? hook.stage === 0 : hook.stage >= 0) && hook.matches(id))
    if (preprocessed.includes(text.language)) return this.#transform(call, hooks, id, await this.#preprocess(call, id, text))
    if (text.language === 'json') return text
    if (!transpiled.includes(text.language) || hooks.length === 0) return this.#transform(call, hooks, id, text)

    const { esbuild } = this.#config
    if (text.language !== 'ts' && (esbuild?.jsx === 'preserve' || esbuild?.include instanceof RegExp && fileOf(id).search(esbuild.include) < 0)) {
      return this.#transform(call, hooks, id, text) // a plugin has claimed the JSX for itself
    }
    const source = { path: fileOf(id).replaceAll('\0', ''), text: text.code, loader: text.language, sourceMap: this.#host.withMaps }
    const code = await this.#host.transpile(source).catch(() => undefined)
    if (code === undefined) return text // the build compiles it again, and gives the error its place
    const compiled = { ...after(text, splitInlineMap(code)), language: 'js' }
    const transformed = await this.#transform(call, hooks, id, compiled)
    return transformed === compiled ? text : transformed // the build does better with the types: it inlines const enums
  }

  /**
   * Resolves to undefined if no plugin has a part in the module.
   * @param {Call} call
   * @param {string} id
   * @returns {Promise<import('../types').OnLoadResult | undefined>}
   */
  async onLoad (call, id) {
    const [file, language] = [fileOf(id), languageOf(id, this.#host.loaders)]
    const { load, transform } = this.#hooks
    let loaded
    for (const hook of load) if (hook.matches(id)) loaded ??= await call.run(hook, [id, { ssr: false }])
    loaded ??= undefined
    if (loaded === undefined && !isFile(file)) throw new Error(`no plugin loads ${JSON.stringify(id)}, and it is no file`)
    if (loaded === undefined && (assetName.test(file) || !preprocessed.includes(language) && !transform.some(hook => hook.matches(id)))) return undefined

    const code = loaded === undefined ? new TextDecoder().decode(fs.readFileSync(file)) : loaded.code ?? loaded
    /** @type {Text} */
    const first = loaded?.map ? after({ code: '', language, maps: [] }, loaded) : { code, language: loaded?.moduleType ?? language, maps: [] }
    const early = await this.#transform(call, transform.filter(hook => hook.stage < 0), id, first)
    const isScriptNow = early.language === 'json' && (loaded !== undefined || early !== first) && !isJSON(early.code)
    const last = await this.#compileAndTransform(call, id, isScriptNow ? { ...early, language: 'js' } : early)
    if (loaded === undefined && last === first) return undefined

    const result = { contents: last.code, resolveDir: this.#resolver.folderOf(id), pluginData: { viteId: id } }
    if (sheets.includes(last.language)) return { ...result, loader: /\.module\.\w+(?:[?&]|$)/.test(id) ? 'local-css' : 'css' }
    if (last.language === 'json') return { ...result, loader: 'json' }
    if (this.#host.withMaps && last.maps?.length) result.contents += mapComment(last.maps, path.basename(file), code)
    return { ...result, loader: /** @type {import('../types').Loader} */ (transpiled.includes(last.language) ? last.language : 'js') }
  }
}

module.exports = { Loader }
