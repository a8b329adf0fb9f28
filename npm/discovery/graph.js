// Makes the decisions that need the whole graph, before browserify sorts and numbers the rows.
const { format } = require('../run')
const { isJSON } = require('./names')

/** @typedef {import('./types').Module} Module */
/** @typedef {import('./types').PipelineRow} PipelineRow */
/** @typedef {import('./build').Build} Build */

/** The specifier by which an ES module imports its globals. The packer lets definitions see through it. */
const globalsSpecifier = 'packflat:globals'

/**
 * Resolves to the modules that are to be packed.
 * @param {Build} build
 * @param {PipelineRow[]} rows
 */
async function finishGraph (build, rows) {
  const modules = await modulesOf(build, rows)
  /** @param {Module} module */
  const isRoot = ({ row }) => Boolean(row.entry || row.expose || Object.hasOwn(build.b._expose, row.id))
  const roots = modules.filter(isRoot)
  const reachedBefore = reachedFrom(roots)
  await applyRedirects(build, modules)
  const added = [...makeJSONModules(modules), ...makeInstances(modules), ...injectEmitWarning(modules)]
  const reached = reachedFrom(roots)
  // A row that no root has ever led to comes from another plugin.
  const kept = [...modules.filter(module => reached.has(module) || !reachedBefore.has(module)), ...added.filter(module => reached.has(module))]

  for (const module of kept) {
    const error = errorIn(build, module)
    if (error) throw error
  }
  for (const module of kept) {
    const { row, description } = module
    warnOfHostImports(build, module)
    warnOfURLs(build, module)
    if (description?.type) row.type = description.type
    if (description?.isSideEffectFree && !isRoot(module)) row.pure = true
  }
  return [...kept, ...await injectGlobals(build, kept)]
}

/**
 * @param {Build} build
 * @param {PipelineRow[]} rows
 */
async function modulesOf (build, rows) {
  /** @type {Module[]} */
  const modules = await Promise.all(rows.map(async row => {
    const file = (row.expose && build.b._expose[row.id]) || row.file || String(row.id)
    const description = isJSON(row.file ?? '') ? undefined : await build.scanner.describe(file, String(row.source))
    return { row, file, description, resolutions: build.resolutionsOf(file), targets: new Map() }
  }))
  modules.sort((a, b) => String(a.row.id) < String(b.row.id) ? -1 : 1) // they came in any order
  /** @type {Map<unknown, Module>} */
  const byName = new Map(modules.map(module => [module.file, module]))
  for (const module of modules) byName.set(module.row.id, module)
  for (const { row, targets } of modules) {
    for (const [key, id] of Object.entries(row.deps ?? {})) {
      const target = byName.get(id)
      if (target) targets.set(key, target)
    }
  }
  return modules
}

/** @param {Module[]} roots */
function reachedFrom (roots) {
  const reached = new Set(roots)
  for (const module of reached) for (const target of module.targets.values()) reached.add(target)
  return reached
}

/**
 * @param {Module} module
 * @param {string} key
 * @param {Module} [target]
 */
function redirect ({ row, targets }, key, target) {
  row.deps[key] = target?.row.id ?? false
  if (target) targets.set(key, target)
  else targets.delete(key)
}

/**
 * Returns a synthetic module, which is named after a file.
 * @param {Module} beside
 * @param {string} suffix
 * @param {Pick<PipelineRow, 'source' | 'type'>} content
 * @returns {Module}
 */
function syntheticModule (beside, suffix, content) {
  const file = beside.file + suffix
  return { row: { id: beside.row.id + suffix, file, deps: {}, nomap: true, ...content }, file, resolutions: new Map(), targets: new Map() }
}

/**
 * @param {Module} module
 * @param {string} key
 */
const isOnlyImportCall = (module, key) => module.description?.byKey.get(key)?.[0].kind === 'import()'

/**
 * Returns the reason that a module cannot be bundled, if there is one.
 * @param {Build} build
 * @param {Module} module
 */
function errorIn (build, module) {
  const fault = module.description?.fault
  if (fault) return build.scanner.errorOf(module.file, fault)
  return [...module.resolutions].find(([key, resolution]) => resolution.error && !isOnlyImportCall(module, key))?.[1].error
}

/**
 * Has the binary apply the rules that it shares with `packflat build`, which internal/load/resolve's Redirects describes.
 * @param {Build} build
 * @param {Module[]} modules
 */
async function applyRedirects (build, modules) {
  const indexes = new Map(modules.map((module, index) => [module, index]))
  const byFile = new Map(modules.map((module, index) => [module.file, index]))
  const outline = modules.map(module => ({
    isES: module.description?.isES,
    hasError: Boolean(errorIn(build, module)),
    edges: [...module.targets].map(([key, target]) => ({
      to: indexes.get(target), main: byFile.get(module.resolutions.get(key)?.main ?? '') ?? -1, isDynamic: isOnlyImportCall(module, key)
    }))
  }))
  const keys = modules.map(module => [...module.targets.keys()])
  /** @type {Array<{ module: number, edge: number, to: number, isCut: boolean }>} */
  const redirects = await build.child.ask('redirect', outline) ?? []
  for (const { module, edge, to, isCut } of redirects) {
    const key = keys[module][edge]
    redirect(modules[module], key, isCut ? undefined : modules[to])
    if (isCut) modules[module].resolutions.set(key, { error: new Error(`there is an error in ${build.nameOf(modules[to].file)}`) })
  }
}

/**
 * @param {Build} build
 * @param {Module} module
 */
function warnOfHostImports (build, { file, description, resolutions }) {
  for (const [key, [{ line, column }]] of description?.byKey ?? []) {
    const cause = resolutions.get(key)?.error?.message
    if (cause) console.warn(format({ level: 'warning', file: build.nameOf(file), line, column, text: `this import() is left to the host: ${cause}` }))
  }
}

/**
 * @param {Build} build
 * @param {Module} module
 */
function warnOfURLs (build, { file, description, resolutions }) {
  if (build.options.format === 'esm' || build.options.sourceType === 'module') return
  for (const [key, [{ kind, line, column }]] of description?.byKey ?? []) {
    const text = resolutions.get(key)?.remote
    if (text && kind === 'import') console.warn(format({ level: 'warning', file: build.nameOf(file), line, column, text }))
  }
}

/**
 * With the attribute, a JSON file has only a default export, which is the object that require gives:
 *
 *     import data from './data.json' with { type: 'json' }
 * @param {Module[]} modules
 */
function makeJSONModules (modules) {
  /** @type {Map<Module, Module>} */
  const facades = new Map()
  for (const module of modules) {
    for (const [key, target] of module.targets) {
      if (!module.description?.byKey.get(key)?.every(request => request.attributes?.Type === 'json')) continue
      const facade = facades.get(target) ?? syntheticModule(target, '#default', { source: 'export { default } from "json"', type: 'module' })
      facades.set(target, facade)
      redirect(facade, 'json', target)
      redirect(module, key, facade)
    }
  }
  return facades.values()
}

/**
 * Each query or fragment makes another instance of an ES module:
 *
 *     import './a.js?1'; import './a.js?2'
 * @param {Module[]} modules
 */
function makeInstances (modules) {
  /** @type {Map<string, [Module, Module]>} */
  const instances = new Map()
  for (const module of modules) {
    for (const [key, original] of module.targets) {
      const suffix = module.resolutions.get(key)?.suffix
      if (!suffix || !original.description?.isES) continue
      const id = original.row.id + suffix
      const instance = instances.get(id)?.[0] ?? { ...original, row: { id, file: original.file, source: original.row.source, deps: {} } }
      instances.set(id, [instance, original])
      redirect(module, key, instance)
    }
  }
  return [...instances.values()].map(([instance, original]) => {
    instance.row.deps = { ...original.row.deps }
    instance.targets = new Map(original.targets)
    return instance
  })
}

/**
 * Injects a `process` of its own into CommonJS that only calls emitWarning, which the shim lacks. Packages do so
 * before they require their ES module. A bundle without ES modules stays as browserify makes it.
 * @param {Module[]} modules
 */
function injectEmitWarning (modules) {
  if (!modules.some(module => module.description?.isES)) return []
  const users = modules.filter(({ description, targets }) => description?.onlyEmitsWarnings && targets.has('_process'))
  if (users.length === 0) return []
  const shim = syntheticModule(users[0], '#process', { source: 'exports.emitWarning = function (warning) { console.warn(warning) }', type: 'commonjs' })
  for (const user of users) redirect(user, '_process', shim)
  return [shim]
}

/**
 * Has each ES module import its globals, and resolves to the synthetic modules that export them. The import comes first
 * since in a cycle, a module that this one imports can call its functions.
 * @param {Build} build
 * @param {Module[]} modules
 */
async function injectGlobals (build, modules) {
  /** @type {Map<string, Module>} */
  const globalsModules = new Map()
  await Promise.all(modules.map(async module => {
    const { row, file, description } = module
    if (!description?.globalsModule) return
    const { names, source, specifiers } = description.globalsModule
    // With the option noParse, the shims have not been followed.
    if (!specifiers.every(specifier => Object.hasOwn(row.deps, specifier))) return
    const deps = Object.fromEntries(specifiers.map(specifier => [specifier, row.deps[specifier]]))
    const content = JSON.stringify([source, deps])
    const globalsModule = globalsModules.get(content) ?? syntheticModule(module, '#globals', { source, type: 'commonjs' })
    globalsModules.set(content, globalsModule)
    globalsModule.row.deps = deps
    redirect(module, globalsSpecifier, globalsModule)
    const before = `import { ${names.join(', ')} } from "${globalsSpecifier}";\n`
    row.source = await build.scanner.wrap({ file, before, source: row.source, after: '', isES: true })
  }))
  return globalsModules.values()
}

module.exports = { finishGraph }
