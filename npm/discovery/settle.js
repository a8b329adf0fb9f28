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
async function settle (build, rows) {
  const modules = await modulesOf(build, rows)
  /** @param {Module} module */
  const isRoot = ({ row }) => Boolean(row.entry || row.expose || Object.hasOwn(build.b._expose, row.id))
  const roots = modules.filter(isRoot)
  const reachedBefore = reachedFrom(roots)
  preferMain(modules)
  leaveBrokenToHost(build, modules)
  const made = [...makeJSONModules(modules), ...makeInstances(modules), ...giveEmitWarning(modules)]
  const reached = reachedFrom(roots)
  // A row that no root has ever led to comes from another plugin.
  const kept = [...modules.filter(module => reached.has(module) || !reachedBefore.has(module)), ...made.filter(module => reached.has(module))]

  for (const module of kept) {
    const error = errorIn(build, module)
    if (error) throw error
  }
  for (const module of kept) {
    const { row, description } = module
    warnOfHostImports(build, module)
    warnOfURLs(build, module)
    if (description?.type) row.type = description.type
    if (description?.pure && !isRoot(module)) row.pure = true
  }
  return [...kept, ...await giveGlobals(build, kept)]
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
    return { row, file, description, links: build.linksOf(file), targets: new Map() }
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
 * Returns a module that is no file, and that lies beside one that is.
 * @param {Module} beside
 * @param {string} suffix
 * @param {Pick<PipelineRow, 'source' | 'type'>} content
 * @returns {Module}
 */
function generated (beside, suffix, content) {
  const file = beside.file + suffix
  return { row: { id: beside.row.id + suffix, file, deps: {}, nomap: true, ...content }, file, links: new Map(), targets: new Map() }
}

/**
 * Keeps a package from running twice where import has found its "module" and require its "main".
 * @param {Module[]} modules
 */
function preferMain (modules) {
  const byFile = new Map(modules.map(module => [module.file, module]))
  for (const module of modules) {
    for (const [key, { main }] of module.links) {
      if (main && byFile.has(main) && module.targets.has(key)) redirect(module, key, byFile.get(main))
    }
  }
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
  return [...module.links].find(([key, link]) => link.error && !isOnlyImportCall(module, key))?.[1].error
}

/**
 * Cuts each import() in CommonJS that leads to an error. browserify follows no import(), so it builds such a program.
 * @param {Build} build
 * @param {Module[]} modules
 */
function leaveBrokenToHost (build, modules) {
  const causes = new Map(modules.filter(module => errorIn(build, module)).map(module => [module, module]))
  if (causes.size === 0) return
  /** @type {Map<Module, Array<[Module, string]>>} */
  const users = new Map(modules.map(module => [module, []]))
  for (const module of modules) for (const [key, target] of module.targets) users.get(target)?.push([module, key])
  for (const [broken, cause] of causes) {
    for (const [user, key] of users.get(broken) ?? []) {
      if (!user.description?.isES && isOnlyImportCall(user, key)) {
        redirect(user, key)
        user.links.set(key, { error: new Error(`there is an error in ${build.nameOf(cause.file)}`) })
      } else if (!causes.has(user)) {
        causes.set(user, cause)
      }
    }
  }
}

/**
 * @param {Build} build
 * @param {Module} module
 */
function warnOfHostImports (build, { file, description, links }) {
  for (const [key, [{ line, column }]] of description?.byKey ?? []) {
    const cause = links.get(key)?.error?.message
    if (cause) console.warn(format({ level: 'warning', file: build.nameOf(file), line, column, text: `this import() is left to the host: ${cause}` }))
  }
}

/**
 * @param {Build} build
 * @param {Module} module
 */
function warnOfURLs (build, { file, description, links }) {
  if (build.options.format === 'esm' || build.options.sourceType === 'module') return
  for (const [key, [{ kind, line, column }]] of description?.byKey ?? []) {
    const text = links.get(key)?.remote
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
      const facade = facades.get(target) ?? generated(target, '#default', { source: 'export { default } from "json"', type: 'module' })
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
      const suffix = module.links.get(key)?.suffix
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
 * Gives a `process` of its own to CommonJS that only calls emitWarning, which the shim lacks. Packages do so
 * before they require their ES module. A bundle without ES modules stays as browserify makes it.
 * @param {Module[]} modules
 */
function giveEmitWarning (modules) {
  if (!modules.some(module => module.description?.isES)) return []
  const users = modules.filter(({ description, targets }) => {
    if (!description || description.isES || !targets.has('_process')) return false
    const calls = description.source.match(/\bprocess\.emitWarning\s*\(/g)
    return calls && description.source.match(/\bprocess\b/g)?.length === calls.length + 1 // and the wrapper's parameter
  })
  if (users.length === 0) return []
  const shim = generated(users[0], '#process', { source: 'exports.emitWarning = function (warning) { console.warn(warning) }', type: 'commonjs' })
  for (const user of users) redirect(user, '_process', shim)
  return [shim]
}

/**
 * Has each ES module import its globals, and resolves to the companions that export them. The import comes first
 * since in a cycle, a module that this one imports can call its functions.
 * @param {Build} build
 * @param {Module[]} modules
 */
async function giveGlobals (build, modules) {
  /** @type {Map<string, Module>} */
  const companions = new Map()
  await Promise.all(modules.map(async module => {
    const { row, file, description } = module
    if (!description?.companion) return
    const { names, source, specifiers } = description.companion
    // With the option noParse, the shims have not been followed.
    if (!specifiers.every(specifier => Object.hasOwn(row.deps, specifier))) return
    const deps = Object.fromEntries(specifiers.map(specifier => [specifier, row.deps[specifier]]))
    const content = JSON.stringify([source, deps])
    const companion = companions.get(content) ?? generated(module, '#globals', { source, type: 'commonjs' })
    companions.set(content, companion)
    companion.row.deps = deps
    redirect(module, globalsSpecifier, companion)
    const before = `import { ${names.join(', ')} } from "${globalsSpecifier}";\n`
    row.source = await build.scanner.wrap({ file, before, source: row.source, after: '', isES: true })
  }))
  return companions.values()
}

module.exports = { settle }
