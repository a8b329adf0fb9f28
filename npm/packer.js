// The stream that stands in for browser-pack. It gathers rows, and runs the binary when they end: only then
// does browserify know which module is the standalone one, and whether any is exposed.
const { Transform } = require('stream')
const { toFlags } = require('./options')
const { run } = require('./run')

/** @typedef {import('./types').Options} Options */
/** @typedef {import('./types').Row} Row */

/** Rows are written to the binary in batches of about this many characters, which is what a pipe holds. */
const batchLength = 65536

class Packer extends Transform {
  /** @param {Options} options */
  constructor (options) {
    super({ objectMode: true })
    this.options = options
    this.hasExports = options.hasExports
    this.standaloneModule = options.standaloneModule
    /** Whether the plugin has marked every row that other bundles need, though that may be none. */
    this.exposuresKnown = false
    /** @type {Row[]} */
    this.rows = []
    /** @type {Uint8Array[]} */
    this.json = []
    this.abort = new AbortController()
  }

  /**
   * @param {any} chunk
   * @param {BufferEncoding} _encoding
   * @param {import('stream').TransformCallback} done
   */
  _transform (chunk, _encoding, done) {
    const isText = typeof chunk === 'string' || chunk instanceof Uint8Array
    if (isText === Boolean(this.options.raw)) {
      return done(new TypeError(`packflat: the stream takes ${isText ? 'row objects, since' : 'JSON text, unless'} the option raw is set`))
    }
    if (isText) this.json.push(Buffer.from(chunk))
    else this.rows.push(neededFields(chunk))
    done()
  }

  /** @param {import('stream').TransformCallback} done */
  _flush (done) {
    // The next tick keeps what a listener throws from becoming a rejection.
    this.pack().then(bundle => process.nextTick(done, null, bundle), error => process.nextTick(done, error))
  }

  /**
   * @param {Error | null} error
   * @param {(error: Error | null) => void} done
   */
  _destroy (error, done) {
    this.abort.abort()
    this.rows = []
    this.json = []
    done(error)
  }

  async pack () {
    // Text that is not an array of rows goes to the binary as it is, to be read or explained.
    const text = Buffer.concat(this.json)
    const rows = this.options.raw ? this.rows : parseRows(text)
    const options = { ...this.options, ...this.settleExposure(rows), standaloneModule: this.standaloneModule }
    if (!options.standalone) delete options.standaloneModule

    /** @param {Options} shape */
    const attempt = (shape, input = rows) => run(toFlags({ ...options, ...shape }), input ? batches(input) : [text], this.abort.signal, this.waitingProcess())
    if (options.format) return attempt({})
    if (options.standalone) return attempt({ sourceType: undefined })
    if (options.sourceType !== 'module') return attempt({ format: options.iife === false ? 'bare' : 'iife' })
    if (options.iife === false) return attempt({ format: 'esm' })
    // browser-pack-flat gives a script whatever the sourceType, so rows that can be a script stay one.
    const asScripts = rows?.map(row => ({ ...row, type: row.type ?? 'commonjs' }))
    return attempt({ sourceType: undefined }, asScripts).catch(error => {
      if (error.line === undefined) throw error
      return attempt({ format: 'esm' })
    })
  }

  /**
   * Returns a process of the binary that has been started already, if there is one.
   * @returns {import('./run').Running | undefined}
   */
  waitingProcess () { return undefined }

  /**
   * With hasExports, browser-pack lets the page require any id. That would keep every module apart, so here it
   * exposes the rows that are marked, and all of them only if none is.
   * @param {Row[] | undefined} rows
   * @returns {Options}
   */
  settleExposure (rows) {
    if (this.options.standalone) return { hasExports: undefined, exposeAll: undefined }
    if (this.hasExports === false) rows?.forEach(row => { row.expose = undefined })
    if (!this.hasExports || rows?.some(row => row.expose)) return { hasExports: undefined }
    return { hasExports: true, exposeAll: this.options.exposeAll ?? (rows && !this.exposuresKnown) }
  }
}

/**
 * Copies what the binary reads. browser-pack knows an exposed module by its id alone, whatever `expose` says.
 * @param {Row} row
 * @returns {Row}
 */
function neededFields ({ id, source, deps, imports, type, pure, entry, order, expose, file, sourceFile, nomap }) {
  return {
    id,
    source: Buffer.isBuffer(source) ? source.toString() : source,
    deps,
    imports,
    type,
    pure: pure ? true : undefined,
    entry: entry ? true : undefined,
    order,
    expose: expose ? true : undefined,
    file,
    sourceFile,
    nomap: nomap ? true : undefined
  }
}

/**
 * @param {Buffer} text
 * @returns {Row[] | undefined}
 */
function parseRows (text) {
  try {
    const rows = JSON.parse(text.toString())
    return Array.isArray(rows) ? rows.map(neededFields) : undefined
  } catch {
    return undefined
  }
}

/** @param {Row[]} rows */
function * batches (rows) {
  let batch = rows.length === 0 ? '[]' : ''
  for (const row of rows) {
    batch += JSON.stringify(row) + '\n'
    if (batch.length >= batchLength) {
      yield batch
      batch = ''
    }
  }
  if (batch) yield batch
}

module.exports = { Packer }
