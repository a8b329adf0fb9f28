// How each bundler is run. None of them minifies, except for a site or if --minify is added.
const fs = require('fs')
const path = require('path')
const { binary, nodeModules, output, write } = require('../test/support/tools')

const benchModules = path.join(__dirname, 'node_modules')

/**
 * The native program in a scope's package for this platform. Going through a Node.js launcher would
 * add its start-up to the peer's time.
 * @param {string} scope
 * @param {string} name
 */
function native (scope, name) {
  const found = fs.readdirSync(scope).sort().map(dir => path.join(scope, dir, 'bin', name)).find(file => fs.existsSync(file))
  if (!found) throw new Error(`no ${name} in ${scope}; run \`make bench-deps\``)
  return found
}

const esbuild = (...args) => [native(path.join(nodeModules, '@esbuild'), 'esbuild'), '--bundle', '--log-level=error', ...args]
const bun = (...args) => [native(path.join(benchModules, '@oven'), 'bun'), 'build', ...args]
const rolldown = (...args) => [path.join(benchModules, '.bin/rolldown'), ...args, '--logLevel', 'silent']

/** @type {Record<string, (entry: string) => string[]>} Commands that bundle an entry file to a script on standard output. */
const fromEntry = {
  esbuild: entry => esbuild(entry),
  Bun: entry => bun(entry, '--format=iife'),
  Rolldown: entry => rolldown(entry, '--format', 'iife')
}

const PRODUCTION = 'process.env.NODE_ENV="production"'
const ROLLDOWN_PRODUCTION = ['--platform', 'browser', '--transform.define', PRODUCTION.replace('=', ':')]

/** @type {Record<string, (entry: string) => string[]>} The same for a page in production. */
const forProduction = {
  packflat: entry => [binary(), 'build', entry, '--platform', 'browser', '--define', PRODUCTION],
  esbuild: entry => [...fromEntry.esbuild(entry), `--define:${PRODUCTION}`],
  Bun: entry => [...fromEntry.Bun(entry), '--define', PRODUCTION],
  Rolldown: entry => [...fromEntry.Rolldown(entry), ...ROLLDOWN_PRODUCTION]
}

/**
 * Turns off what the other bundlers do not do: lowering, a polyfill for modulepreload, and measuring the files.
 * @param {string} dir
 */
function writeViteConfig (dir) {
  const build = { target: 'esnext', modulePreload: { polyfill: false }, reportCompressedSize: false }
  write(path.join(dir, 'vite.config.mjs'), `export default ${JSON.stringify({ build, logLevel: 'error' })}`)
}

/**
 * Commands that build a site for production, split and minified. Those that cannot start from index.html get its script.
 * @type {Record<string, (script: string, out: string) => string[]>}
 */
const forSite = {
  packflat: (_, out) => [binary(), 'build', 'index.html', '--minify', '--outdir', out],
  Vite: (_, out) => [path.join(benchModules, '.bin/vite'), 'build', '--configLoader', 'native', '--outDir', out],
  Rolldown: (script, out) => rolldown(script, '--format', 'esm', '--minify', '--dir', out, ...ROLLDOWN_PRODUCTION),
  esbuild: (script, out) => esbuild(script, '--format=esm', '--splitting', '--minify', '--loader:.svg=file', `--outdir=${out}`, `--define:${PRODUCTION}`),
  Bun: (_, out) => bun('index.html', '--splitting', '--production', '--outdir', out)
}

const each = (flag, values) => values.flatMap(value => [flag, value])

/** @type {Record<string, (entry: string, externals: string[]) => string[]>} To one ES module, with the options that keep most behaviour. */
const asModule = {
  packflat: (entry, externals) => [binary(), 'build', entry, '--format', 'esm', ...each('-x', externals)],
  esbuild: (entry, externals) => esbuild(entry, '--format=esm', '--keep-names', ...externals.map(name => `--external:${name}`)),
  Bun: (entry, externals) => bun(entry, '--format=esm', '--keep-names', ...each('--external', externals)),
  Rolldown: (entry, externals) => rolldown(entry, '--format', 'esm', '--no-codeSplitting', '--keepNames', ...each('--external', externals))
}

/** @type {Record<string, string>} Commands that pack rows from standard input. */
const fromRows = {
  'browser-pack': path.join(nodeModules, '.bin/browser-pack'),
  'browser-pack-flat': path.join(benchModules, '.bin/browser-pack-flat')
}

/**
 * @param {string} input
 * @param {true | 'auto'} strictRequires whether to wrap every module, or to hoist where Rollup thinks fit
 */
async function rollup (input, strictRequires) {
  const build = await require('rollup').rollup({ input, plugins: [require('@rollup/plugin-commonjs')({ strictRequires })], onwarn () {} })
  return (await build.generate({ format: 'iife', name: 'app', strict: false })).output[0].code
}

/** @param {string} entry */
async function webpack (entry) {
  const file = `${entry}.webpack`
  const config = { mode: 'production', entry, output: { path: path.dirname(file), filename: path.basename(file) }, optimization: { minimize: false, nodeEnv: false } }
  await new Promise((resolve, reject) => require('webpack')(config, error => error ? reject(error) : resolve()))
  return fs.readFileSync(file, 'utf8')
}

const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]))

/** @type {Record<string, (input: { rows: object[], entry: () => string }) => Promise<string>>} */
const packers = {
  ...mapValues(fromRows, command => ({ rows }) => output(command, [], { input: JSON.stringify(rows), timeout: 90000 })),
  ...mapValues(fromEntry, command => ({ entry }) => {
    const [program, ...args] = command(entry())
    return output(program, args)
  }),
  Rollup: ({ entry }) => rollup(entry(), true),
  'Rollup, hoisting': ({ entry }) => rollup(entry(), 'auto'),
  webpack: ({ entry }) => webpack(entry())
}

module.exports = { fromEntry, forProduction, forSite, writeViteConfig, asModule, fromRows, packers, mapValues }
