// Gives the commands build and serve the options and plugins of packflat.config.js, and a project's PostCSS.
const fs = require('fs')
const path = require('path')
const { pathToFileURL } = require('url')
const { parseArgs } = require('util')
const { withDeadline } = require('./api/deadline')
const { findPostCSSConfig, usePostCSS } = require('./postcss')

const configNames = ['packflat.config.js', 'packflat.config.mjs', 'packflat.config.cjs']
/** These are found too, since a build without them would be wrong. Only newer versions of Node.js can load them. */
const typedConfigNames = ['packflat.config.ts', 'packflat.config.mts', 'packflat.config.cts']

/**
 * Returns what applies to a command line, or undefined if the binary can run it alone.
 * @param {string[]} args
 */
function findProject ([command, ...rest]) {
  if (command !== 'build' && command !== 'serve') return undefined
  /** @type {import('util').ParseArgsConfig['options']} */
  const options = { config: { type: 'string' }, mode: { type: 'string' }, watch: { type: 'boolean', short: 'w' }, debug: { type: 'boolean', short: 'd' }, help: { type: 'boolean', short: 'h' }, outfile: { type: 'string', short: 'o' }, outdir: { type: 'string' } }
  const { values, positionals, tokens } = parseArgs({ args: rest, options, strict: false, tokens: true })
  if (values.config === true || values.config === '') throw new Error('packflat: --config needs the name of a file')
  const ours = tokens.flatMap(token => token.kind === 'option' && ['config', 'no-config'].includes(token.name) ? [token.index, token.index + (token.inlineValue === false ? 1 : 0)] : [])
  const roots = command === 'serve' ? positionals : positionals.filter(word => /\.html?$/i.test(word)).map(page => path.dirname(page))
  const configFile = typeof values.config === 'string' ? values.config : [...configNames, ...typedConfigNames].find(name => fs.existsSync(name))
  const postCSSFile = [...roots, '.'].map(folder => findPostCSSConfig(path.resolve(folder))).find(Boolean)
  const asksForHelp = values.help || values['help-all']
  if (ours.length === 0 && (asksForHelp || !configFile && !postCSSFile)) return undefined
  return {
    command,
    args: rest.filter((_, index) => !ours.includes(index)),
    ...values['no-config'] || asksForHelp ? {} : { configFile, postCSSFile },
    mode: typeof values.mode === 'string' ? values.mode : undefined,
    namesOutput: ['outfile', 'outdir', 'list', 'deps'].some(name => values[name]),
    isWatching: command === 'serve' || Boolean(values.watch),
    withMaps: command === 'serve' || Boolean(values.sourcemap || values.debug)
  }
}

/**
 * @param {string} file
 * @param {{ command: string, mode: string }} context
 * @returns {Promise<import('./types').BuildOptions>}
 */
async function loadConfig (file, context) {
  if (!fs.existsSync(file)) throw new Error(`${file}: there is no such config file`)
  const load = async () => {
    const exported = (await import(pathToFileURL(file).href)).default
    return typeof exported === 'function' ? exported(context) : exported
  }
  const config = await withDeadline(load(), 'it', 0).catch(cause => {
    const reason = cause?.code === 'ERR_UNKNOWN_FILE_EXTENSION' ? `${cause.message}; write it in JavaScript` : cause?.stack ?? cause
    throw new Error(`${file}: cannot load this file: ${reason}`, { cause })
  })
  if (typeof config !== 'object' || config === null || Array.isArray(config)) throw new Error(`${file}: the default export has to be an object of options, or a function that returns one`)
  return { ...config }
}

/**
 * Starts the binary for a project. The plugins have to be disposed when it ends.
 * @param {string} binary
 * @param {NonNullable<ReturnType<typeof findProject>>} project
 */
async function startWithProject (binary, { command, args, configFile, postCSSFile, mode, namesOutput, isWatching, withMaps }) {
  const api = require('./api')
  const { Channel } = require('./api/channel')
  const { signedText, toWire } = require('./api/messages')
  const { entriesOf, environmentOf, flagsOf } = require('./api/options')
  const { Plugins } = require('./api/plugins')
  const { resultOf, streamHandlers } = require('./api/result')

  const env = { ...process.env }
  /** Plugins ask NODE_ENV, as under Vite. @param {string} mode */
  const announce = mode => { process.env.NODE_ENV = env.NODE_ENV ?? (mode === 'development' ? mode : 'production') }
  const firstMode = mode ?? (command === 'serve' ? 'development' : 'production')
  announce(firstMode)
  const options = configFile ? await loadConfig(configFile, { command, mode: firstMode }) : {}
  if (!mode && options.mode) announce(options.mode)
  const plugins = new Plugins(options)
  let flags, entries
  try {
    await plugins.addFromOptions(api, { mode: mode ?? options.mode ?? firstMode, withMaps })
    flags = flagsOf(namesOutput ? { ...options, outfile: undefined, outdir: undefined } : options, command === 'serve' ? 'serve' : 'build')
    entries = entriesOf(options)
  } catch (cause) {
    await plugins.dispose()
    const { errors, message } = /** @type {import('./types').BuildFailure} */ (cause)
    throw new Error((errors?.map(signedText) ?? [message]).map(text => `${configFile}: ${text}`).join('\n'), { cause })
  }
  if (postCSSFile) {
    const { plugin, afterLoad } = usePostCSS(postCSSFile, { isWatching, withMaps: withMaps || Boolean(options.sourcemap) })
    await plugins.add(plugin, api)
    plugins.afterLoad = afterLoad
  }

  /** The binary prints its own messages, and gets back those that are new. @param {unknown} ended */
  async function end (ended) {
    const result = resultOf(ended, plugins.messages, options)
    const known = new Set([...result.errors, ...result.warnings])
    await plugins.end(result)
    const [errors, warnings] = [result.errors, result.warnings].map(list => list.filter(message => !known.has(message)).map(message => toWire({ ...message, text: signedText(message) })))
    return { errors, warnings }
  }
  const settings = { args: [command, ...flags, ...args], ...entries, outbase: options.outbase, plugins: plugins.settings, metafile: options.metafile }
  const channel = new Channel(binary, settings, { ...streamHandlers, ...plugins.handlers, end }, { cwd: process.cwd(), env: environmentOf(options, env), isCommand: true })
  plugins.callBinary = (method, value) => channel.call(method, value)
  channel.closed.catch(() => {}) // the command listens to the process itself
  return { child: channel.child, dispose: async () => (await plugins.dispose()).forEach(error => console.error(`${configFile}: ${signedText(error)}`)) }
}

module.exports = { findProject, startWithProject }
