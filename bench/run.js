#!/usr/bin/env node
// Measures packflat beside other bundlers, prints Markdown tables and draws the charts in docs/.
const os = require('os')
const path = require('path')
const { parseArgs } = require('util')
const { appNames } = require('../test/support/subjects')
const { root, write } = require('../test/support/tools')
const { size, startup } = require('./output')
const { drawChart } = require('./present')
const { speed } = require('./speed')
const { watch } = require('./watch')

const parts = { speed, watch, size, startup }

const USAGE = `usage: make bench ARGS='[options] [${Object.keys(parts).join('] [')}]'
  --app NAME    only this app of testdata/apps; repeatable
  --runs N      how often to time each thing (7)
  --scale N     for speed and watch: N copies of the graph (1)
  --keep DIR    for speed and watch: leave the inputs in DIR, for profiling
  --charts DIR  where to draw PART.svg (docs, but nowhere with --app or --scale)`

function readOptions () {
  const text = { type: 'string' }
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { app: { ...text, multiple: true }, runs: text, scale: text, keep: text, charts: text } })
  const unknown = [...positionals.filter(name => !Object.hasOwn(parts, name)), ...values.app?.filter(name => !appNames().includes(name)) ?? []]
  if (unknown.length) throw new Error(`no such part or app: ${unknown}`)
  const [runs, scale] = [values.runs ?? 7, values.scale ?? 1].map(Number)
  if (![runs, scale].every(n => Number.isInteger(n) && n > 0)) throw new Error('--runs and --scale need whole numbers above 0')
  return {
    runs,
    scale,
    keep: values.keep,
    apps: values.app ?? appNames(),
    chosen: positionals.length ? positionals : Object.keys(parts),
    charts: values.charts ?? (values.app || scale > 1 ? undefined : path.join(root, 'docs'))
  }
}

/** @param {ReturnType<typeof readOptions>} options */
async function main (options) {
  console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${process.platform} ${process.arch}, Node.js ${process.version}`)
  for (const name of options.chosen) {
    const panels = await parts[name](options)
    if (options.charts && panels.length) write(path.join(options.charts, `${name}.svg`), drawChart(panels))
  }
}

process.on('unhandledRejection', () => {}) // A peer's wrong bundle may leave some.
try {
  main(readOptions()).then(() => process.exit(0), error => {
    console.error(error)
    process.exit(1)
  })
} catch (error) {
  console.error(`${error.message}\n${USAGE}`)
  process.exit(2)
}
