// Converts between the binary's messages and those of the API, which have esbuild's shape.
const { format } = require('../run')

/**
 * @typedef {import('../types').Message} Message
 * @typedef {import('../types').PartialMessage} PartialMessage
 * @typedef {{ File: string, Line: number, Column: number, Text: string, SourceLine: string, Caret: number }} Wire as flat.Message
 */

/**
 * Fills in what a plugin has left out.
 * @param {PartialMessage} message
 * @param {string} plugin
 * @returns {Message}
 */
function complete ({ id = '', pluginName, text = '', location, notes = [], detail }, plugin) {
  const place = location?.file ? { namespace: '', line: 0, column: 0, length: 0, lineText: '', suggestion: '', ...location, file: location.file } : null
  return { id, pluginName: pluginName || plugin, text: String(text), location: place, notes, detail }
}

/**
 * @param {any} error
 * @returns {PartialMessage}
 */
const thrown = error => ({ text: String(error?.message ?? error), pluginName: error?.report?.pluginName, detail: error })

/** @param {Message} message */
const signedText = ({ pluginName, text }) => pluginName ? `[plugin ${pluginName}] ${text}` : text

/**
 * @param {Message} message
 * @returns {Wire}
 */
function toWire ({ text, location }) {
  const [line, column] = [location?.line, location?.column].map(number => Math.trunc(number || 0))
  return { File: location?.file ?? '', Line: line, Column: line && column + 1, Text: text, SourceLine: location?.lineText ?? '', Caret: column }
}

/**
 * @param {Wire} wire
 * @param {Message[]} ofPlugins one of these is given back with its detail, if the binary has passed it on
 * @returns {Message}
 */
function fromWire ({ File, Line, Column, Text, SourceLine, Caret }, ofPlugins) {
  // The binary clips a long line, and counts the caret in bytes.
  const before = Buffer.from(SourceLine).subarray(0, Caret).toString()
  const lineText = ' '.repeat(Math.max(Column - 1 - before.length, 0)) + SourceLine
  const location = File ? { file: File, line: Line, column: Buffer.byteLength(lineText.slice(0, Math.max(Column - 1, 0))), lineText } : null
  const original = ofPlugins.find(message => (Text + '\n').includes(signedText(message) + '\n'))
  if (original) return { ...original, location: original.location ?? complete({ location }, '').location }
  const [text, ...notes] = Text.split('\n')
  return complete({ text, location, notes: notes.map(note => ({ text: note.trim(), location: null })) }, '')
}

/**
 * @param {Message} message
 * @param {'error' | 'warning'} level
 */
function print (message, level) {
  const { location, notes } = message
  const text = [signedText(message), ...notes.map(note => note.text)].join('\n  ')
  if (!location) return format({ level, text })
  const caret = Buffer.from(location.lineText).subarray(0, location.column).toString().length
  const start = Math.max(caret - 60, 0)
  return format({ level, text, file: location.file, line: location.line, column: caret + 1, sourceLine: location.lineText.slice(start, caret + 60), caret: caret - start })
}

/**
 * What a build rejects with.
 * @param {Message[]} errors
 * @param {Message[]} warnings
 */
function failure (errors, warnings) {
  const shown = errors.slice(0, 5).map(error => print(error, 'error'))
  const count = errors.length === 1 ? '1 error' : `${errors.length} errors`
  return Object.assign(new Error([`Build failed with ${count}:`, ...shown].join('\n')), { errors, warnings })
}

/** @param {string[]} texts errors of packflat's own, which have no place */
const failureWith = (...texts) => failure(texts.map(text => complete({ text }, '')), [])

module.exports = { complete, failure, failureWith, fromWire, print, signedText, thrown, toWire }
