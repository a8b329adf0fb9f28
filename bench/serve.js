// The time from a save to the screen under `packflat serve`, for a React app in Chromium.
/* global document, getComputedStyle, requestAnimationFrame, window */
const { spawn } = require('child_process')
const { once } = require('events')
const { setTimeout: sleep } = require('timers/promises')
const { binary, launchBrowser } = require('../test/support/tools')
const { PAUSE_MS, SETTLE_MS, inputDir, upTo } = require('./measure')
const { median, printTable, whole } = require('./present')
const shop = require('./shop')

/** Runs in the page, and logs when a frame first has another heading or border. */
function logChanges () {
  let last
  requestAnimationFrame(function look () {
    const first = document.querySelector('article')
    const now = first && `${first.firstChild.textContent} ${getComputedStyle(first).borderTopWidth}`
    if (now && now !== last) window.console.log(`${last = now} at ${Date.now()}`)
    requestAnimationFrame(look)
  })
}

/** @param {{ runs: number, keep?: string }} options */
async function serve ({ runs, keep }) {
  const dir = shop.writeTo(inputDir(keep, 'shop'))
  const browser = await launchBrowser()
  const server = spawn(binary(), ['serve', '--port', '0'], { cwd: dir, stdio: ['ignore', 'ignore', 'pipe'], timeout: 600000 })
  try {
    const [url] = /http:\S+/.exec(await once(server.stderr, 'data'))
    const page = await browser.newPage()
    await page.addInitScript(logChanges)
    await page.goto(`${url}#screen0`)
    await page.locator('article').first().waitFor()
    await sleep(SETTLE_MS)
    const edits = {
      'none: a reload alone': () => [() => page.reload(), ' at '],
      'a component': n => [() => shop.setHeading(dir, `Edit ${n}.`), `Edit ${n}.`],
      'a CSS module': n => [() => shop.setBorder(dir, n + 2), ` ${n + 2}px`]
    }
    const rows = []
    for (const [name, edit] of Object.entries(edits)) {
      const times = []
      for (const [act, expected] of upTo(runs).map(edit)) {
        const shown = page.waitForEvent('console', message => message.text().includes(expected) && / at \d+$/.test(message.text()))
        const start = Date.now()
        await act()
        times.push(Number((await shown).text().split(' at ')[1]) - start)
        await sleep(PAUSE_MS)
      }
      rows.push([name, whole(median(times)), whole(Math.max(...times))])
    }
    printTable(`From a save to the screen: ${shop.title}`, ['edit', 'median ms', 'slowest ms'], rows)
  } finally {
    server.kill()
    await browser.close()
  }
  return []
}

module.exports = { serve }
