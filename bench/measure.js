// The time and peak memory of whole processes, and the folders that they work in.
const { spawnSync } = require('child_process')
const fs = require('fs')
const path = require('path')
const { scratchDir } = require('../test/support/tools')
const { mapValues } = require('./peers')
const { median } = require('./present')

// Noise is a small part of a run that takes this long, so one is enough.
const SLOW_MS = 5000
// A watcher or a server reads a file again, to be sure of it, until the file is 2 s old.
const SETTLE_MS = 2100
// Enough for either to collect its garbage and set its watches.
const PAUSE_MS = 400

/** @param {number} count */
const upTo = count => [...Array(count).keys()]

/**
 * Returns an empty folder for an input, which stays if --keep is given.
 * @param {string | undefined} keep
 * @param {string} name
 */
function inputDir (keep, name) {
  const dir = path.resolve(keep ?? scratchDir(), name)
  fs.rmSync(dir, { recursive: true, force: true })
  fs.mkdirSync(dir, { recursive: true })
  return dir
}

/**
 * @typedef {object} Place
 * @property {string} dir where a command runs
 * @property {string} [stdin] the file that is its standard input
 * @property {Record<string, string>} [outs] the folder that each command writes, which is removed before it runs
 */

/**
 * Runs a command under GNU time, with its output going to out.js.
 * @param {string[]} command
 * @param {Place} place
 */
function measure (command, { dir, stdin }) {
  const usage = path.join(dir, 'usage')
  const files = [fs.openSync(stdin ?? '/dev/null', 'r'), fs.openSync(path.join(dir, 'out.js'), 'w')]
  const start = performance.now()
  const { status, error, stderr } = spawnSync('time', ['-f', '%M %U %S', '-o', usage, ...command], { cwd: dir, stdio: [...files, 'pipe'], maxBuffer: Infinity })
  const ms = performance.now() - start
  files.forEach(file => fs.closeSync(file))
  if (error) throw new Error(`measuring memory needs GNU time on PATH: ${error.message}`)
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`)
  const [kilobytes, user, system] = fs.readFileSync(usage, 'utf8').split(' ').map(Number)
  return { ms, cpuMs: (user + system) * 1000, mb: kilobytes / 1024 }
}

/**
 * The medians of each command. They take turns, so that a busy moment hurts them all, and a first round
 * warms the file cache.
 * @param {Record<string, string[]>} commands
 * @param {Place} place
 * @param {number} runs
 * @returns {Record<string, { ms: number, cpuMs: number, mb: number, runs: number }>}
 */
function race (commands, place, runs) {
  const samples = mapValues(commands, () => [])
  for (let round = 0; round <= runs; round++) {
    for (const [name, command] of Object.entries(commands)) {
      if (samples[name][0]?.ms > SLOW_MS) continue
      if (place.outs) fs.rmSync(place.outs[name], { recursive: true, force: true })
      const sample = measure(command, place)
      if (round || sample.ms > SLOW_MS) samples[name].push(sample)
    }
  }
  const medianOf = (list, key) => median(list.map(sample => sample[key]))
  return mapValues(samples, list => ({ ms: medianOf(list, 'ms'), cpuMs: medianOf(list, 'cpuMs'), mb: medianOf(list, 'mb'), runs: list.length }))
}

module.exports = { PAUSE_MS, SETTLE_MS, inputDir, measure, race, upTo }
