// Injects process, Buffer and the like. browserify's own transform decides their values, so all of its
// options hold. Where it cannot or need not parse a module, it is shown a stub that uses the same globals.

/** @typedef {import('./types').ModuleDeps} ModuleDeps */

/** @param {string} use such as `Buffer.isBuffer` */
const nameOf = use => use.split('.')[0]

class Globals {
  /**
   * Takes browserify's transform, which is the last to run, out of module-deps.
   * @param {ModuleDeps} mdeps
   */
  constructor (mdeps) {
    this.mdeps = mdeps
    /** @param {ModuleDeps['globalTransforms'][0]} entry */
    const isInserter = ([transform]) => typeof transform === 'function' && transform.name === 'globalTr'
    this.transform = /** @type {import('./types').GlobalsTransform | undefined} */ (mdeps.globalTransforms.find(isInserter)?.[0])
    mdeps.globalTransforms = mdeps.globalTransforms.filter(entry => !isInserter(entry))
    this.otherTransforms = mdeps.globalTransforms.length
  }

  /**
   * Resolves to what browserify makes of a source and the globals that it injects, or to undefined if it
   * cannot parse it.
   * @param {string} file
   * @param {string} source
   * @returns {Promise<{ text: string, names: string[] } | undefined>}
   */
  insert (file, source) {
    return new Promise((resolve, reject) => {
      if (!this.transform) return resolve({ text: source, names: [] })
      const stream = this.transform(file)
      this.mdeps.emit('transform', stream, file)
      /** @type {string[]} */
      const names = []
      /** @type {Buffer[]} */
      const chunks = []
      stream.on('global', use => names.push(nameOf(use)))
      stream.on('data', chunk => chunks.push(chunk))
      stream.on('error', error => 'type' in error && error.type === 'syntax' ? resolve(undefined) : reject(error))
      stream.on('end', () => resolve({ text: Buffer.concat(chunks).toString(), names }))
      stream.end(source)
    })
  }

  /**
   * Resolves to the wrapper for a module that makes these uses of globals, if it gets any.
   * @param {string} file
   * @param {string[]} uses
   */
  async wrapperFor (file, uses) {
    const stub = ['"packflat: a stub"', ...uses].join(';')
    const inserted = await this.insert(file, stub)
    if (!inserted?.names.length) return undefined
    const [before, after] = inserted.text.split(stub)
    const used = uses.map(nameOf)
    return { before, after: after.replace(/\n\/\/# sourceMappingURL=.*$/, ''), names: inserted.names.filter(name => used.includes(name)) }
  }
}

module.exports = { Globals }
