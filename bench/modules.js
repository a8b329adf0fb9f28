// How many of the cases in testdata/modules each bundler gets to behave as they do in Node.js.
const fs = require('fs')
const path = require('path')
const { loadModuleCase } = require('../test/support/subjects')
const { run, scratchDir, write } = require('../test/support/tools')
const { asModule, mapValues } = require('./peers')
const { printTable } = require('./present')

const TIMEOUT_MS = 20000

/**
 * Resolves to what a file logs, and how it ends.
 * @param {string} file
 * @param {{ dir: string }} subject
 */
async function observe (file, { dir }) {
  const use = [path.join(dir, 'use.cjs')].filter(fs.existsSync)
  const { status, stdout } = await run(process.execPath, [require.resolve('../test/support/run-module'), file, ...use], { timeout: TIMEOUT_MS })
  return `${stdout}exit ${status}`
}

/**
 * @param {string[]} command
 * @param {ReturnType<typeof loadModuleCase>} subject
 * @param {string} want
 * @param {string} dir an empty folder, in which the bundle can find only its externals
 * @returns {Promise<'right' | 'refused' | 'wrong'>}
 */
async function judge ([program, ...args], subject, want, dir) {
  const { status, stdout: code } = await run(program, args, { cwd: subject.dir, timeout: TIMEOUT_MS })
  if (status !== 0) return subject.errors.length ? 'right' : 'refused' // Node.js refuses a case with errors too.
  for (const name of subject.externals) fs.cpSync(path.join(subject.dir, 'node_modules', name), path.join(dir, 'node_modules', name), { recursive: true })
  return await observe(write(path.join(dir, 'bundle.mjs'), code), subject) === want ? 'right' : 'wrong'
}

/** @param {{ cases: string[] }} options */
async function modules ({ cases }) {
  const scratch = scratchDir()
  // A case with flags tests an option of packflat's, and one that leaves out esm tests another format.
  const subjects = cases.map(name => ({ name, ...loadModuleCase(name) })).filter(({ flags, only }) => !flags.length && (only?.includes('esm') ?? true))
  const verdicts = mapValues(asModule, () => ({ right: [], refused: [], wrong: [] }))
  for (const subject of subjects) {
    const want = await observe(path.join(subject.dir, subject.entry), subject)
    await Promise.all(Object.entries(asModule).map(async ([name, command]) => {
      const verdict = await judge(command(`./${subject.entry}`, subject.externals), subject, want, path.join(scratch, subject.name, name))
      verdicts[name][verdict].push(subject.name)
    }))
  }
  printTable(`${subjects.length} cases of ES modules`, ['bundler', 'as in Node.js', 'build fails', 'behaves otherwise'],
    Object.entries(verdicts).map(([name, { right, refused, wrong }]) => [name, right.length, refused.length, wrong.length]))
  for (const [name, { refused, wrong }] of Object.entries(verdicts)) {
    if (refused.length + wrong.length) console.log(`\n${name} misses: ${[...refused, ...wrong].sort().join(', ')}`)
  }
  return []
}

module.exports = { modules }
