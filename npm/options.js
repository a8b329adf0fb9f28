// Turns options, from JavaScript or from a command line through subarg, into the binary's flags.

/** @typedef {import('./types').Options} Options */

const switches = ['raw', 'iife', 'debug', 'hasExports', 'exposeAll', 'sourcesContent', 'shake', 'ignoreAnnotations', 'minify', 'keepNames', 'node', 'bundle', 'discover']
const texts = [
  'format', 'standalone', 'standaloneModule', 'externalRequireName', 'sourcemap', 'sourceRoot', 'sourceMapPrefix',
  'sourcesFrom', 'basedir', 'report', 'sourceType', 'interop', 'platform', 'banner', 'footer', 'mode'
]
const mapModes = ['linked', 'inline', 'external', 'both', 'true', 'false']
const known = new Set([...switches, ...texts, 'define', 'export', 'importAs', 'global', 'why', 'target', 'conditions', 'ecmaVersion'])
const withoutFlag = ['bundle', 'raw', 'iife', 'ecmaVersion', 'discover', 'platform', 'conditions']
const aliases = new Map([['s', 'standalone'], ['d', 'debug'], ['globalName', 'standalone'], ['treeShaking', 'shake']])

/** @param {string} name */
const camelCase = name => name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase())
/** @param {string} name */
const flagOf = name => '--' + name.replace(/[A-Z]/g, letter => '-' + letter.toLowerCase())

/**
 * Sorts out the options that are set. subarg keeps dashes in names, gives `--shake false` as a string, makes a
 * list of a repeated flag, and puts operands in `_`.
 * @param {object | null} [userOptions]
 * @returns {{ options: Options, unknown: string[] }}
 */
function normalize (userOptions) {
  /** @type {Record<string, unknown>} */
  const options = {}
  const unknown = []
  for (const [key, value] of Object.entries(userOptions ?? {})) {
    const name = aliases.get(camelCase(key)) ?? camelCase(key)
    const [, table, entry] = /^(define|global):(.+)$/.exec(key) ?? [] // --define:KEY=VALUE
    const last = Array.isArray(value) ? value.at(-1) : value
    if (key === '_') unknown.push(...[value].flat())
    else if (table) options[table] = [options[table], { [entry]: last }]
    else if (!known.has(name)) unknown.push(key)
    else if (value === undefined || value === null) continue
    else if (switches.includes(name)) options[name] = Boolean(last) && last !== 'false'
    else if (name === 'define' || name === 'global') options[name] = value ? [options[name], value] : options[name]
    else if (value !== false && value !== '') options[name] = texts.includes(name) ? last : value
  }
  if (options.mode !== undefined) {
    if (typeof options.mode !== 'string') throw new TypeError('packflat: the option mode needs a string')
    options.define = withNodeEnv(options.define, options.mode)
    delete options.mode
  }
  return { options, unknown }
}

/**
 * Adds the define that a mode stands for, unless the user has given that value.
 * @param {unknown} define
 * @param {string} mode
 */
function withNodeEnv (define, mode) {
  const isGiven = pairs(define).some(pair => /^process\.env\.NODE_ENV=|^process(\.env)?=.*"NODE_ENV"/s.test(pair))
  return isGiven ? define : [define, `process.env.NODE_ENV="${mode === 'development' ? mode : 'production'}"`]
}

/**
 * Lists `KEY=VALUE` texts. An object is a table of them, or what subarg makes of `[ --a.b 1 ]`.
 * @param {unknown} value
 * @returns {string[]}
 */
function pairs (value) {
  if (Array.isArray(value)) return value.flatMap(pairs)
  if (value === undefined) return []
  if (typeof value !== 'object' || value === null) return [String(value)]
  const { _: operands, ...table } = /** @type {Record<string, unknown>} */ (value)
  return Array.isArray(operands) ? [...pairs(operands), ...entries(table, true)] : entries(value, false)
}

/**
 * @param {object} table
 * @param {boolean} dotted whether nested objects stand for dotted keys
 * @returns {string[]}
 */
function entries (table, dotted) {
  return Object.entries(table).flatMap(([key, value]) => dotted && value?.constructor === Object
    ? entries(value, true).map(pair => `${key}.${pair}`)
    : `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`)
}

/**
 * Returns the flags for options. Each value is joined to its flag, so that none can pass for a flag itself.
 * @param {Options} options
 */
function toFlags (options) {
  const flags = ['--messages=json']
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || withoutFlag.includes(name)) continue
    if (name === 'sourcemap' && value === true) {
      flags.push('--sourcemap=inline')
      continue
    }
    if (texts.includes(name) && typeof value !== 'string' && typeof value !== 'number') {
      throw new TypeError(`packflat: the option ${name} needs a string`)
    }
    const values = texts.includes(name) || switches.includes(name) ? [value] : pairs(value)
    flags.push(...values.map(each => `${flagOf(name)}=${each}`))
  }
  if (options.platform === 'node' && options.node !== false) flags.push('--platform=node')
  // Without this, the answers would take the bundle's place.
  if (options.why !== undefined) flags.push('--outfile=-')
  return flags
}

/**
 * Returns the file that the option sourcemap names, if it names one and not a mode.
 * @param {Options} options
 */
function mapFileOf ({ sourcemap }) {
  return typeof sourcemap === 'string' && !mapModes.includes(sourcemap) ? sourcemap : undefined
}

/**
 * Whether a bundle is for Node.js, by the plugin's options or else by browserify's.
 * @param {{ _options: { node?: unknown }, argv?: object }} b
 * @param {Options} options
 */
function isForNode (b, { node, platform }) {
  return node ?? (platform ? platform === 'node' : Boolean(b._options.node || (b.argv && 'node' in b.argv && b.argv.node)))
}

module.exports = { flagOf, isForNode, mapFileOf, normalize, pairs, toFlags }
