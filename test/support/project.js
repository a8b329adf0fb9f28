// A folder of files for packflat to build, and a way to run what it has built.
const path = require('path')
const { binary, nodeModules, output, packflat, run, scratchDir, write } = require('./tools')

const scratch = scratchDir()
let count = 0

function project (files) {
  const cwd = path.join(scratch, String(count++))
  for (const [name, text] of Object.entries(files)) write(path.join(cwd, name), text)
  const options = { cwd, env: { NODE_PATH: nodeModules } }
  return {
    dir: cwd,
    build: (...args) => packflat(['build', ...args], options),
    /** Resolves to the `status` and `stderr` of a build that may fail. */
    attempt: (...args) => run(binary(), ['build', ...args], options),
    /** Resolves to what a bundle prints in Node.js. */
    print: async (code, name = 'out.cjs') => (await output(process.execPath, [write(path.join(cwd, name), code)])).trim()
  }
}

module.exports = { project }
