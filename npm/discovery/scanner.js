// Has the binary read each module once the user's transforms have run, in the place of browserify's parsers.
const path = require('path')
const { Transform } = require('stream')
const { format } = require('../run')
const { Globals } = require('./globals')
const { isJSON, isPath } = require('./names')

/** @typedef {import('./types').Description} Description */
/** @typedef {import('./types').Request} Request */
/** @typedef {import('./build').Build} Build */

class Scanner {
  /**
   * @param {Build} build
   * @param {Map<string, { setting: string, description: Description }>} known the last text of each file, from any build
   */
  constructor (build, known) {
    this.build = build
    this.known = known
    /**
     * The text of each root, and of each file that this build has not taken from the option cache.
     * @type {Map<string, string>}
     */
    this.sources = new Map()
    /** @type {Globals | undefined} */
    this.takenGlobals = undefined
  }

  /** module-deps has all of its transforms only once it starts to walk. */
  get globals () { return (this.takenGlobals ??= new Globals(this.build.mdeps)) }

  install () {
    const { mdeps, b, realPaths } = this.build
    const { getTransforms, parseDeps, detective, persistentCache } = mdeps
    mdeps.getTransforms = (foundAs, ...rest) => {
      const { globals } = this
      return followedBy(getTransforms.call(mdeps, foundAs, ...rest), text => this.finish(realPaths.get(foundAs) ?? foundAs, foundAs, text, globals))
    }
    mdeps.parseDeps = (file, source) => {
      const description = this.known.get(file)?.description
      const isOurs = description?.source === source && (description.isES || !b._options.detect)
      mdeps.detective = isOurs ? () => [...description.byKey.keys()] : detective
      return parseDeps.call(mdeps, file, source)
    }
    mdeps.persistentCache = (file, id, manifest, read, done) => persistentCache.call(mdeps, file, id, manifest, read, (error, kept) => {
      if (kept) this.sources.set(file, kept.source)
      done(error, kept)
    })
  }

  /**
   * Resolves to the source of a file's row. CommonJS gets its globals here, and an ES module in graph.js.
   * @param {string} file
   * @param {string} foundAs the path before symlinks were resolved, which `__filename` shows
   * @param {string} text
   * @param {Globals} globals
   */
  async finish (file, foundAs, text, globals) {
    if (isJSON(file)) return text
    const body = text.replace(/^\ufeff/, '').replace(/^#![^\n]*\n/, '\n')
    let description = await this.describe(file, body)
    if (description.fault) {
      // browserify too leaves a text that it need not parse to its later stages, where a plugin may convert it.
      const hidesRequests = description.hasModuleSyntax || /\brequire\b/.test(body)
      if (hidesRequests && !this.build.dynamicFiles.has(file)) throw this.errorOf(file, description.fault)
    } else if (!description.isES) {
      description = await this.describe(file, await this.withGlobals(file, foundAs, description, globals))
    }
    this.sources.set(file, description.source)
    return description.source
  }

  /**
   * @param {string} file
   * @param {string} foundAs
   * @param {Description} description of CommonJS
   * @param {Globals} globals
   * @returns {Promise<string>}
   */
  async withGlobals (file, foundAs, { source, hasAmbiguousGlobal, globalUses = [] }, globals) {
    const { debug, insertGlobals } = this.build.b._options
    // The stub spares browserify a parse, but would change its map, or what it makes of an ambiguous mention.
    const isMapped = globalUses.length > 0 && (debug || this.build.hasMap) && await this.build.platformOf(file) === 'browserify'
    const inserted = (hasAmbiguousGlobal || insertGlobals || isMapped) && await globals.insert(foundAs, source)
    if (inserted) return inserted.text
    const wrapper = globalUses.length > 0 && await globals.wrapperFor(foundAs, globalUses)
    return wrapper ? this.wrap({ file, before: wrapper.before, source, after: wrapper.after }) : source
  }

  /**
   * Resolves to a source with text around it, and with a map past that text if the bundle is to have one.
   * @param {{ file: string, before: string, source: string, after: string, isES?: boolean }} parts
   * @returns {Promise<string>}
   */
  async wrap (parts) {
    return this.build.hasMap ? this.build.child.ask('wrap', parts) : parts.before + parts.source + parts.after
  }

  /**
   * Describes a file whose row has been made, in this build or an earlier one.
   * @param {string} file
   */
  async describeRead (file) {
    const source = this.sources.get(file) ?? this.build.mdeps.cache?.[file]?.source
    return source === undefined || isJSON(file) ? undefined : this.describe(file, source)
  }

  /**
   * @param {string} file
   * @param {string} source
   * @returns {Promise<Description>}
   */
  async describe (file, source) {
    const { build } = this
    const isEntry = build.entries.has(file)
    const platform = await build.platformOf(file)
    const setting = `${platform} ${isEntry}`
    const last = this.known.get(file)
    if (last?.setting === setting && last.description.source === source) return last.description

    /** @type {import('./types').Facts} */
    const facts = await build.child.ask('scan', { file, source, isEntry, platform })
    const globalsModule = facts.isES && facts.globalUses ? await this.globalsModuleOf(file, facts.globalUses) : undefined
    for (const specifier of globalsModule?.specifiers ?? []) facts.requests.push({ specifier, kind: 'require' })
    const description = { ...facts, source, globalsModule, byKey: this.byKey(facts.requests) }
    this.known.set(file, { setting, description })
    return description
  }

  /**
   * @param {string} file
   * @param {string[]} uses
   * @returns {Promise<import('./types').GlobalsModule | undefined>}
   */
  async globalsModuleOf (file, uses) {
    const wrapper = await this.globals.wrapperFor(file, uses)
    if (!wrapper?.names.length) return undefined
    const source = wrapper.before + wrapper.names.map(name => `exports.${name} = ${name};`).join('\n') + wrapper.after
    /** @type {import('./types').Facts} */
    const { requests } = await this.build.child.ask('scan', { file: file + '.cjs', source, platform: 'browserify' })
    return { names: wrapper.names, source, specifiers: requests.map(request => request.specifier) }
  }

  /**
   * A key is the specifier, unless a package is both required and imported, which can lead to two files.
   * @param {Request[]} requests
   */
  byKey (requests) {
    const required = new Set(requests.filter(request => request.kind === 'require').map(request => request.specifier))
    /** @param {Request} request */
    const rank = ({ kind, optional }) => optional ? 2 : Number(kind === 'import()')
    /** @type {Map<string, Request[]>} */
    const byKey = new Map()
    for (const request of [...requests].sort((a, b) => rank(a) - rank(b))) {
      const { specifier, kind } = request
      const isApart = kind !== 'require' && required.has(specifier) && !isPath(specifier) && this.build.mdeps.options.filter(specifier)
      const key = isApart ? `import:${specifier}` : specifier
      byKey.get(key)?.push(request) ?? byKey.set(key, [request])
    }
    return byKey
  }

  /**
   * @param {string} filename
   * @param {NonNullable<Description['fault']>} fault
   */
  errorOf (filename, fault) {
    const file = this.build.nameOf(filename)
    const hint = /^(\.[cm]?js)?$/.test(path.extname(file)) ? '' : ' (a file that is neither JavaScript nor JSON needs a transform)'
    const message = format({ ...fault, level: 'error', file, text: fault.text + hint })
    return Object.assign(new SyntaxError(message), { file, filename, line: fault.line, column: fault.column })
  }
}

/**
 * Returns a stream that passes its input through another, and then the whole text through a function.
 * @param {import('stream').Duplex} inner
 * @param {(text: string) => Promise<string>} finish
 */
function followedBy (inner, finish) {
  /** @type {Buffer[]} */
  const chunks = []
  const ended = new Promise(resolve => inner.on('data', chunk => chunks.push(Buffer.from(chunk))).on('end', resolve))
  const outer = new Transform({
    transform (chunk, _encoding, done) {
      inner.write(chunk)
      done()
    },
    flush (done) {
      inner.end()
      ended.then(() => finish(Buffer.concat(chunks).toString()))
        .then(text => process.nextTick(done, null, text), error => process.nextTick(done, error))
    }
  })
  inner.on('error', error => outer.destroy(error))
  return outer
}

module.exports = { Scanner }
