// Hooks into the three layers through which module-deps resolves a key of a row's `deps`:
//
//   mdeps.resolve    the cache, and the package of the file   here: which request the key stands for
//   mdeps.resolver   -i, -x and -u by file, and symlinks         here: the key's specifier
//   b._bresolve      the search                               here: locate.js
const path = require('path')
const { Search } = require('./locate')
const { isPath, withoutPrefix } = require('./names')

/** @typedef {import('./types').Parent} Parent */
/** @typedef {import('./types').Request} Request */
/** @typedef {import('./types').Resolve} Resolve */
/** @typedef {import('./types').Resolution} Resolution */
/** @typedef {import('./build').Build} Build */

/**
 * The request that each parent object stands for, while it is being resolved.
 * @type {WeakMap<Parent, { build: Build, request: Request, resolution: Resolution }>}
 */
const underway = new WeakMap()
/** @type {WeakSet<Resolve>} */
const hooks = new WeakSet()

/** These two say that a request leads out of the bundle: the first to mdeps.resolve, and the second to postFilter. */
const leftOutError = new Error('left out')
const leftOutFile = '\0left out'

/** @param {Build} build */
function installResolver (build) {
  const { b, mdeps } = build
  const { resolve, resolver, options: { filter, postFilter } } = mdeps
  mdeps.resolve = (key, parent, done) => {
    const next = resolve.bind(mdeps)
    if (parent.id === mdeps.top.id) return resolveRoot(build, key, parent, next, done)
    // The platform says whether what the cache has for the key still holds.
    Promise.all([build.scanner.describeRead(parent.id), build.platform()])
      .then(([description]) => process.nextTick(resolveKey, build, key, parent, description, next, done), error => build.fail(error))
  }
  mdeps.resolver = (key, parent, done) => {
    const specifier = underway.get(parent)?.request.specifier ?? key
    resolver.call(mdeps, b._ignore.includes(withoutPrefix(specifier)) ? withoutPrefix(specifier) : specifier, parent, done)
  }
  mdeps.options.postFilter = (key, file, manifest) => file !== leftOutFile && postFilter(key, file, manifest)
  // --no-bundle-external would take these keys for packages.
  mdeps.options.filter = key => filter(key) || (key.startsWith('#') && ![...b._external, ...b._exclude].includes(key) && b._options.bundleExternal === false)
  if (!hooks.has(b._bresolve)) hooks.add(b._bresolve = hookedSearch(b._bresolve.bind(b)))
}

/**
 * @param {Resolve} ownResolve
 * @returns {Resolve}
 */
function hookedSearch (ownResolve) {
  return (specifier, parent, done) => {
    const current = underway.get(parent)
    if (!current) return ownResolve(specifier, parent, done)
    underway.delete(parent)
    const { build, request, resolution } = current
    new Search(build, { ...request, specifier }, parent, ownResolve).run().then(({ file, manifest, error, ...rest }) => {
      Object.assign(resolution, rest)
      process.nextTick(done, file ? null : error ?? leftOutError, file, manifest)
    }, error => build.fail(error))
  }
}

/**
 * Resolves an entry, or a module that -r names.
 * @param {Build} build
 * @param {string} specifier
 * @param {Parent} parent
 * @param {Resolve} resolve
 * @param {import('./types').Resolved} done
 */
function resolveRoot (build, specifier, parent, resolve, done) {
  underway.set(parent, { build, request: { specifier, kind: 'require' }, resolution: {} })
  resolve(specifier, parent, (error, file, manifest, foundAs) => {
    if (error === leftOutError) return done(null, leftOutFile)
    const known = file ?? specifier // a stream has a name that leads nowhere
    build.roots.add(known)
    const cached = build.mdeps.cache?.[known] // which the choice of the platform may drop
    if (cached) build.scanner.sources.set(known, cached.source)
    if (build.mdeps.entries.includes(specifier)) build.entries.add(known)
    if (file && foundAs) build.realPaths.set(foundAs, file)
    done(error, file, manifest, foundAs)
  })
}

/**
 * @param {Build} build
 * @param {string} key
 * @param {Parent} parent
 * @param {import('./types').Description | undefined} description
 * @param {Resolve} resolve
 * @param {import('./types').Resolved} done
 */
function resolveKey (build, key, parent, description, resolve, done) {
  // A key that the text does not show is one that a transform has added.
  const requests = description?.byKey.get(key) ?? [{ specifier: key, kind: 'require' }]
  const request = { ...requests[0], discarded: requests.every(each => each.discarded) }
  const { specifier, kind } = request
  /** @type {Resolution} */
  const resolution = {}
  build.resolutionsOf(parent.id).set(key, resolution)
  // Such code is meant to run only where the host has the module: if (isNode) await import('fs')
  const shim = build.mdeps.options.modules[withoutPrefix(specifier)]
  if (kind === 'import()' && typeof shim === 'string' && path.basename(shim) === '_empty.js') return done(null, leftOutFile)

  const isParentDynamic = build.dynamicFiles.has(parent.id)
  const isDynamic = isParentDynamic || (kind === 'import()' && !description?.isES)
  // A cache holds a file, but not the rest of a resolution, so these are asked under a key that it cannot have.
  const mayHaveMore = kind !== 'require' && (!isPath(specifier) || /[?#]/.test(specifier))
  underway.set(parent, { build, request, resolution })
  resolve(mayHaveMore ? `\0${key}` : key, parent, (error, file, manifest, foundAs) => {
    if (error === leftOutError || (error && request.optional)) return done(null, leftOutFile)
    const mayWait = kind === 'import()' || (isParentDynamic && !build.b._options.ignoreMissing)
    if (error && mayWait) {
      resolution.error = error
      return done(null, leftOutFile)
    }
    if (file && foundAs) build.realPaths.set(foundAs, file)
    if (file && isDynamic && !build.mdeps.visited[file]) build.dynamicFiles.add(file)
    done(error, file, manifest, foundAs)
  })
}

module.exports = { installResolver }
