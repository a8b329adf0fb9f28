// Gives plugins the config that Vite would, and takes the options that they ask for.
const path = require('path')
const { hooksOf, idOfPath } = require('./hooks')

/**
 * @typedef {import('../types').BuildOptions} BuildOptions
 * @typedef {import('./hooks').Plugin} Plugin
 */

/** The bundler makes URLs of these, and a transform never sees their bytes. */
const assetName = /\.(a?png|avif|bmp|cur|gif|ico|jfif|p?jpe?g|jxl|pjp|svg|webp|eot|[ot]tf|woff2?|aac|flac|m4a|mov|mp[34]|ogg|opus|vtt|wav|webm|pdf|txt|wasm|webmanifest)$/i

const usualMainFields = ['browser', 'module', 'main']

/** @param {any} value */
const isPlain = value => Boolean(value) && Object.getPrototypeOf(value) === Object.prototype

/** @type {(alias: any) => { find: string | RegExp, replacement: string }[]} */
const aliasList = alias => Array.isArray(alias) ? alias : Object.entries(alias ?? {}).map(([find, replacement]) => ({ find, replacement }))

/**
 * Objects are merged and lists joined, as by Vite's mergeConfig.
 * @param {Record<string, any>} into
 * @param {Record<string, any>} more
 */
function merge (into, more) {
  for (const [key, value] of Object.entries(more)) {
    if (value === undefined || value === null) continue
    if (key === 'alias') into[key] = [...aliasList(value), ...aliasList(into[key])]
    else if (Array.isArray(value) && Array.isArray(into[key])) into[key] = [...into[key], ...value]
    else into[key] = isPlain(value) && isPlain(into[key]) ? merge({ ...into[key] }, value) : value
  }
  return into
}

/** These would change the output, and no option takes them. */
const ignoredSettings = ['resolve.extensions', 'css.modules', 'css.postcss',
  ...['rollupOptions', 'rolldownOptions'].flatMap(name => ['input', 'external', 'plugins'].map(key => `build.${name}.${key}`))]

/** @param {Record<string, any>} config */
const ignoredSettingsOf = config => ignoredSettings.filter(name => name.split('.').reduce((value, key) => value?.[key], config))

/**
 * Adds what the plugins have asked for to the options. The user's own win.
 * @param {BuildOptions} options
 * @param {Record<string, any>} config
 */
function takeOptions (options, { define, resolve, esbuild, oxc, base, envPrefix }) {
  if (base !== '/') options.publicPath ??= base || './'
  if (envPrefix) options.envPrefix ??= [envPrefix].flat()
  const [field] = resolve.mainFields ?? []
  const isForBrowsers = (options.platform ?? 'browser') === 'browser'
  if (field && isForBrowsers && !usualMainFields.includes(field)) options.mainFields ??= [field, ...usualMainFields]
  const defines = Object.entries(define).filter(([, value]) => value !== undefined)
  options.define = { ...Object.fromEntries(defines.map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)])), ...options.define }
  // The mode and the platform decide the rest.
  const conditions = resolve.conditions.filter((/** @type {string} */ name) => !/^(browser|module|node|development|production)\b/.test(name))
  if (conditions.length > 0) options.conditions = [...new Set([...options.conditions ?? [], ...conditions])]
  if (esbuild?.jsx === 'automatic' || oxc?.jsx?.runtime === 'automatic') options.jsx ??= 'automatic'
  options.jsxImportSource ??= esbuild?.jsxImportSource ?? oxc?.jsx?.importSource
}

/**
 * Runs the hooks about the config. The command is always "build", since no plugin gets a server to talk to.
 * @param {Plugin[]} given
 * @param {BuildOptions} options
 * @param {{ mode: string, withMaps: boolean }} host
 * @param {import('./context').Call} call
 * @param {(specifier: string, importer: string, isSheet: boolean) => Promise<string | undefined>} findFile
 */
async function configure (given, options, { mode, withMaps }, call, findFile) {
  const root = idOfPath(path.resolve(options.absWorkingDir ?? ''))
  const [isProduction, base] = [mode !== 'development', options.publicPath ?? '/']
  const env = { command: 'build', mode, isSsrBuild: false, isPreview: false }
  /** @type {Record<string, any>} */
  const config = { root, mode, base, logLevel: 'warn', define: { ...options.define } }
  const plugins = given.filter(({ apply }) => typeof apply === 'function' ? apply(config, env) : apply !== 'serve')
  for (const hook of hooksOf(plugins, 'config', root)) {
    const before = ignoredSettingsOf(config)
    merge(config, await call.run(hook, [config, env]) ?? {})
    const added = ignoredSettingsOf(config).filter(name => !before.includes(name))
    if (added.length > 0) call.findings.warnings.push({ pluginName: hook.plugin.name, text: `packflat does not follow ${added.join(', ')}, which this plugin sets` })
  }
  for (const hook of hooksOf(plugins, 'configEnvironment', root)) merge(config, await call.run(hook, ['client', Object.assign(config, { consumer: 'client' }), env]) ?? {})

  const warn = (/** @type {string} */ text) => console.warn(text)
  const resolved = merge({
    command: 'build',
    consumer: 'client',
    isProduction,
    isWorker: false,
    publicDir: idOfPath(path.resolve(root, options.publicDir ?? 'public')),
    cacheDir: `${root}/node_modules/.cache`,
    env: { MODE: mode, BASE_URL: base, PROD: isProduction, DEV: !isProduction },
    resolve: { alias: [], conditions: [], dedupe: [] },
    build: { outDir: options.outdir ?? 'dist', assetsDir: 'assets', sourcemap: withMaps, minify: Boolean(options.minify), cssCodeSplit: true, ssr: false, rollupOptions: {} },
    css: { preprocessorOptions: {} },
    server: { hmr: false },
    optimizeDeps: {},
    ssr: {},
    experimental: {},
    inlineConfig: {},
    createResolver: (/** @type {any} */ how) => (/** @type {string} */ specifier, /** @type {string} */ importer) => findFile(specifier, importer, how?.extensions?.[0] === '.css'),
    logger: { info () {}, warn, warnOnce: warn, error: warn }
  }, config)
  Object.assign(resolved, { plugins, assetsInclude: (/** @type {string} */ file) => assetName.test(file) })
  const environment = { name: 'client', mode: 'build', config: resolved, logger: resolved.logger, getTopLevelConfig: () => resolved }
  for (const hook of hooksOf(plugins, 'configResolved', root)) await call.run(hook, [resolved])
  takeOptions(options, resolved)

  const applied = []
  for (const plugin of plugins) {
    const answer = !plugin.applyToEnvironment || await plugin.applyToEnvironment(environment)
    applied.push(...answer === true ? [plugin] : [answer].flat().filter(Boolean))
  }
  return { plugins: applied, environment }
}

module.exports = { assetName, configure }
