// Whole-process time and peak memory, on all the apps as one graph.
const fs = require('fs')
const path = require('path')
const { referenceBundle } = require('../test/support/browser-pack')
const { binary, scratchDir, write } = require('../test/support/tools')
const { mergedRows, writeTree } = require('./inputs')
const { race } = require('./measure')
const { fromEntry, fromRows, mapValues } = require('./peers')
const { printTable, whole } = require('./present')

/** The tree's sources hold their globals already, and try to require some modules that do not exist. */
const BUILD_FLAGS = ['--detect-globals=false', '--ignore-missing']

let prepared

/**
 * Writes the graph in each form that a bundler takes.
 * @param {{ apps: string[], scale: number, keep?: string }} options
 */
function prepare ({ apps, scale, keep }) {
  return (prepared ??= mergedRows(apps, scale).then(async rows => {
    const dir = keep ? path.resolve(keep) : scratchDir()
    const bundle = write(path.join(dir, 'bundle.js'), await referenceBundle(rows))
    const title = `${whole(rows.length)} modules, ${(fs.statSync(bundle).size / 1e6).toFixed(1)} MB`
    return { dir, title, bundle, rows: write(path.join(dir, 'rows.json'), JSON.stringify(rows)), entry: writeTree(rows, path.join(dir, 'tree')) }
  }))
}

/** @param {{ apps: string[], scale: number, runs: number, keep?: string }} options */
async function speed (options) {
  const input = await prepare(options)
  const commands = {
    'packflat, rows': [binary(), input.rows],
    'packflat, bundle': [binary(), input.bundle],
    'packflat build': [binary(), 'build', ...BUILD_FLAGS, input.entry],
    'packflat, rows, map': [binary(), '--debug', input.rows],
    ...mapValues(fromEntry, command => command(input.entry)),
    'esbuild, map': [...fromEntry.esbuild(input.entry), '--sourcemap=inline'],
    ...mapValues(fromRows, command => [command])
  }
  if (options.scale > 1) delete commands['browser-pack-flat'] // It needs a gigabyte for each copy.

  const results = race(commands, { dir: input.dir, stdin: input.rows }, options.runs)
  const fastest = Math.min(...Object.keys(fromEntry).map(name => results[name].ms))
  const ratio = (name, ms) => (ms / (name.endsWith('map') ? results['esbuild, map'].ms : fastest)).toFixed(2)
  const entries = Object.entries(results)
  printTable(`Speed and memory: ${input.title}`, ['bundler', 'median ms', 'to the fastest peer', 'peak MB', 'runs'],
    entries.map(([name, { ms, mb, runs }]) => [name, whole(ms), ratio(name, ms), whole(mb), runs]))
  const bars = (key, unit) => entries.map(([label, result]) => ({ label, value: result[key], text: `${whole(result[key])} ${unit}` }))
  return [
    { title: `Time for ${input.title}`, bars: bars('ms', 'ms'), most: fastest * 6 },
    { title: 'Peak memory', bars: bars('mb', 'MB') }
  ]
}

module.exports = { speed, prepare, BUILD_FLAGS }
