// Runs a project's PostCSS on each style sheet, as its configuration says.
const fs = require('fs')
const { createRequire } = require('module')
const path = require('path')
const { pathToFileURL } = require('url')

/** @typedef {import('./types').OnLoadResult} OnLoadResult */

const configNames = ['postcss.config.js', 'postcss.config.mjs', 'postcss.config.cjs', '.postcssrc.js', '.postcssrc.mjs', '.postcssrc.cjs', '.postcssrc.json', '.postcssrc']
/** These are found too, since a build without them would be wrong. Only newer versions of Node.js load the first six. */
const otherConfigNames = ['postcss.config.ts', 'postcss.config.mts', 'postcss.config.cts', '.postcssrc.ts', '.postcssrc.mts', '.postcssrc.cts', '.postcssrc.yaml', '.postcssrc.yml']
const sheetName = /\.(css|pcss|postcss)$/

/** @param {string} file */
const readJSON = file => JSON.parse(new TextDecoder().decode(fs.readFileSync(file)))

/**
 * Returns the file in a folder that configures PostCSS, if there is one.
 * @param {string} folder
 */
function findPostCSSConfig (folder) {
  const [manifest, ...files] = ['package.json', ...configNames, ...otherConfigNames].map(name => path.join(folder, name))
  try {
    return files.find(file => fs.existsSync(file)) ?? (readJSON(manifest).postcss && manifest)
  } catch { // the binary reports a package.json that is broken
    return undefined
  }
}

/**
 * Resolves to the function that processes a text.
 * @param {string} file
 */
async function loadProcessor (file) {
  /** @param {string} name */
  const load = async name => {
    const loaded = await import(pathToFileURL(createRequire(file).resolve(name)).href)
    return loaded.default?.__esModule ? loaded.default.default : loaded.default
  }
  const postcss = await load('postcss').catch(() => { throw new Error('this file needs PostCSS: run "npm install --save-dev postcss"') })
  if (/\.ya?ml$/.test(file)) throw new Error('YAML is not supported; write this file as JSON or JavaScript')
  let config = /\.[cm]?[jt]s$/.test(file) ? await load(file) : readJSON(file)
  if (path.basename(file) === 'package.json') config = config.postcss
  if (typeof config === 'function') config = await config({ env: process.env.NODE_ENV, cwd: path.dirname(file) })
  config = await config
  if (typeof config !== 'object' || config === null || Array.isArray(config)) throw new Error('this file has to give an object, such as { plugins: [] }')

  /** @type {any[]} */
  const listed = Array.isArray(config.plugins) ? config.plugins : Object.entries(config.plugins ?? {})
  const plugins = await Promise.all(listed.map(async item => {
    const [plugin, options] = Array.isArray(item) ? item : [item]
    if (typeof plugin !== 'string' || options === false) return options !== false && plugin
    const make = await load(plugin)
    return options && Object.keys(options).length > 0 ? make(options) : make
  }))
  const [parser, syntax, stringifier] = await Promise.all([config.parser, config.syntax, config.stringifier].map(item => typeof item === 'string' ? load(item) : item))
  const processor = postcss(plugins.filter(Boolean))
  /** @type {(text: string, from: string, withMap: boolean) => Promise<any>} */
  const run = (text, from, withMap) => processor.process(text, { parser, syntax, stringifier, from, to: from, map: withMap && { inline: true } })
  return run
}

/**
 * Adds to a result what a message of the type dir-dependency covers, or more.
 * @param {{ watchFiles: string[], watchDirs: string[] }} watched
 * @param {string} dir
 * @param {string} glob
 */
function watchFolder (watched, dir, glob) {
  const extensions = /\.\{?([\w,]+)\}?$/.exec(glob)?.[1].split(',')
  watched.watchDirs.push(dir)
  for (const entry of fs.existsSync(dir) ? fs.readdirSync(dir, { withFileTypes: true }) : []) {
    const file = path.join(dir, entry.name)
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
    if (entry.isDirectory() && glob.includes('/')) watchFolder(watched, file, glob)
    else if (extensions?.includes(path.extname(file).slice(1)) ?? true) watched.watchFiles.push(file)
  }
}

/**
 * Returns the plugin that loads sheets, and the step that processes them and those of other plugins.
 * @param {string} configFile
 * @param {{ withMaps: boolean, isWatching: boolean }} how
 */
function usePostCSS (configFile, { withMaps, isWatching }) {
  /** @type {ReturnType<typeof loadProcessor> | undefined} */
  let processor

  /** @type {(args: { path: string }, loaded: OnLoadResult) => Promise<OnLoadResult>} */
  async function afterLoad (args, loaded) {
    const isSheet = loaded.loader === 'default' ? sheetName.test(args.path) : loaded.loader === 'css' || loaded.loader === 'local-css'
    if (!isSheet) return loaded
    const watched = { watchFiles: [...loaded.watchFiles ?? []], watchDirs: [...loaded.watchDirs ?? []] }
    /** @param {any} message a warning or an error of PostCSS */
    const placeOf = ({ line, column = 1, file = args.path }) => line ? { file, line, column: column - 1 } : null
    try {
      processor ??= loadProcessor(configFile).catch(cause => {
        throw Object.assign(new Error(cause?.message ?? cause), { file: configFile, isAboutConfig: true })
      })
      const result = await (await processor)(new TextDecoder().decode(Buffer.from(loaded.contents ?? '')), args.path, withMaps)
      for (const { type, file, dir, glob = '**/*' } of isWatching ? result.messages : []) {
        if (type === 'dependency') watched.watchFiles.push(file)
        if (type === 'dir-dependency') watchFolder(watched, dir, glob)
      }
      const warnings = result.warnings().map((/** @type {any} */ warning) => ({ text: `PostCSS: ${warning.text}`, location: placeOf(warning) }))
      return { ...loaded, ...watched, contents: result.css, warnings: [...loaded.warnings ?? [], ...warnings] }
    } catch (cause) {
      const error = /** @type {any} */ (cause)
      if (error.file) watched.watchFiles.push(error.file)
      return { ...watched, errors: [{ text: `PostCSS: ${error.reason ?? error.message}`, location: error.isAboutConfig ? { file: configFile } : placeOf(error) }] }
    }
  }

  /** @type {import('./types').Plugin} */
  const plugin = {
    name: 'postcss',
    setup (build) {
      build.onLoad({ filter: sheetName, namespace: 'file' }, async ({ path: file }) => {
        const ownLoader = /\.module\.\w+$/.test(file) ? 'local-css' : 'css'
        return { contents: await fs.promises.readFile(file), loader: file.endsWith('.css') ? 'default' : ownLoader }
      })
    }
  }
  return { plugin, afterLoad }
}

module.exports = { findPostCSSConfig, usePostCSS, watchFolder }
