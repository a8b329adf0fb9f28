#!/usr/bin/env node
// Measures packflat beside other bundlers and prints Markdown tables. With --docs it renews those of
// docs/performance.md, and the charts.
const fs = require('fs')
const os = require('os')
const path = require('path')
const { parseArgs } = require('util')
const { appNames, moduleCaseNames } = require('../test/support/subjects')
const { root, write } = require('../test/support/tools')
const { modules } = require('./modules')
const { size, startup } = require('./output')
const { packageNames, packages } = require('./packages')
const { drawChart, fillIn, takeTables } = require('./present')
const { serve } = require('./serve')
const { pages, splitting } = require('./sites')
const { speed } = require('./speed')
const { watch } = require('./watch')

const parts = { pages, splitting, packages, modules, speed, watch, serve, size, startup }

const USAGE = `usage: make bench ARGS='[options] [${Object.keys(parts).join('] [')}]'
  --docs          write the results to docs/performance.md, and draw the charts there
  --app NAME      only this app of testdata/apps; repeatable
  --package NAME  only this one of bench/packages/programs.js; repeatable
  --case NAME     only this case of testdata/modules; repeatable
  --runs N        how often to time each thing (7, and at most 3 for pages and splitting)
  --scale N       for speed and watch: N copies of the apps (1)
  --keep DIR      leave the timed inputs in DIR, for profiling
  --charts DIR    draw PART.svg in DIR`

function readOptions () {
  const [text, list] = [{ type: 'string' }, { type: 'string', multiple: true }]
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { docs: { type: 'boolean' }, app: list, package: list, case: list, runs: text, scale: text, keep: text, charts: text }
  })
  const choose = (what, given, all) => {
    const unknown = given?.find(name => !all.includes(name))
    if (unknown !== undefined) throw new Error(`no such ${what}: ${unknown}`)
    return given?.length ? given : all
  }
  const [runs, scale] = [values.runs ?? 7, values.scale ?? 1].map(Number)
  if (![runs, scale].every(n => Number.isInteger(n) && n > 0)) throw new Error('--runs and --scale need whole numbers above 0')
  if (values.docs && (values.app || values.package || values.case || scale > 1)) throw new Error('--docs needs all the inputs, at their usual size')
  return {
    runs,
    scale,
    keep: values.keep,
    apps: choose('app', values.app, appNames()),
    packages: choose('package', values.package, packageNames),
    cases: choose('case', values.case, moduleCaseNames()),
    chosen: choose('part', positionals, Object.keys(parts)),
    docs: values.docs,
    charts: values.charts ?? (values.docs && path.join(root, 'docs'))
  }
}

/** @param {ReturnType<typeof readOptions>} options */
async function main (options) {
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${process.platform} ${process.arch}, Node.js ${process.version}`
  const page = path.join(root, 'docs/performance.md')
  const renew = (name, text) => options.docs && fs.writeFileSync(page, fillIn(fs.readFileSync(page, 'utf8'), name, text))
  console.log(machine)
  renew('machine', `The figures are from ${machine}.`)
  for (const name of options.chosen) {
    const start = performance.now()
    const panels = await parts[name](options)
    console.error(`\n${name} took ${Math.round((performance.now() - start) / 1000)} s`)
    renew(name, takeTables())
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
