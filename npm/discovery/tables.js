// Completes a row's `deps` and `imports`, once browserify has given the rows their final ids.
const { isCore, isPath } = require('./names')

/** @typedef {import('./types').Module} Module */
/** @typedef {import('./build').Build} Build */

/**
 * @param {Build} build
 * @param {Module} module
 */
function completeTables (build, module) {
  const { row, description, resolutions } = module
  /** @type {NonNullable<import('../types').Row['imports']>} */
  const imports = Object.create(null)
  for (const [key, requests] of description?.byKey ?? []) {
    const [{ specifier }] = requests
    const kinds = requests.map(request => request.kind)
    // With the option noParse, a row has no keys.
    const isForHost = kinds.includes('import') && (!Object.hasOwn(row.deps, key) || build.isLeftToHost(specifier))
    const external = resolutions.get(key)?.external ?? (isForHost ? specifier : undefined)
    if (external && !module.targets.has(key)) row.deps[key] ||= external

    const id = row.deps[key] ?? false
    if (kinds.includes('import')) {
      if (key !== specifier) imports[specifier] = id
    } else if (kinds.includes('import()')) {
      imports[specifier] = id && (module.targets.has(key) || isForBundles(build, module, String(id))) && id
    }
  }
  if (Object.keys(imports).length > 0) row.imports = imports
}

/**
 * Reports whether an import() of an external module asks the page's other bundles, and not the host.
 * @param {Build} build
 * @param {Module} module
 * @param {string} id
 */
function isForBundles (build, module, id) {
  const isURL = !isPath(id) && /^\w+:|^\/\//.test(id)
  return build.renamed.includes(id) || (Boolean(module.description?.isES) && !isURL && !isCore(id))
}

module.exports = { completeTables }
