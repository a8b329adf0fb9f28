// A rebuild by `packflat build --watch` after one edit, against a cold build.
const { spawn } = require('child_process')
const fs = require('fs')
const path = require('path')
const readline = require('readline')
const { binary } = require('../test/support/tools')
const { median, printTable, whole } = require('./present')
const { BUILD_FLAGS, measure, prepare } = require('./speed')

/** @param {{ apps: string[], scale: number, runs: number, keep?: string }} options */
async function watch (options) {
  const input = await prepare(options)
  const outfile = path.join(input.dir, 'watched.js')
  const args = ['build', ...BUILD_FLAGS, input.entry, '-o', outfile]
  const cold = median(Array.from({ length: options.runs }, () => measure([binary(), ...args], input).ms))

  const child = spawn(binary(), [...args, '--watch'], { stdio: ['ignore', 'ignore', 'pipe'], timeout: 300000 })
  const lines = readline.createInterface(child.stderr)[Symbol.asyncIterator]()
  async function nextBuildMs () {
    for (let line; !(line = await lines.next()).done;) {
      const status = / modules?, .* (\d+) ms/.exec(line.value)
      if (status) return Number(status[1])
    }
    throw new Error('the watcher stopped')
  }

  const edited = path.join(path.dirname(input.entry), 'm1.js')
  const original = fs.readFileSync(edited, 'utf8')
  const rebuilds = []
  const waits = []
  try {
    await nextBuildMs()
    for (let edit = 0; edit < options.runs; edit++) {
      const marker = `edit number ${edit}`
      const start = performance.now()
      fs.writeFileSync(edited, `${original}\n;console.log('${marker}')`)
      rebuilds.push(await nextBuildMs())
      waits.push(performance.now() - start)
      if (!fs.readFileSync(outfile, 'utf8').includes(marker)) throw new Error('the rebuilt bundle lacks the edit')
    }
  } finally {
    child.kill()
    fs.writeFileSync(edited, original)
  }

  const row = (name, ms) => [name, whole(ms), (ms / cold).toFixed(2)]
  printTable(`Watching: ${input.title}`, ['', 'median ms', 'to a cold build'], [
    row('cold build, whole process', cold),
    row('rebuild, as the watcher reports it', median(rebuilds)),
    row('from saving to the new bundle, with the wait for more edits', median(waits))
  ])
  return []
}

module.exports = { watch }
