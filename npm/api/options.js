// Turns the options of build, context and a config file, which have esbuild's names, into the binary's settings.
const path = require('path')
const { flagOf } = require('../options')
const { failureWith } = require('./messages')

/**
 * @typedef {import('../types').BuildOptions} BuildOptions
 * @typedef {(value: any, name: string, options: BuildOptions) => string[]} Rule returns the flags, or throws the end of a sentence about the option
 */

/**
 * @param {unknown} condition
 * @param {string} complaint
 */
function need (condition, complaint) {
  if (!condition) throw new TypeError(complaint)
}

/** @type {(value: any) => string[]} */
function strings (value) {
  need(Array.isArray(value) && value.every(item => typeof item === 'string'), 'has to be an array of strings')
  return value
}

/** @type {(value: any) => [string, string][]} */
function entries (value) {
  need(typeof value === 'object' && !Array.isArray(value) && Object.values(value).every(item => typeof item === 'string'), 'has to be an object whose values are strings')
  return Object.entries(value)
}

/** @type {(type: string) => Rule} */
const plain = type => (value, name) => {
  need(typeof value === type, `has to be a ${type}`)
  return [`${flagOf(name)}=${value}`]
}
const [text, onOff] = [plain('string'), plain('boolean')]

/** @type {Rule} */
const table = (value, name) => entries(value).map(([key, item]) => `${flagOf(name)}=${key}=${item}`)
/** @type {Rule} */
const list = (value, name) => strings([value].flat()).map(item => `${flagOf(name)}=${item}`)
/** @type {(rule: Rule) => Rule} */
const withoutFlag = rule => (value, name, options) => rule(value, name, options) && []
/** @type {Rule} */
const anything = () => []

/** @type {(allowed: unknown[]) => Rule} */
const oneOf = allowed => (value, name) => {
  need(allowed.includes(value), `supports only ${allowed.map(item => JSON.stringify(item)).join(', ')}`)
  return [`${flagOf(name)}=${value}`]
}

/** @type {Rule} */
const byKindOfFile = (value, name) => entries(value).map(([kind, item]) => {
  need(kind === 'js' || kind === 'css', 'has the keys js and css')
  return `--${kind === 'css' ? 'css-' : ''}${name}=${item}`
})

/** @type {Rule} */
function partOfMinify (value, _, { minify, minifySyntax = minify, minifyWhitespace = minify, minifyIdentifiers = minify }) {
  need([minifySyntax, minifyWhitespace, minifyIdentifiers].every(part => Boolean(part) === value), 'is not supported on its own: use minify')
  return [`--minify=${value}`]
}

/** @type {Rule} */
function mainFields (value) {
  const [first, ...rest] = strings(value)
  const usual = 'browser,module,main'
  need(value.join() === usual || rest.join() === usual, 'supports only ["browser", "module", "main"], with at most one more name before them')
  return first === 'browser' ? [] : [`--browser-field=${first}`]
}

/** @type {Record<string, Rule>} These decide which modules there are, and how they are compiled. */
const graphRules = {
  bundle: withoutFlag(oneOf([true])),
  platform: oneOf(['browser', 'node', 'browserify']),
  target: list,
  define: table,
  alias: table,
  loader: table,
  external: value => strings(value).map(name => `--external:${name}`),
  packages: oneOf(['bundle', 'external']),
  conditions: list,
  mainFields,
  nodePaths: withoutFlag(strings),
  preserveSymlinks: onOff,
  treeShaking: onOff,
  ignoreAnnotations: onOff,
  jsx: oneOf(['automatic', 'transform']),
  jsxDev: onOff,
  jsxFactory: text,
  jsxFragment: text,
  jsxImportSource: text,
  tsconfig: withoutFlag((value, name, options) => oneOf(['tsconfig.json'])(path.relative(options.absWorkingDir ?? '', path.resolve(options.absWorkingDir ?? '', String(value))), name, options)),
  mode: text,
  envPrefix: list,
  publicDir: text,
  plugins: anything,
  pluginTimeout: withoutFlag(plain('number'))
}

/** @type {Record<string, Rule>} These shape the files of a build. */
const outputRules = {
  entryPoints: anything,
  outfile: text,
  outdir: text,
  outbase: withoutFlag(text),
  format: oneOf(['iife', 'esm', 'cjs']),
  globalName: text,
  splitting: (value, name, options) => value === false ? [] : onOff(value, name, options),
  entryNames: text,
  chunkNames: text,
  assetNames: text,
  outExtension: table,
  publicPath: text,
  minify: onOff,
  minifySyntax: partOfMinify,
  minifyWhitespace: partOfMinify,
  minifyIdentifiers: partOfMinify,
  keepNames: onOff,
  legalComments: withoutFlag(oneOf(['inline', 'eof'])),
  charset: withoutFlag((value, name, options) => oneOf(options.minify ? ['utf8', 'ascii'] : ['utf8'])(value, name, options)),
  banner: byKindOfFile,
  footer: byKindOfFile,
  sourcemap: oneOf([true, false, 'linked', 'inline', 'external', 'both']),
  sourceRoot: text,
  sourcesContent: onOff,
  allowOverwrite: withoutFlag(oneOf([false])),
  metafile: withoutFlag(onOff),
  manifest: (value, name, options) => value === false ? [] : (value === true ? onOff : text)(value, name, options),
  report: text
}

/** @type {Record<string, Rule>} */
const scriptRules = {
  absWorkingDir: withoutFlag(text),
  write: withoutFlag(onOff),
  stdin: anything,
  logLevel: withoutFlag(oneOf(['silent', 'error', 'warning', 'info', 'debug', 'verbose'])),
  logLimit: withoutFlag(plain('number')),
  color: withoutFlag(onOff)
}

/** @type {Record<string, Rule>} */
const serveRules = { proxy: table, port: plain('number'), host: text }

/** @type {(rules: Record<string, Rule>) => Record<string, Rule>} */
const checkedOnly = rules => Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, withoutFlag(rule)]))

/** One config file serves both commands. */
const rulesFor = {
  script: { ...graphRules, ...outputRules, ...scriptRules },
  build: { ...graphRules, ...outputRules, ...checkedOnly(serveRules) },
  serve: { ...graphRules, ...checkedOnly(outputRules), ...serveRules }
}

const unsupported = ['drop', 'dropLabels', 'inject', 'jsxSideEffects', 'lineLimit', 'logOverride', 'mangleCache', 'mangleProps', 'mangleQuoted',
  'pure', 'reserveProps', 'resolveExtensions', 'supported', 'tsconfigRaw', 'absPaths']

/**
 * Throws one error that names each option that is unknown, not supported or malformed.
 * @param {BuildOptions} options
 * @param {keyof typeof rulesFor} user
 */
function flagsOf (options, user) {
  const [rules, flags, errors] = [rulesFor[user], /** @type {string[]} */ ([]), /** @type {string[]} */ ([])]
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue
    try {
      need(!unsupported.includes(name), 'is not supported')
      need(Object.hasOwn(rules, name), Object.hasOwn(scriptRules, name) ? 'is for the API, not for a config file' : 'is unknown')
      need(value !== null, 'cannot be null')
      flags.push(...rules[name](value, name, options))
    } catch (error) {
      errors.push(`the option ${JSON.stringify(name)} ${/** @type {Error} */ (error).message}`)
    }
  }
  if (errors.length > 0) throw failureWith(...errors)
  return flags
}

/**
 * Returns the entries, and the names in the output folder of those that have one.
 * @param {BuildOptions} options
 */
function entriesOf ({ entryPoints = [] }) {
  const items = Array.isArray(entryPoints) ? entryPoints : Object.entries(entryPoints).map(([out, file]) => ({ in: file, out }))
  const named = items.map(item => typeof item === 'string' ? { in: item, out: '' } : item)
  if (typeof entryPoints !== 'object' || !named.every(item => typeof item?.in === 'string' && typeof item.out === 'string')) {
    throw failureWith('the option "entryPoints" has to be an array of paths or of { in, out }, or an object of paths')
  }
  for (const item of named.filter(item => item.out)) {
    const twin = named.find(other => other.out !== item.out && path.normalize(other.in) === path.normalize(item.in))
    if (twin) throw failureWith(`the option "entryPoints" gives ${item.in} two names, and an entry has one output; make the second a file that imports it`)
  }
  const outNames = named.map(item => [item.in, item.out.replaceAll('\\', '/')])
  return { entries: named.map(item => item.in), outNames: /** @type {Record<string, string>} */ (Object.fromEntries(outNames)) }
}

/**
 * Returns the environment for the binary.
 * @param {BuildOptions} options
 * @param {NodeJS.ProcessEnv} env
 */
const environmentOf = ({ nodePaths = [] }, env) => ({ ...env, NODE_PATH: [...nodePaths, env.NODE_PATH].filter(Boolean).join(path.delimiter) })

module.exports = { entriesOf, environmentOf, flagsOf }
