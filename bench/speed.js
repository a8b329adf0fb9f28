// Whole-process time and peak memory, on all the apps as one graph.
const { spawnSync } = require('child_process')
const fs = require('fs')
const path = require('path')
const { referenceBundle } = require('../test/support/browser-pack')
const { binary, scratchDir, write } = require('../test/support/tools')
const { mergedRows, writeTree } = require('./inputs')
const { fromEntry, fromRows, mapValues } = require('./peers')
const { median, printTable, whole } = require('./present')

// Noise is a small part of a run that takes this long, so one is enough.
const SLOW_MS = 5000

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

/**
 * Runs a command under GNU time, with its output going to a file.
 * @param {string[]} command
 * @param {{ dir: string, rows: string }} input `rows` is the command's standard input
 */
function measure (command, { dir, rows }) {
  const peak = path.join(dir, 'peak')
  const files = [fs.openSync(rows, 'r'), fs.openSync(path.join(dir, 'out.js'), 'w')]
  const start = performance.now()
  const { status, error, stderr } = spawnSync('time', ['-f', '%M', '-o', peak, ...command], { stdio: [...files, 'pipe'], maxBuffer: Infinity })
  const ms = performance.now() - start
  files.forEach(file => fs.closeSync(file))
  if (error) throw new Error(`measuring memory needs GNU time on PATH: ${error.message}`)
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`)
  return { ms, mb: Number(fs.readFileSync(peak, 'utf8')) / 1024 }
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

  // The commands take turns, so that a busy moment hurts them all. The first round warms the file cache.
  const samples = mapValues(commands, () => [])
  for (let round = 0; round <= options.runs; round++) {
    for (const [name, command] of Object.entries(commands)) {
      if (samples[name][0]?.ms > SLOW_MS) continue
      const sample = measure(command, input)
      if (round || sample.ms > SLOW_MS) samples[name].push(sample)
    }
  }

  const results = mapValues(samples, list => ({ ms: median(list.map(({ ms }) => ms)), mb: median(list.map(({ mb }) => mb)), runs: list.length }))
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

module.exports = { speed, prepare, measure, BUILD_FLAGS }
