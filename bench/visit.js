// Opens a built site in Chromium, and finds what it shows and what it fetches.
/* global document, getComputedStyle */
const { once } = require('events')
const fs = require('fs')
const http = require('http')
const path = require('path')

const TYPES = { '.html': 'text/html; charset=utf-8', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' }
const TIMEOUT_MS = 10000

/**
 * @typedef {object} View What a page has come to.
 * @property {string} text
 * @property {string} styles some computed ones, of each element
 * @property {string[]} fetched the files, from the start of the visit
 */

/**
 * Runs in the page, and resolves to the text and styles of a route that has shown.
 * @param {string} route
 */
async function look (route) {
  const shown = document.querySelector(`[data-route="${route}"]`)
  const styles = [...shown.querySelectorAll('*')].map(element => {
    const { display, color, borderTop, fill, backgroundImage } = getComputedStyle(element)
    return { tag: element.tagName, display, color, borderTop, fill, path: element.getAttribute('d'), image: /^url\("(.*)"\)$/.exec(backgroundImage)?.[1] }
  })
  for (const style of styles) style.image &&= (await fetch(style.image)).ok // its URL differs from one bundler to the next
  return { text: shown.textContent, styles: JSON.stringify(styles) }
}

/**
 * Visits each route from a fresh start page, with no cache. Rejects if the page throws, or shows nothing.
 * @param {import('playwright-core').Page} page
 * @param {string} dir has the site's index.html, which shows the route that the URL's fragment names
 * @param {string[]} routes
 * @returns {Promise<{ start: View, routes: View[] }>}
 */
async function visit (page, dir, routes) {
  const fetched = new Set()
  const server = http.createServer((request, response) => {
    const file = path.join(dir, decodeURIComponent(request.url === '/' ? 'index.html' : request.url))
    if (!fs.existsSync(file)) return response.writeHead(404).end()
    fetched.add(file)
    response.writeHead(200, { 'content-type': TYPES[path.extname(file)], 'cache-control': 'no-store' }).end(fs.readFileSync(file))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const thrown = once(page, 'pageerror').then(([error]) => { throw error })
  async function open (route) {
    await page.evaluate(`location.hash = '${route}'`)
    await Promise.race([thrown, page.waitForFunction(`document.querySelector('[data-route="${route}"]')`, null, { timeout: TIMEOUT_MS, polling: 5 })])
    return { ...await page.evaluate(look, route), fetched: [...fetched] }
  }

  try {
    const views = { routes: [] }
    for (const route of routes) {
      fetched.clear()
      await page.goto(`http://127.0.0.1:${server.address().port}/`)
      views.start = await open('')
      views.routes.push(await open(route))
    }
    return views
  } finally {
    page.removeAllListeners('pageerror')
    server.close()
    server.closeAllConnections()
  }
}

module.exports = { visit }
