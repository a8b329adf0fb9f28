// A rebuild by `packflat build --watch` after an edit inside a function, against a cold build.
const { spawn } = require('child_process')
const fs = require('fs')
const path = require('path')
const readline = require('readline')
const { setTimeout: sleep } = require('timers/promises')
const { binary } = require('../test/support/tools')
const { race } = require('./measure')
const { writePrograms } = require('./packages')
const { forProduction } = require('./peers')
const { median, printTable, whole } = require('./present')
const { BUILD_FLAGS, prepare } = require('./speed')

const MAP = ['--sourcemap', 'watched.js.map']
const MODES = { plain: [], 'with a map': MAP, minified: ['--minify'], 'minified, with a map': ['--minify', ...MAP] }

// The watcher reads a file again, to be sure of it, until the file is 2 s old.
const SETTLE_MS = 2100
// Enough for the watcher to collect its garbage and set its watches.
const PAUSE_MS = 400

/** The function to edit. Each version has another length and another local. */
const editedFunction = n => `\n;globalThis.edited = function (a) { var local${n} = a + 'edit number ${n}${'!'.repeat(n)}'; return local${n} }\n`

/**
 * The processor time that a process has used, where Linux tells it.
 * @param {number} pid
 */
function cpuMsOf (pid) {
  if (process.platform !== 'linux') return NaN
  const [user, system] = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13)
  return (Number(user) + Number(system)) * 10
}

/**
 * Starts a watcher and edits its entry. Resolves to the median time that it reports, and the mean
 * processor time for all that it does from one edit to the next.
 * @param {string[]} command
 * @param {{ dir: string, edit: (n: number) => void }} input
 * @param {number} runs
 */
async function timeRebuilds ([program, ...args], { dir, edit }, runs) {
  const child = spawn(program, [...args, '--watch'], { cwd: dir, stdio: ['ignore', 'ignore', 'pipe'], timeout: 600000 })
  const lines = readline.createInterface(child.stderr)[Symbol.asyncIterator]()
  async function nextBuildMs () {
    for (let line; !(line = await lines.next()).done;) {
      const status = / modules?, .* (\d+) ms/.exec(line.value)
      if (status) return Number(status[1])
    }
    throw new Error('the watcher stopped')
  }

  try {
    await nextBuildMs()
    await sleep(SETTLE_MS)
    const times = []
    const cpuBefore = cpuMsOf(child.pid)
    for (let n = 1; n <= runs; n++) {
      edit(n)
      times.push(await nextBuildMs())
      await sleep(PAUSE_MS)
    }
    return { ms: median(times), cpuMs: (cpuMsOf(child.pid) - cpuBefore) / runs }
  } finally {
    child.kill()
  }
}

/**
 * Prints the table for one graph.
 * @param {string} title
 * @param {string[]} build the command, without its output
 * @param {{ dir: string, entry: string }} input
 * @param {number} runs
 */
async function compare (title, build, { dir, entry }, runs) {
  const original = fs.readFileSync(entry, 'utf8')
  const edit = n => fs.writeFileSync(entry, original + editedFunction(n))
  const written = () => ['watched.js', 'watched.js.map'].map(name => path.join(dir, name)).filter(fs.existsSync).map(file => fs.readFileSync(file, 'utf8')).join()
  const rows = []
  try {
    for (const [mode, flags] of Object.entries(MODES)) {
      const command = [...build, ...flags, '-o', 'watched.js']
      edit(0)
      const warm = await timeRebuilds(command, { dir, edit }, runs)
      const rebuilt = written()
      const { cold } = race({ cold: command }, { dir }, runs)
      if (written() !== rebuilt) throw new Error(`${title}, ${mode}: the rebuilt bundle is not that of a cold build`)
      rows.push([mode, whole(cold.ms), whole(warm.ms), (warm.ms / cold.ms).toFixed(2), whole(cold.cpuMs), whole(warm.cpuMs), (warm.cpuMs / cold.cpuMs).toFixed(2)])
    }
  } finally {
    fs.writeFileSync(entry, original)
  }
  printTable(title, ['bundle', 'cold ms', 'rebuild ms', 'ratio', 'cold CPU ms', "watcher's CPU ms", 'ratio'], rows)
}

/** @param {{ apps: string[], packages: string[], scale: number, runs: number, keep?: string }} options */
async function watch (options) {
  const apps = await prepare(options)
  await compare(`Rebuilding the apps: ${apps.title}`, [binary(), 'build', ...BUILD_FLAGS, apps.entry], apps, options.runs)
  const imports = writePrograms(options, 'import')
  await compare(`Rebuilding ${options.packages.length} packages by import`, forProduction.packflat(imports.entry), imports, options.runs)
  return []
}

module.exports = { watch }
