// Writes programs. Each is run while it is written, so that most operands can be of the right type.
const { start, isObject, isOwnObject } = require('./session')
const { literals, expressions, statements } = require('./templates')

const LINES = 24
const names = Array.from({ length: LINES }, (_, i) => `v${i}`)

const fits = {
  v: value => !isObject(value) || isOwnObject(value),
  p: value => !isObject(value),
  s: value => typeof value === 'string',
  o: value => isOwnObject(value) && !Array.isArray(value),
  a: value => isOwnObject(value) && Array.isArray(value),
  f: value => isOwnObject(value) && typeof value === 'function',
  c: value => fits.f(value) && Object.hasOwn(value, 'prototype')
}

class Writer {
  constructor (seed) {
    this.state = seed
    this.lines = [`${seed % 2 ? "'use strict'; " : ''}var ${names.join(', ')};`]
    this.variables = 1
    this.replay()
  }

  /** A whole number below a limit. */
  below (limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0
    return Math.floor((Math.imul(this.state ^ this.state >>> 15, 0x2c1b3c6d) >>> 0) / 2 ** 32 * limit)
  }

  pick (list) { return list[this.below(list.length)] }

  replay () {
    this.run = start(this.lines[0])
    this.lines.slice(1).forEach(line => this.run(line))
  }

  fill (template, values) {
    return template.replace(/@(\w)/g, (_, kind) => {
      if (kind === 'x') return names[this.below(this.variables)]
      if (fits[kind] && this.below(16) === 0) kind = 'v' // an awkward operand
      const candidates = names.filter((_, i) => i < this.variables && fits[kind]?.(values[i]))
      if (candidates.length && this.below(4) >= ('ps'.includes(kind) ? 3 : 1)) return this.pick(candidates)
      const literal = this.fill(this.pick(literals[kind === 'v' ? this.pick('ppso') : kind]), values)
      return /^\d/.test(literal) ? `(${literal})` : literal
    })
  }

  /** Adds a line. If that throws, it returns the program that ends so, and goes on without the line. */
  step () {
    const values = this.run(`[${names}]`)
    const isExpression = this.below(5) < 3
    const code = this.fill(this.pick(isExpression ? expressions : statements), values)
    const line = isExpression ? `${names[this.variables]} = ${code};` : `${code};`
    try {
      this.run(line)
    } catch (error) {
      if (error instanceof SyntaxError && !/BigInt|RegExp|regular expression/.test(error.message)) throw new Error(`${error.message}: ${line}`)
      this.replay()
      return line.includes('__PURE__') ? undefined : [...this.lines, line] // an annotation vouches that it does not
    }
    this.lines.push(line)
    if (isExpression) this.variables++
  }
}

/** Returns programs as lists of lines. Only the last line of one that `throws` is new. */
function generate (firstSeed, count) {
  const programs = []
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const writer = new Writer(seed)
    while (writer.lines.length < LINES) {
      const lines = writer.step()
      if (lines) programs.push({ seed, lines, throws: true })
    }
    programs.push({ seed, lines: writer.lines, throws: false })
  }
  return programs
}

module.exports = { generate }
