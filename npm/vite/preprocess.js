// Compiles Sass and Less with the project's own compilers. Plugins leave that to Vite: <style lang="scss">.
const fs = require('fs')
const { createRequire } = require('module')
const path = require('path')
const { fileURLToPath, pathToFileURL } = require('url')
const { idOfPath } = require('./hooks')
const { decode, segmentAt } = require('./maps')

/**
 * @typedef {object} Sheet
 * @property {string} code
 * @property {string} file
 * @property {(specifier: string, importer: string) => Promise<string | undefined>} find resolves to a file, by the aliases and packages of the build
 * @typedef {(sheet: Sheet, options: Record<string, any>, root: string) => Promise<{ css: string, files: string[] }>} Compiler
 */

/**
 * @param {string} root
 * @param {string[]} names
 */
function loadCompiler (root, names) {
  const load = createRequire(path.join(root, '_'))
  for (const name of names) {
    try {
      return load(name)
    } catch (error) {
      if (/** @type {any} */ (error).code !== 'MODULE_NOT_FOUND') throw error
    }
  }
  throw new Error(`this sheet needs its compiler: run "npm install --save-dev ${names.at(-1)}"`)
}

/**
 * Sass copies a URL as it is written, though it may be relative to a file that was imported.
 * @param {string} css
 * @param {{ mappings: string, sources: string[] }} map
 * @param {string} file
 */
function rebaseURLs (css, { mappings, sources }, file) {
  const lines = decode(mappings)
  return css.split('\n').map((text, line) => text.replace(/(\burl\(["']?)([^"'()?#]+)/g, (whole, start, url, column) => {
    const source = sources[segmentAt(lines, line, column)?.[1] ?? -1]
    if (!source?.startsWith('file:') || url.startsWith('/')) return whole
    const meant = path.join(fileURLToPath(source), '..', url)
    return fs.existsSync(meant) ? start + './' + idOfPath(path.relative(path.dirname(file), meant)).replaceAll(' ', '%20') : whole
  })).join('\n')
}

/** @type {(syntax: string) => Compiler} */
const sassCompiler = syntax => async ({ code, file, find }, options, root) => {
  /** @type {(url: string, context: { containingUrl: URL | null }) => Promise<URL | null>} */
  const findFileUrl = async (url, { containingUrl }) => {
    const { dir, base } = path.posix.parse(url)
    const partials = [base, '_' + base, base + '/index', base + '/_index'].flatMap(name => ['.scss', '.sass', '.css'].map(end => name + end))
    for (const name of [...partials, base]) {
      const found = await find(dir ? `${dir}/${name}` : name, containingUrl ? fileURLToPath(containingUrl) : file)
      if (found && /\.(s[ac]|c)ss$/.test(found)) return pathToFileURL(found)
    }
    return null
  }
  const { css, sourceMap, loadedUrls } = await loadCompiler(root, ['sass-embedded', 'sass'])
    .compileStringAsync(code, { ...options, syntax, sourceMap: true, url: pathToFileURL(file), importers: [...options.importers ?? [], { findFileUrl }] })
  const files = loadedUrls.filter((/** @type {URL} */ url) => url.protocol === 'file:').map((/** @type {URL} */ url) => fileURLToPath(url))
  return { css: css.includes('url(') ? rebaseURLs(css, sourceMap, file) : css, files }
}

/** @type {Compiler} */
async function compileLess ({ code, file, find }, options, root) {
  const less = loadCompiler(root, ['less'])
  class Files extends less.FileManager {
    /** @type {(name: string, folder: string, ...rest: unknown[]) => Promise<unknown>} */
    loadFile = async (name, folder, ...rest) => {
      const importer = path.join(folder, '_')
      const found = await find(path.extname(name) ? name : name + '.less', importer)
      return less.FileManager.prototype.loadFile.call(this, name, folder, ...rest).catch((/** @type {unknown} */ error) =>
        found ? less.FileManager.prototype.loadFile.call(this, found, folder, ...rest) : Promise.reject(error))
    }
  }
  const plugin = { install: (/** @type {unknown} */ _, /** @type {any} */ manager) => manager.addFileManager(new Files()) }
  const { css, imports } = await less.render(code, { rewriteUrls: 'all', ...options, filename: file, plugins: [...options.plugins ?? [], plugin] })
  return { css, files: imports }
}

/**
 * @param {any} error of Sass or of Less
 * @returns {{ file?: string, line: number, column: number }}
 */
function placeOf ({ span, filename, line, column }) {
  if (span?.url?.protocol !== 'file:') return { file: filename, line, column }
  return { file: fileURLToPath(span.url), line: span.start.line + 1, column: span.start.column }
}

/** @type {Record<string, Compiler | undefined>} */
const compilers = { scss: sassCompiler('scss'), sass: sassCompiler('indented'), less: compileLess }

/**
 * @param {string} language
 * @param {Sheet} sheet
 * @param {Record<string, any>} config
 */
async function preprocess (language, sheet, config) {
  const compile = compilers[language]
  if (!compile) throw new Error(`a sheet in the language "${language}" needs a plugin that is enforced before, and makes CSS of it`)
  const { additionalData = '', ...options } = config.css.preprocessorOptions[language] ?? {}
  const code = typeof additionalData === 'function' ? await additionalData(sheet.code, sheet.file) : additionalData + sheet.code
  return compile({ ...sheet, code }, options, config.root).catch(error => {
    const loc = placeOf(error)
    // The sheet's own lines may count from a <style> in its file.
    if (loc.file && idOfPath(loc.file) !== sheet.file) error.loc = loc
    throw error
  })
}

module.exports = { preprocess }
