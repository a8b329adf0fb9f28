// Composes the source maps of a module's transforms.

/**
 * @typedef {{ mappings: string, sources?: (string | null)[], sourcesContent?: (string | null)[], names?: string[] }} SourceMap
 * @typedef {number[]} Segment its column, and then the source, line, column and name that it has
 */

const digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const inlineComment = /\n?\/\/# sourceMappingURL=data:application\/json[^,]*;base64,(\S*)\s*$/

/**
 * @param {string} mappings
 * @returns {Segment[][]}
 */
function decode (mappings) {
  const last = [0, 0, 0, 0, 0]
  return mappings.split(';').map(line => {
    last[0] = 0
    return line.split(',').filter(Boolean).map(text => {
      const segment = []
      let [value, shift] = [0, 0]
      for (const letter of text) {
        const digit = digits.indexOf(letter)
        value |= (digit & 31) << shift
        shift += 5
        if (digit & 32) continue
        segment.push(last[segment.length] += value & 1 ? -(value >>> 1) : value >>> 1)
        value = shift = 0
      }
      return segment
    })
  })
}

/** @param {Segment[][]} lines */
function encode (lines) {
  const last = [0, 0, 0, 0, 0]
  /** @type {(number: number, field: number) => string} */
  const encodeField = (number, field) => {
    const step = number - last[field]
    let [rest, text] = [Math.abs(step) * 2 + Number(step < 0), '']
    for (; rest > 31; rest >>>= 5) text += digits[rest & 31 | 32]
    last[field] = number
    return text + digits[rest]
  }
  return lines.map(line => {
    last[0] = 0
    return line.map(segment => segment.map(encodeField).join('')).join()
  }).join(';')
}

/**
 * Returns the segment that covers a place, if there is one.
 * @param {Segment[][]} lines
 * @param {number} line
 * @param {number} column
 * @returns {Segment | undefined}
 */
function segmentAt (lines, line, column) {
  const segments = lines[line] ?? []
  let [low, high] = [0, segments.length]
  while (low < high) {
    const middle = low + high >> 1
    if (segments[middle][0] <= column) low = middle + 1
    else high = middle
  }
  return segments[low - 1]
}

/**
 * Returns the map from the last text through the earlier map.
 * @param {SourceMap} earlier
 * @param {SourceMap} later
 * @returns {SourceMap}
 */
function compose (earlier, later) {
  const lines = decode(earlier.mappings)
  /** @param {Segment} segment */
  const trace = ([own, , line, column]) => {
    const found = segmentAt(lines, line, column)
    return [own, ...found?.slice(1, found[0] === column ? 5 : 4) ?? []]
  }
  return { ...earlier, mappings: encode(decode(later.mappings).map(line => line.map(trace))) }
}

/**
 * Takes the map off the end of a script.
 * @param {string} text
 */
function splitInlineMap (text) {
  const found = inlineComment.exec(text)
  return found ? { code: text.slice(0, found.index), map: Buffer.from(found[1], 'base64').toString() } : { code: text }
}

/**
 * Returns the map that leads each word and sign of a text to itself.
 * @param {string} text
 * @returns {SourceMap}
 */
function identityOf (text) {
  return { mappings: encode(text.split('\n').map((words, line) => [...words.matchAll(/\w+|\S/g)].map(({ index }) => [index, 0, line, index]))) }
}

/**
 * Returns the one map that leads back through maps, which are in the order of the transforms.
 * @param {SourceMap[]} maps
 * @param {string} name
 * @param {string} original
 */
function combine (maps, name, original) {
  const { mappings, sources = [], sourcesContent, names = [] } = maps.length > 0 ? maps.reduce(compose) : identityOf(original)
  const ofOneFile = sources.length <= 1 && { sources: [name], sourcesContent: [sourcesContent?.[0] ?? original] }
  return { version: 3, sources, sourcesContent, ...ofOneFile, names, mappings }
}

/** @param {SourceMap} map */
const mapComment = map => `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}\n`

module.exports = { combine, decode, mapComment, segmentAt, splitInlineMap }
