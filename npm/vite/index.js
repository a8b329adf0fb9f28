// Runs plugins for Vite and Rollup as one plugin for esbuild. They decide where a specifier leads and what a module
// holds. Unlike esbuild's, several of them can transform the same module.
const { configure } = require('./config')
const { Call } = require('./context')
const { hooksOf } = require('./hooks')
const { Loader } = require('./load')
const { Resolver, fileOf } = require('./resolve')

/**
 * @typedef {import('./hooks').Plugin} Plugin
 * @typedef {import('../types').OnLoadResult} OnLoadResult
 *
 * @typedef {object} Host
 * @property {string} mode
 * @property {boolean} withMaps
 * @property {Record<string, string>} loaders
 * @property {(source: object) => Promise<string>} transpile compiles TypeScript and JSX
 * @property {(file: string, contents: string) => Promise<OnLoadResult> | OnLoadResult} processSheet runs the project's PostCSS, if it has one
 */

/** These would change the output. Those that only serve Vite's development server are not listed. */
const ignoredHooks = ['resolveDynamicImport', 'resolveImportMeta', 'banner', 'footer', 'intro', 'outro', 'renderChunk', 'renderDynamicImport',
  'transformIndexHtml', 'generateBundle', 'writeBundle', 'closeBundle']

/** @param {Plugin} plugin */
function warningsOf (plugin) {
  const names = ignoredHooks.filter(name => plugin[name])
  return names.length === 0 ? [] : [{ pluginName: plugin.name, text: `packflat runs only the hooks for modules, and not ${names.join(', ')}` }]
}

/**
 * @param {Plugin[]} given
 * @param {Host} host
 * @returns {import('../types').Plugin} it has no name, so that each message has that of its own plugin
 */
const adapt = (given, host) => ({
  name: '',
  async setup (build) {
    const metas = new Map()
    const early = new Call({ root: '', metas, resolve: async () => null })
    const { plugins, environment } = await configure(given, build.initialOptions, host, early, (...args) => resolver.findFile(newCall(), ...args))
    const { config } = environment
    const hooks = (/** @type {string} */ name) => hooksOf(plugins, name, config.root)
    /** @type {Resolver} */
    const resolver = new Resolver(build, hooks('resolveId'), config)
    const loader = new Loader({ load: hooks('load'), transform: hooks('transform') }, resolver, config, host)
    /** @type {import('./context').Shared} */
    const shared = { root: config.root, environment, metas, resolve: (...args) => resolver.resolve(...args) }
    /** @param {string} [file] */
    const newCall = file => new Call(shared, file)
    /** @type {(name: string, ...args: unknown[]) => Promise<Call['findings']>} */
    const runAll = (name, ...args) => {
      const call = newCall()
      return call.answer(async () => { for (const hook of hooks(name)) await call.run(hook, args) })
    }

    const toSayOnce = [...early.findings.warnings, ...plugins.flatMap(warningsOf)]
    build.onStart(async () => {
      const { errors, warnings } = await runAll('buildStart', {})
      return { errors, warnings: [...toSayOnce.splice(0), ...warnings] }
    })
    build.onResolve({ filter: resolver.filter }, args => {
      const call = newCall()
      return call.answer(() => resolver.onResolve(call, args))
    })
    /**
     * A step that fails does not say what it has read, so the files of its last run stay watched.
     * @type {Map<string, string[]>}
     */
    const watchedFor = new Map()
    build.onLoad({ filter: /./ }, async args => {
      const id = resolver.idOf(args)
      if (id === undefined) return undefined
      const call = newCall(args.namespace === 'file' ? fileOf(id) : undefined)
      const result = await call.answer(() => loader.onLoad(call, id))
      if (result.errors.length > 0) result.watchFiles = [...new Set([...result.watchFiles, ...watchedFor.get(id) ?? []])]
      watchedFor.set(id, result.watchFiles)
      return result
    })
    build.onEnd(async result => {
      const { errors, warnings } = await runAll('buildEnd', result.errors[0] && new Error(result.errors[0].text))
      return { errors, warnings }
    })
  }
})

module.exports = { adapt }
