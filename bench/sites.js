// Sites with routes, built for production: what a visitor has to fetch, and how long the build takes.
const fs = require('fs')
const path = require('path')
const { pathToFileURL } = require('url')
const zlib = require('zlib')
const { filesIn, launchBrowser, output, write, writeArchive } = require('../test/support/tools')
const { inputDir, race } = require('./measure')
const { linkPackages } = require('./packages')
const { forSite, mapValues, writeViteConfig } = require('./peers')
const { geomean, printTable, whole } = require('./present')
const shop = require('./shop')
const { visit } = require('./visit')

// Vite alone would otherwise take minutes.
const MOST_RUNS = 3

/** @typedef {Awaited<ReturnType<typeof visit>>} Views */

/**
 * @typedef {object} Site
 * @property {string} name
 * @property {string} about the rest of its table's title
 * @property {string} dir which has an index.html
 * @property {string} script the one that the page loads
 * @property {string[]} routes those to visit
 * @property {string[]} [texts] what the start page and those routes have to show. Without it, Vite's output is the reference.
 */

/** @typedef {{ first: number, withRoute: number, total: number, files: number, ms: number, verdict: string }} Figures */

/** @type {(files: string[]) => number} */
const gzipped = files => files.reduce((sum, file) => sum + zlib.gzipSync(fs.readFileSync(file)).length, 0)

/**
 * Writes the page for a bundler that takes only the script.
 * @param {Site} site
 * @param {string} out
 */
function addPage ({ dir, script }, out) {
  const sheet = fs.existsSync(path.join(out, 'main.css')) ? '<link rel="stylesheet" href="./main.css">' : ''
  write(path.join(out, 'index.html'), fs.readFileSync(path.join(dir, 'index.html'), 'utf8').replace(script, 'main.js').replace('<main>', `${sheet}<main>`))
}

/**
 * @param {Site} site
 * @param {Views} views
 * @param {Views} [reference]
 */
function isRight ({ texts }, views, reference) {
  const shown = ({ start, routes }) => [start, ...routes].map(({ text, styles }) => texts ? text : text + styles).join('\n')
  return shown(views) === (texts ? texts.join('\n') : shown(reference))
}

/**
 * Builds a site with each bundler, and visits the outputs.
 * @param {Site} site
 * @param {{ bundlers: string[], runs: number, page: import('playwright-core').Page }} setting
 * @returns {Promise<Record<string, Figures>>}
 */
async function measureSite (site, { bundlers, runs, page }) {
  const outs = Object.fromEntries(bundlers.map(name => [name, path.join(site.dir, 'dist', name)]))
  writeViteConfig(site.dir)
  const commands = Object.fromEntries(bundlers.map(name => [name, forSite[name](site.script, outs[name])]))
  const times = race(commands, { dir: site.dir, outs }, Math.min(runs, MOST_RUNS))
  const visits = {}
  for (const [name, out] of Object.entries(outs)) {
    if (!fs.existsSync(path.join(out, 'index.html'))) addPage(site, out)
    visits[name] = await visit(page, out, site.routes).catch(error => console.error(`${site.name}, ${name}: ${error.message}`))
  }
  if (!site.texts && !visits.Vite) throw new Error(`${site.name}: Vite's output fails, so there is no reference`)

  const figures = Object.fromEntries(Object.entries(visits).map(([name, views]) => {
    const files = filesIn(outs[name])
    const verdict = !site.texts && name === 'Vite' ? 'the reference' : views && isRight(site, views, visits.Vite) ? 'right' : 'wrong'
    const loads = views && { first: gzipped(views.start.fetched), withRoute: gzipped(views.routes.flatMap(view => view.fetched)) / views.routes.length }
    return [name, { ...loads, total: gzipped(files), files: files.length, ms: times[name].ms, verdict }]
  }))
  if (figures.packflat.verdict !== 'right') throw new Error(`${site.name}: packflat's output does not show what it should`)
  return figures
}

const COLUMNS = { first: 'first load', withRoute: 'with one route', total: 'all files', files: 'files', ms: 'build ms' }

/**
 * Prints a summary and a table for each site, and returns the panels.
 * @param {Site[]} sites
 * @param {string[]} bundlers
 * @param {number} runs
 */
async function compare (sites, bundlers, runs) {
  const results = []
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    for (const site of sites) results.push({ ...site, figures: await measureSite(site, { bundlers, runs, page }) })
  } finally {
    await browser.close()
  }

  const correct = figures => Object.entries(figures).filter(([, { verdict }]) => verdict !== 'wrong')
  const compared = Object.keys(COLUMNS).filter(key => key !== 'files')
  const ratios = results.map(({ name, figures: { packflat, ...peers } }) =>
    [name, compared.map(key => packflat[key] / Math.min(...correct(peers).map(([, peer]) => peer[key])))])
  ratios.push(['geometric mean', compared.map((_, i) => geomean(ratios.map(([, row]) => row[i])))])
  printTable('packflat to the best correct peer', ['site', ...compared.map(key => key === 'ms' ? 'build time' : COLUMNS[key])],
    ratios.map(([name, row]) => [name, ...row.map(ratio => ratio.toFixed(2))]))

  return results.map(({ name, about, figures }) => {
    const cells = mapValues(figures, own => [...Object.keys(COLUMNS).map(key => key in own ? whole(own[key]) : ''), own.verdict])
    printTable(`Bytes after gzip for ${name}, ${about}`, ['bundler', ...Object.values(COLUMNS), 'output'], Object.entries(cells).map(row => row.flat()))
    const bars = correct(figures).map(([label, { withRoute }]) => ({ label, value: withRoute, text: `${(withRoute / 1000).toFixed(1)} kB` }))
    return { title: `${name}: the first load and one route, after gzip`, bars }
  })
}

/**
 * The script of a site whose shell and routes each export a value, which it shows.
 * @param {string[]} routes
 */
const router = routes => `import shell from './shell.js'
const routes = { ${routes.map(route => `'#${route}': () => import('./${route}.js')`).join(', ')} }
async function show () {
  const main = document.querySelector('main')
  main.textContent = JSON.stringify(location.hash ? (await routes[location.hash]()).default : shell)
  main.dataset.route = location.hash.slice(1)
}
addEventListener('hashchange', show)
show()
`

/**
 * Unpacks an archive of this folder, beside the packages. Its header starts with what it is about.
 * @param {string} archive
 * @param {string} [keep]
 */
function unpack (archive, keep) {
  const name = path.basename(archive, '.txtar')
  const dir = linkPackages(inputDir(keep, name))
  const { header, files } = writeArchive(path.join(__dirname, archive), dir)
  return { name, dir, about: header.split('.')[0].replace(/^./, letter => letter.toLowerCase()), files: Object.keys(files) }
}

/**
 * Writes a site of bench/sites, and asks Node.js what it has to show.
 * @param {string} archive
 * @param {string} [keep]
 * @returns {Promise<Site>}
 */
async function splitSite (archive, keep) {
  const { files, ...site } = unpack(archive, keep)
  const routes = files.slice(1).map(file => path.basename(file, '.js'))
  write(path.join(site.dir, 'package.json'), '{"type": "module"}')
  write(path.join(site.dir, 'index.html'), '<!doctype html><title>Site</title><main></main><script type="module" src="./main.js"></script>')
  write(path.join(site.dir, 'main.js'), router(routes))
  const logs = files.map(file => `console.log(JSON.stringify((await import('${pathToFileURL(path.join(site.dir, file))}')).default))`)
  const logged = await output(process.execPath, ['--input-type=module'], { input: logs.join('\n'), env: { NODE_ENV: 'production' } })
  return { ...site, script: 'main.js', routes, texts: logged.trimEnd().split('\n') }
}

/** @param {{ runs: number, keep?: string }} options */
async function splitting ({ runs, keep }) {
  const archives = fs.readdirSync(path.join(__dirname, 'sites')).sort()
  return compare(await Promise.all(archives.map(name => splitSite(`sites/${name}`, keep))), Object.keys(forSite), runs)
}

/** @param {{ runs: number, keep?: string }} options */
function pages ({ runs, keep }) {
  const sites = [
    { name: 'shop', about: shop.title, dir: shop.writeTo(inputDir(keep, 'shop')), script: 'main.tsx', routes: shop.routes.slice(0, 2) }, // they are all alike
    { ...unpack('desk.txtar', keep), script: 'main.ts', routes: ['orders', 'reports', 'handbook', 'warehouse'] }
  ]
  return compare(sites, Object.keys(forSite).filter(name => name !== 'Rolldown'), runs) // which bundles no CSS
}

module.exports = { splitting, pages }
