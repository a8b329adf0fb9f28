// Keeps outputs off the files that only browserify knows of. The binary guards those that the rows name.
const fs = require('fs')
const path = require('path')
const { mapFileOf } = require('./options')

/** @typedef {{ holds: string, name: string, identity: string | undefined }} Output */

/**
 * Returns what all names of an existing regular file have in common.
 * @param {string | number} file a path or a descriptor
 */
function identify (file) {
  try {
    const stats = typeof file === 'number' ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true })
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined
  } catch {
    return undefined
  }
}

/**
 * Resolves the links in an absolute path, as far as it exists.
 * @param {string} file
 * @returns {string}
 */
function realPath (file) {
  try {
    return fs.realpathSync.native(file)
  } catch {
    return path.dirname(file) === file ? file : path.join(realPath(path.dirname(file)), path.basename(file))
  }
}

/**
 * @param {string} holds
 * @param {unknown} name
 * @returns {Output[]}
 */
function outputAt (holds, name) {
  if (typeof name !== 'string' || name === '-' || name.startsWith('/dev/')) return []
  const file = realPath(path.resolve(name))
  return [{ holds, name, identity: identify(file) ?? file }]
}

/**
 * Throws if the bundle, the map or the report would replace another of them, or a file that was read.
 * @param {import('./types').Options} options
 * @param {{ o?: unknown, outfile?: unknown } | undefined} argv browserify's command line, if it has one
 * @param {Iterable<string>} inputs
 */
function checkOutputs (options, argv, inputs) {
  const outfile = argv?.o ?? argv?.outfile
  const bundle = argv && !outfile ? [{ holds: 'the bundle', name: 'standard output', identity: identify(1) }] : outputAt('the bundle', outfile)
  /** @type {Map<string, Output>} */
  const outputs = new Map()
  for (const output of [...bundle, ...outputAt('the source map', mapFileOf(options)), ...outputAt('the report', options.report)]) {
    if (output.identity === undefined) continue
    const other = outputs.get(output.identity)
    if (other) throw new Error(`packflat: ${other.holds} and ${output.holds} would both be written to ${output.name}`)
    outputs.set(output.identity, output)
  }
  if (![...outputs.values()].some(output => fs.existsSync(output.name))) return
  for (const input of inputs) {
    const output = outputs.get(identify(input) ?? '')
    if (output) throw new Error(`${output.name}: this file is an input of the bundle, so packflat does not overwrite it with ${output.holds}`)
  }
}

module.exports = { checkOutputs }
