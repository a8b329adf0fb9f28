// The time and peak memory of whole processes.
const { spawnSync } = require('child_process')
const fs = require('fs')
const path = require('path')
const { mapValues } = require('./peers')
const { median } = require('./present')

// Noise is a small part of a run that takes this long, so one is enough.
const SLOW_MS = 5000

/** @typedef {{ dir: string, stdin?: string }} Place Where a command runs, and the file that is its standard input. */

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
      const sample = measure(command, place)
      if (round || sample.ms > SLOW_MS) samples[name].push(sample)
    }
  }
  const medianOf = (list, key) => median(list.map(sample => sample[key]))
  return mapValues(samples, list => ({ ms: medianOf(list, 'ms'), cpuMs: medianOf(list, 'cpuMs'), mb: medianOf(list, 'mb'), runs: list.length }))
}

module.exports = { measure, race }
