// A rebuild by `packflat build --watch` after an edit inside a function, against a cold build.
const { spawn } = require('child_process')
const fs = require('fs')
const path = require('path')
const readline = require('readline')
const { setTimeout: sleep } = require('timers/promises')
const { binary, filesIn } = require('../test/support/tools')
const { PAUSE_MS, SETTLE_MS, inputDir, race } = require('./measure')
const { writePrograms } = require('./packages')
const { forProduction, mapValues } = require('./peers')
const { median, printTable, whole } = require('./present')
const shop = require('./shop')
const { BUILD_FLAGS, prepare } = require('./speed')

const OUT = 'watched'
const MAP = ['--sourcemap', `${OUT}/bundle.js.map`]
const MODES = { plain: [], 'with a map': MAP, minified: ['--minify'], 'minified, with a map': ['--minify', ...MAP] }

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
 * Starts a watcher and edits a file. Resolves to the median time that it reports, and the mean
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
 * @typedef {object} Subject
 * @property {string} dir
 * @property {(n: number) => void} edit writes version n of a file
 * @property {Record<string, string[]>} modes the command for each row, which writes to OUT
 */

/**
 * Returns the names and contents of all that a build has written.
 * @param {string} out
 */
const contentsOf = out => filesIn(out).map(file => `${file}\n${fs.readFileSync(file, 'utf8')}`).join()

/**
 * Prints the table for one graph.
 * @param {string} title
 * @param {Subject} subject
 * @param {number} runs
 */
async function compare (title, { dir, edit, modes }, runs) {
  const out = path.join(dir, OUT)
  const rows = []
  for (const [mode, command] of Object.entries(modes)) {
    fs.rmSync(out, { recursive: true, force: true })
    edit(0)
    const warm = await timeRebuilds(command, { dir, edit }, runs)
    const rebuilt = contentsOf(out)
    const { cold } = race({ cold: command }, { dir, outs: { cold: out } }, runs)
    if (contentsOf(out) !== rebuilt) throw new Error(`${title}, ${mode}: the rebuilt files are not those of a cold build`)
    rows.push([mode, whole(cold.ms), whole(warm.ms), (warm.ms / cold.ms).toFixed(2), whole(cold.cpuMs), whole(warm.cpuMs), (warm.cpuMs / cold.cpuMs).toFixed(2)])
  }
  printTable(title, ['bundle', 'cold ms', 'rebuild ms', 'ratio', 'cold CPU ms', "watcher's CPU ms", 'ratio'], rows)
}

/**
 * Prints the table for a graph that is built into one file, and whose entry is edited.
 * @param {string} title
 * @param {string[]} build the command, without its output
 * @param {{ dir: string, entry: string }} input
 * @param {number} runs
 */
async function compareScript (title, build, { dir, entry }, runs) {
  const original = fs.readFileSync(entry, 'utf8')
  const edit = n => fs.writeFileSync(entry, original + editedFunction(n))
  try {
    await compare(title, { dir, edit, modes: mapValues(MODES, flags => [...build, ...flags, '-o', `${OUT}/bundle.js`]) }, runs)
  } finally {
    fs.writeFileSync(entry, original)
  }
}

/** @param {{ runs: number, keep?: string }} options */
function comparePage ({ runs, keep }) {
  const dir = shop.writeTo(inputDir(keep, 'shop'))
  const edit = n => shop.setHeading(dir, `Edit ${n}${'!'.repeat(n)}`)
  const modes = { 'split, minified, with maps': [binary(), 'build', 'index.html', '--minify', '--sourcemap', '--outdir', OUT] }
  return compare(`Rebuilding a page of ${shop.title}`, { dir, edit, modes }, runs)
}

/** @param {{ apps: string[], packages: string[], scale: number, runs: number, keep?: string }} options */
async function watch (options) {
  await comparePage(options)
  const apps = await prepare(options)
  await compareScript(`Rebuilding the apps: ${apps.title}`, [binary(), 'build', ...BUILD_FLAGS, apps.entry], apps, options.runs)
  const imports = writePrograms(options, 'import')
  await compareScript(`Rebuilding ${options.packages.length} packages by import`, forProduction.packflat(imports.entry), imports, options.runs)
  return []
}

module.exports = { watch }
