// The output for each case is kept in testdata/snapshots, so that a change to it is a diff to review.
// `make snapshots` writes them anew.
const assert = require('assert')
const fs = require('fs')
const path = require('path')
const { describe, it } = require('node:test')
const { browserifySubject, caseNames, loadCase, packFlags } = require('./support/subjects')
const { packflat, root, write } = require('./support/tools')

const dir = path.join(root, 'testdata/snapshots')
const updating = Boolean(process.env.UPDATE_SNAPSHOTS)

/**
 * Rows that are the same on every machine. browserify numbers modules by their absolute paths, so they
 * are numbered again. Its own shims, which are far longer than the case, are shortened to one line.
 */
function portableRows (subject, original) {
  const rows = JSON.parse(JSON.stringify(original).replaceAll(subject.dir, '/case'))
  for (const row of rows.filter(row => !row.file.startsWith('/case'))) {
    Object.assign(row, { file: `/case/node_modules/${row.file.split('node_modules/').at(-1)}`, source: row.source && 'module.exports = shim()', deps: {} })
  }
  rows.sort((a, b) => a.file < b.file ? -1 : 1)
  const numbers = new Map(rows.map((row, i) => [row.id, typeof row.id === 'number' ? i + 1 : row.id]))
  const renumber = id => numbers.get(id) ?? id
  return rows.map(({ id, file, source, deps, entry, order, expose }) => ({
    id: renumber(id),
    source: source.replace(/(?<=^arguments\[4\]\[)\d+/, number => renumber(Number(number))),
    deps: Object.fromEntries(Object.entries(deps).map(([name, target]) => [name, renumber(target)])),
    file,
    entry,
    order,
    expose
  }))
}

describe('snapshots', { concurrency: 2 }, () => {
  const names = caseNames()
  for (const file of updating ? fs.readdirSync(dir) : []) {
    if (!names.includes(path.basename(file, '.js'))) fs.rmSync(path.join(dir, file))
  }

  for (const name of names) {
    it(name, async () => {
      const subject = loadCase(name)
      const { rows } = await browserifySubject(subject)
      const output = await packflat([...packFlags(subject), '--basedir', '/case'], { input: JSON.stringify(portableRows(subject, rows)) })
      const file = path.join(dir, `${name}.js`)
      if (updating) write(file, output)
      assert.ok(fs.existsSync(file), 'there is no snapshot; run `make snapshots`')
      assert.strictEqual(output, fs.readFileSync(file, 'utf8'))
    })
  }

  it('each belongs to a case', () => {
    assert.deepStrictEqual(fs.readdirSync(dir).filter(file => !names.includes(path.parse(file).name)), [])
  })
})
