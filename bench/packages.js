// Current npm packages as one graph, reached by import and by require, with and without minifying.
const fs = require('fs')
const path = require('path')
const zlib = require('zlib')
const { output, run, scratchDir, write } = require('../test/support/tools')
const { inputDir, race } = require('./measure')
const programs = require('./packages/programs')
const { forProduction, mapValues } = require('./peers')
const { printTable, whole } = require('./present')

const scratch = scratchDir()

const STYLES = {
  import: { extension: 'mjs', take: (names, from) => `import { ${names} } from '${from}'`, load: file => `import '${file}'` },
  require: { extension: 'cjs', take: (names, from) => `const { ${names} } = require('${from}')`, load: file => `require('${file}')` }
}

/**
 * Lets the files of a folder import the packages, and returns the folder.
 * @param {string} dir
 */
function linkPackages (dir) {
  fs.symlinkSync(path.join(__dirname, 'packages/node_modules'), path.join(dir, 'node_modules'), 'junction')
  return dir
}

/**
 * Writes a program for each package, and an entry that runs them all.
 * @param {{ packages: string[], keep?: string }} options
 * @param {keyof STYLES} style
 */
function writePrograms ({ packages, keep }, style) {
  const { extension, take, load } = STYLES[style]
  const dir = linkPackages(inputDir(keep, style))
  const loads = packages.map((specifier, i) => {
    const [names, expression] = programs[specifier]
    write(path.join(dir, `use${i}.${extension}`), `${take(names, specifier)};\nconsole.log('${specifier}', JSON.stringify(${expression}))\n`)
    return `${load(`./use${i}.${extension}`)};\n`
  })
  return { dir, entry: write(path.join(dir, `all.${extension}`), loads.join('')) }
}

/**
 * Resolves to a bundler's output, and whether that logs what it should; or to null if there is none.
 * @param {string[]} command
 * @param {string} dir
 * @param {string} want
 */
async function tryBundler ([program, ...args], dir, want) {
  const { status, stdout: code, stderr } = await run(program, args, { cwd: dir })
  if (status !== 0) {
    console.error(`${path.basename(program)} failed: ${stderr.trim().split('\n')[0]}`)
    return null
  }
  // Away from node_modules, so that the bundle has to hold all that it needs.
  const page = write(path.join(scratch, 'bundle.cjs'), `globalThis.self = globalThis;\n${code}`)
  return { code, isRight: (await run(process.execPath, [page])).stdout === want }
}

/**
 * Prints the table for one style, and returns its panel.
 * @param {string} title
 * @param {Record<string, string[]>} commands
 * @param {{ dir: string, want: string, runs: number }} setting
 */
async function compare (title, commands, { dir, want, runs }) {
  const bundles = {}
  for (const [name, command] of Object.entries(commands)) bundles[name] = await tryBundler(command, dir, want)
  if (!bundles.packflat?.isRight) throw new Error(`${title}: packflat's bundle does not log what Node.js does`)

  const results = race(Object.fromEntries(Object.entries(commands).filter(([name]) => bundles[name])), { dir }, runs)
  const { packflat: _, ...peers } = results
  const fastest = Math.min(...Object.values(peers).map(({ ms }) => ms))
  printTable(title, ['bundler', 'median ms', 'to the fastest peer', 'peak MB', 'bytes', 'after gzip', 'output'], Object.entries(bundles).map(([name, bundle]) => {
    if (!bundle) return [name, '', '', '', '', '', 'none']
    const [{ ms, mb }, { code, isRight }] = [results[name], bundle]
    return [name, whole(ms), (ms / fastest).toFixed(2), whole(mb), whole(Buffer.byteLength(code)), whole(zlib.gzipSync(code).length), isRight ? 'right' : 'wrong']
  }))
  return { title, bars: Object.entries(results).map(([label, { ms, mb }]) => ({ label, value: ms, text: `${whole(ms)} ms, ${whole(mb)} MB` })) }
}

/** @param {{ packages: string[], runs: number, keep?: string }} options */
async function packages (options) {
  const inputs = { import: writePrograms(options, 'import'), require: writePrograms(options, 'require') }
  const want = await output(process.execPath, [inputs.import.entry], { env: { NODE_ENV: 'production' } })
  const panels = []
  for (const [style, { dir, entry }] of Object.entries(inputs)) {
    for (const flags of [[], ['--minify']]) {
      const title = [`${options.packages.length} packages by ${style}`, ...flags].join(', with ')
      panels.push(await compare(title, mapValues(forProduction, command => [...command(entry), ...flags]), { dir, want, runs: options.runs }))
    }
  }
  return panels
}

module.exports = { packages, linkPackages, writePrograms, packageNames: Object.keys(programs) }
