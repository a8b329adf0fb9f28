// Shrinks a failing program to what the fault needs: bundles, then modules, statements, expressions.
const { nodesOf, parse, parses, replaceNode } = require('../support/syntax')
const { compare } = require('./compare')

const LISTS = { Program: 'body', BlockStatement: 'body', StaticBlock: 'body', ClassBody: 'body', ObjectExpression: 'properties', ArrayExpression: 'elements', CallExpression: 'arguments', VariableDeclaration: 'declarations', SequenceExpression: 'expressions', ImportDeclaration: 'specifiers', ExportNamedDeclaration: 'specifiers' }
const PARTS = ['consequent', 'alternate', 'block', 'left', 'right', 'argument', 'declaration']

/** Edits that delete runs of a list's items: all, then halves, and so on. */
function * deletions (items) {
  for (let size = items.length; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let from = 0; from < items.length; from += size) {
      const run = items.slice(from, from + size)
      const next = items[from + size]
      yield [{ start: (next || !from ? run[0].start : items[from - 1].end), end: next?.start ?? run.at(-1).end }, '']
    }
  }
}

/** Edits that make the code shorter, outermost first. Each is a range and its new text. */
function * editsOf (code, statementsOnly, syntax) {
  for (const node of nodesOf(parse(code, syntax))) {
    const isBlock = /^(Program|BlockStatement)$/.test(node.type)
    if (statementsOnly && !isBlock) continue
    if (LISTS[node.type]) yield * deletions(node[LISTS[node.type]].filter(Boolean))
    if (statementsOnly) continue
    const wrapped = node.expression?.callee?.body ?? node.expression?.callee?.object?.body
    if (node.type === 'ExpressionStatement' && wrapped) yield [node, code.slice(wrapped.start + 1, wrapped.end - 1)]
    if (/Expression$/.test(node.type) && node.parent.type !== 'ExpressionStatement') yield [node, '0']
    for (const part of PARTS.map(name => node[name]).filter(part => part?.type)) yield [node, code.slice(part.start, part.end)]
  }
}

class Shrinker {
  constructor (program, result, mode, budget) {
    Object.assign(this, { program, result, mode, budget })
  }

  compare (program, accept) {
    return compare(program, this.mode, accept)
  }

  /** Keeps the change if the fault stays. A new throw on either side would hide it behind another. */
  async attempt (change) {
    if (this.budget <= 0) return false
    this.budget--
    const program = structuredClone(this.program)
    change(program)
    const result = await this.compare(program, ({ throws }) => throws <= this.result.throws)
    if (result.verdict !== this.result.verdict || result.flatThrows > this.result.flatThrows) return false
    Object.assign(this, { program, result })
    return true
  }

  async dropRows (bundle) {
    for (const { id } of this.program.bundles[bundle].rows) {
      const { rows } = this.program.bundles[bundle]
      const needed = row => row.id === id ? row.entry && rows.filter(other => other.entry).length === 1 : row.dedupe === id || requires(row, id, rows)
      if (rows.length === 1 || rows.some(needed)) continue
      await this.attempt(program => {
        program.bundles[bundle].rows = program.bundles[bundle].rows.filter(row => row.id !== id)
        for (const row of program.bundles[bundle].rows) row.deps = Object.fromEntries(Object.entries(row.deps).filter(([, target]) => target !== id))
      })
    }
  }

  /** Shrinks the text that `get` finds in a program, and with it every copy that `set` knows of. `syntax` is for acorn. */
  async shrinkText (get, set, statementsOnly, syntax) {
    const refused = new Set()
    for (let shorter = true; shorter && this.budget > 0;) {
      shorter = false
      const code = get(this.program)
      for (const [range, text] of editsOf(code, statementsOnly, syntax)) {
        const candidate = replaceNode(code, range, text)
        const key = `${code.slice(range.start, range.end).trim()} => ${text}`
        if (candidate.length >= code.length || refused.has(key) || !parses(candidate, syntax)) continue
        shorter = await this.attempt(program => set(program, candidate))
        if (shorter || this.budget <= 0) break
        refused.add(key)
      }
    }
  }

  async pass (statementsOnly) {
    for (let i = this.program.bundles.length - 1; i >= 0 && this.program.bundles.length > 1; i--) await this.attempt(program => program.bundles.splice(i, 1))
    await this.shrinkText(program => program.after, (program, text) => { program.after = text }, true)
    await this.attempt(program => { program.before = '' })
    for (const bundle of this.program.bundles.keys()) {
      const rowsOf = program => program.bundles[bundle].rows
      for (const { id } of rowsOf(this.program).filter(row => !row.dedupe).sort((a, b) => Boolean(b.entry) - Boolean(a.entry) || a.file.localeCompare(b.file))) {
        const find = program => rowsOf(program).find(row => row.id === id)
        if (!find(this.program)) continue
        await this.shrinkText(program => find(program).source, (program, text) => {
          const { source } = find(program)
          for (const row of rowsOf(program)) if (row.source === source) row.source = text
        }, statementsOnly)
        await this.dropRows(bundle)
      }
    }
  }

  /** Resolves to the smallest { program, result } with the same verdict that the budget of runs can find. */
  async run () {
    const size = () => JSON.stringify(this.program).length
    for (const statementsOnly of [true, false]) {
      for (let before = Infinity; size() < before;) {
        before = size()
        await this.pass(statementsOnly)
      }
    }
    return this
  }
}

/** Whether the row's text still mentions a name that leads to `id`. */
function requires (row, id, rows) {
  const { source } = row.dedupe ? rows.find(other => other.id === row.dedupe) : row
  return Object.entries(row.deps).some(([name, target]) => target === id && source.includes(name))
}

module.exports = { Shrinker }
