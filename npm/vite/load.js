// Loads a module and transforms it in Vite's order: the plugins that are enforced before, the compiler for its
// language, and the other plugins.
const fs = require('fs')
const path = require('path')
const { assetName } = require('./config')
const { combine, mapComment, splitInlineMap } = require('./maps')
const { preprocess } = require('./preprocess')
const { fileOf, isFile } = require('./resolve')

/**
 * @typedef {import('./context').Call} Call
 * @typedef {import('./hooks').Hook} Hook
 * @typedef {import('./maps').SourceMap} SourceMap
 * @typedef {{ code: string, original: string, language: string, maps?: SourceMap[] }} Text it has no maps once a step has given none
 */

const preprocessed = ['scss', 'sass', 'less', 'styl', 'stylus']
const sheets = ['css', 'pcss', 'postcss', ...preprocessed]
const transpiled = ['ts', 'tsx', 'jsx']
/** The loaders that name a language. Like an asset, a file with any other is not transformed. */
const languageLoaders = ['js', 'json', 'css', ...transpiled]

const scopedQuery = /[?&]scoped\b/
const localImport = /^\s*@import\s*(?:url\(\s*["']?|["'])(?!["']?(?:https?:|\/\/))/m

/**
 * A query may name the language of a part of a file: App.vue?vue&type=style&lang.scss
 * For <style src="a.less"> it says lang.css, and the file's name counts.
 * @param {string} id
 * @param {Record<string, string | undefined>} loaders
 */
function languageOf (id, loaders) {
  const ofFile = path.extname(fileOf(id)).slice(1)
  const extension = preprocessed.includes(ofFile) ? ofFile : /[?&]lang(?:\.module)?\.(\w+)(?:&|$)/.exec(id)?.[1] ?? ofFile
  const chosen = loaders['.' + extension] ?? ''
  return languageLoaders.includes(chosen) ? chosen : extension.replace(/^[cm]([jt]s)$/, '$1')
}

/** @param {string} id */
function loaderOfSheet (id) {
  if (/\.module\.\w+(?:[?&]|$)/.test(id)) return 'local-css'
  return id.endsWith('.css') && isFile(id) ? 'default' : 'css' // the option loader may say otherwise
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
 * @param {Text['maps']} maps
 * @param {any} map that of the next step, as an object or as JSON; null says that no code has moved
 * @returns {Text['maps']}
 */
function mapsAfter (maps, map) {
  if (map === null) return maps
  const parsed = typeof map === 'string' ? JSON.parse(map) : map
  const hasMappings = typeof parsed?.mappings === 'string' && parsed.mappings !== ''
  return maps && hasMappings ? [...maps, parsed] : undefined
}

/**
 * Returns the text after a step, or the same object if that has changed nothing.
 * @param {Text} text
 * @param {any} result a string, or { code, map, moduleType }
 * @returns {Text}
 */
function after (text, result) {
  const { code, map, moduleType } = typeof result === 'string' ? { code: result, map: undefined, moduleType: undefined } : result ?? {}
  if (typeof code !== 'string' || code === text.code) return text
  return { ...text, code, maps: mapsAfter(text.maps, map), language: moduleType ?? text.language }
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
    const getCombinedSourcemap = () => text.maps ? combine(text.maps, fileOf(id), text.original) : combine([], fileOf(id), text.code)
    for (const hook of hooks) {
      if (!hook.matches(id, text.code, text.language)) continue
      const result = await call.run(hook, [text.code, id, { ssr: false, moduleType: text.language }], { getCombinedSourcemap })
      call.noteMeta(id, result)
      text = after(text, result)
    }
    return text
  }

  /**
   * Runs the sheet's compiler, and then PostCSS.
   * @param {Call} call
   * @param {string} id
   * @param {Text} text
   * @returns {Promise<Text>}
   */
  async #compileSheet (call, id, text) {
    const [file, { findings }] = [fileOf(id), call]
    /** @type {import('./preprocess').Sheet['find']} */
    const find = (specifier, importer) => this.#resolver.findFile(call, specifier, importer, true)
    const { css, files } = preprocessed.includes(text.language) ? await preprocess(text.language, { code: text.code, file, find }, this.#config) : { css: text.code, files: [] }
    const { contents = '', errors = [], warnings = [], watchFiles = [], watchDirs = [] } = await this.#host.processSheet(file.replaceAll('\0', ''), css)
    findings.errors.push(...errors)
    findings.warnings.push(...warnings)
    findings.watchFiles.push(...files, ...watchFiles)
    findings.watchDirs.push(...watchDirs)
    const code = String(contents)
    if (scopedQuery.test(id) && localImport.test(code)) {
      findings.warnings.push({ text: 'the rules that a scoped style gets by @import are not scoped; use <style scoped src="..."> for that sheet', location: { file } })
    }
    return code === text.code && text.language === 'css' ? text : { code, original: text.original, language: 'css' }
  }

  /**
   * Reports whether a plugin's config has claimed the JSX of a module, as those for Solid and Vue do.
   * @param {string} id
   */
  #keepsJSX (id) {
    const { jsx, include } = this.#config.esbuild || {}
    return jsx === 'preserve' || include instanceof RegExp && fileOf(id).search(include) < 0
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
    if (isSheet) return this.#transform(call, hooks, id, await this.#compileSheet(call, id, text))
    if (text.language === 'json') return text
    const needsCompiler = transpiled.includes(text.language) && (text.language === 'ts' || !this.#keepsJSX(id))
    if (!needsCompiler || hooks.length === 0) return this.#transform(call, hooks, id, text)

    const source = { path: fileOf(id).replaceAll('\0', ''), text: text.code, loader: text.language, sourceMap: this.#host.withMaps }
    const code = await this.#host.transpile(source).catch(() => undefined)
    if (code === undefined) return text // the build compiles it again, and gives the error its place
    const compiled = { ...after(text, splitInlineMap(code)), language: 'js' }
    const transformed = await this.#transform(call, hooks, id, compiled)
    return transformed === compiled ? text : transformed // the build does better with the types: it inlines const enums
  }

  /**
   * Resolves to the text of the first plugin that has one.
   * @param {Call} call
   * @param {string} id
   * @param {string} language
   * @returns {Promise<Text | undefined>}
   */
  async #load (call, id, language) {
    for (const hook of this.#hooks.load) {
      const result = hook.matches(id) ? await call.run(hook, [id, { ssr: false }]) : undefined
      if (result === undefined || result === null) continue
      const code = result.code ?? result
      if (typeof code !== 'string') throw new TypeError(`the hook load of ${hook.plugin.name} has to return a string, { code } or nothing`)
      call.noteMeta(id, result)
      return { code, original: code, language: result.moduleType ?? language, maps: result.map ? mapsAfter([], result.map) : [] }
    }
    return undefined
  }

  /**
   * Returns undefined for a file that is the bundler's alone.
   * @param {string} id
   * @param {string} language
   * @returns {Text | undefined}
   */
  #read (id, language) {
    const file = fileOf(id)
    if (!isFile(file)) throw new Error(`no plugin loads ${JSON.stringify(id)}, and it is no file`)
    const hasStep = preprocessed.includes(language) || this.#hooks.transform.some(hook => hook.matches(id))
    const chosen = this.#host.loaders[path.extname(file)]
    const isData = chosen ? !languageLoaders.includes(chosen) && chosen !== 'local-css' : assetName.test(file)
    if (!hasStep || isData) return undefined
    const code = new TextDecoder().decode(fs.readFileSync(file))
    return { code, original: code, language, maps: [] }
  }

  /**
   * Resolves to undefined if no plugin has a part in the module.
   * @param {Call} call
   * @param {string} id
   * @returns {Promise<import('../types').OnLoadResult | undefined>}
   */
  async onLoad (call, id) {
    const language = languageOf(id, this.#host.loaders)
    const loaded = await this.#load(call, id, language)
    const first = loaded ?? this.#read(id, language)
    if (!first) return undefined
    /** @param {Text} text */
    const isAsOnDisk = text => !loaded && text === first

    const early = await this.#transform(call, this.#hooks.transform.filter(hook => hook.stage < 0), id, first)
    const isScriptNow = early.language === 'json' && !isAsOnDisk(early) && !isJSON(early.code)
    const last = await this.#compileAndTransform(call, id, isScriptNow ? { ...early, language: 'js' } : early)
    if (isAsOnDisk(last)) return undefined

    const result = { contents: last.code, resolveDir: this.#resolver.folderOf(id), pluginData: { viteId: id } }
    if (sheets.includes(last.language)) return { ...result, loader: loaderOfSheet(id) }
    if (last.language === 'json') return { ...result, loader: 'json' }
    if (this.#host.withMaps && last.maps?.length) result.contents += mapComment(combine(last.maps, path.basename(fileOf(id)), last.original))
    return { ...result, loader: /** @type {import('../types').Loader} */ (transpiled.includes(last.language) ? last.language : 'js') }
  }
}

module.exports = { Loader }
