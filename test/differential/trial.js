// One seed from start to finish. run.js calls this in worker threads.
const { parses } = require('../support/syntax')
const { compare } = require('./compare')
const { modes } = require('./modes')
const { corners } = require('./patterns/corners')
const { puzzles } = require('./patterns/puzzles')
const { generate } = require('./program')
const { section, showLogs } = require('./show')
const { Shrinker } = require('./shrink')

function showProgram ({ before, bundles, after }) {
  const showRow = ({ source, file, ...rest }) => `-- ${file} ${JSON.stringify(rest)} --\n${source.trim()}\n`
  const showBundle = ({ rows, flat }) => (bundles.length > 1 ? `== ${flat ? 'flat' : 'ordinary'} bundle ==\n` : '') + rows.map(showRow).join('')
  return section('page, before', before) + bundles.map(showBundle).join('') + section('page, after', after)
}

function showFault (program, { want, got, outputs = [], references = [], detail }, mode) {
  return [
    showProgram(program),
    ...program.bundles.map(({ rows }) => section('rows', JSON.stringify(rows))),
    ...mode.rewrite ? references.map(({ code }) => section('input', code)) : [],
    ...outputs.filter(output => output.flat).map(({ code }) => section('output', code)),
    showLogs('browser-pack', want, got),
    section('errors', detail)
  ].join('')
}

/** Resolves to the seed's verdict and some figures. */
async function trial (seed, { mode, profile, print }) {
  const program = await generate(seed, modes[mode], profile)
  const result = await compare(program, modes[mode])
  const modules = result.outputs?.flatMap(output => output.modules ?? []) ?? []
  const text = print ? showFault(program, result, modes[mode]) : undefined
  return { verdict: result.verdict, profile: program.profile, lines: result.want?.length, uncaught: result.uncaught, modules, text }
}

/** Resolves to a description of the seed's fault, after at most `budget` runs to make it small. */
async function explain (seed, { mode, profile, budget }) {
  const program = await generate(seed, modes[mode], profile)
  const small = await new Shrinker(program, await compare(program, modes[mode]), modes[mode], budget).run()
  return showFault(small.program, small.result, modes[mode])
}

/** Programs in which a corner decides whether to log. */
function cornerPrograms (corner) {
  const branches = test => ['&&', '||'].map(operator => `(${test}) ${operator} console.log('taken')`)
  // A function's body also runs as top-level statements, each of which could be removed alone.
  const [, body, result] = /^\(function \(\) \{ (.*[;}]) return ([^;]*) \}\)\(\)$/.exec(corner) ?? []
  const unwrapped = body ? [...branches(result), `console.log(${result})`].map(last => `${body} ${last}`) : []
  return [...branches(corner), ...unwrapped]
}

/** Tries each corner and each puzzle alone, and resolves to those that go wrong. */
async function sweep () {
  const strict = puzzle => `'use strict'; ${puzzle.replaceAll('###', "### 'use strict';")}`
  const faults = []
  for (const programs of [...corners.plain.map(cornerPrograms), ...puzzles.plain.map(puzzle => [puzzle, strict(puzzle)])]) {
    await Promise.all(programs.map(async (program, variant) => {
      const sources = program.split('###')
      if (variant && !sources.every(source => parses(source))) return
      const deps = Object.fromEntries(['./b', './c'].slice(0, sources.length - 1).map((name, i) => [name, i + 2]))
      const rows = sources.map((source, i) => ({ id: i + 1, file: `${'abc'[i]}.js`, source, deps, entry: !i }))
      const { verdict } = await compare({ before: '', bundles: [{ rows, flat: true }], after: '' }, modes.rows)
      if (verdict !== 'same') faults.push(`${verdict}: ${program}`)
    }))
  }
  return faults
}

module.exports = { trial, explain, sweep }
