// The modules that every bundler is given: the apps of testdata, as rows and as a folder of files.
const path = require('path')
const { browserifySubject, loadApp } = require('../test/support/subjects')
const { nodesOf, parse, replaceNode } = require('../test/support/syntax')
const { write } = require('../test/support/tools')

/** @typedef {{ id: number, file: string, source: string, deps: Record<string, number>, entry?: boolean, dedupeIndex?: number }} Row */

/** @type {Map<string, Promise<{ rows: Row[], bundle: string }>>} */
const apps = new Map()

/** @param {string} name */
function browserifyApp (name) {
  if (!apps.has(name)) apps.set(name, browserifySubject(loadApp(name)))
  return apps.get(name)
}

/**
 * Undoes browserify's dedupe stubs, which other bundlers cannot read.
 * @param {Row[]} rows
 * @returns {Row[]}
 */
function withoutStubs (rows) {
  const byId = new Map(rows.map(row => [row.id, row]))
  return rows.map(({ id, file, entry, deps, dedupeIndex }) => ({
    id,
    entry,
    file: file.replace(/^.*?(?=node_modules|testdata)/, ''),
    source: byId.get(dedupeIndex ?? id).source,
    deps: Object.fromEntries(Object.entries(deps).filter(([name, target]) => name !== 'dup' && byId.has(target)))
  }))
}

/**
 * The apps as one graph, `copies` times over. A comment makes each module's text unique, so that no
 * bundler saves work on duplicates.
 * @param {string[]} names
 * @param {number} copies
 * @returns {Promise<Row[]>}
 */
async function mergedRows (names, copies) {
  const merged = []
  for (let copy = 0; copy < copies; copy++) {
    for (const name of names) {
      const offset = merged.length
      merged.push(...withoutStubs((await browserifyApp(name)).rows).map(row => ({
        id: row.id + offset,
        entry: row.entry,
        file: `${name}-${copy}/${row.file}`,
        source: `${row.source}\n// ${row.id + offset}`,
        deps: Object.fromEntries(Object.entries(row.deps).map(([specifier, id]) => [specifier, id + offset]))
      })))
    }
  }
  return merged
}

/**
 * Writes one file a row, for the bundlers that start from an entry file, and returns the entry's path.
 * Every specifier becomes a plain file name, so their resolvers all find the same modules.
 * @param {Row[]} rows
 * @param {string} dir
 */
function writeTree (rows, dir) {
  const specifier = id => `"./m${id}.js"`
  for (const { id, source, deps } of withoutStubs(rows)) {
    const targets = nodesOf(parse(source)).filter(node => node.parent?.callee?.name === 'require' && Object.hasOwn(deps, node.value))
    const text = targets.sort((a, b) => b.start - a.start).reduce((code, node) => replaceNode(code, node, specifier(deps[node.value])), source)
    write(path.join(dir, `m${id}.js`), text)
  }
  return write(path.join(dir, 'main.js'), rows.filter(row => row.entry).map(row => `require(${specifier(row.id)});\n`).join(''))
}

module.exports = { browserifyApp, mergedRows, writeTree }
