// Statistics, Markdown tables and SVG bar charts.

/** @param {number[]} values */
const median = values => values.toSorted((a, b) => a - b)[values.length >> 1]

/** @param {number[]} values */
const geomean = values => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

/** @param {number} value */
const whole = value => Math.round(value).toLocaleString('en-US')

/** @type {string[]} */
const printed = []

/** Returns the tables that have been printed since the last call, each below its title. */
const takeTables = () => printed.splice(0).join('\n\n')

/**
 * Returns a page with other text between the comments "bench NAME" and "end".
 * @param {string} page
 * @param {string} name
 * @param {string} text
 */
function fillIn (page, name, text) {
  const place = new RegExp(`(<!-- bench ${name} -->\n)[^]*?(<!-- end -->)`)
  if (!place.test(page)) throw new Error(`the page has no place for ${name}`)
  return page.replace(place, (_, start, end) => `${start}\n${text}\n\n${end}`)
}

/**
 * @param {string} title
 * @param {string[]} header
 * @param {string[][]} rows
 */
function printTable (title, header, rows) {
  const line = cells => `| ${cells.join(' | ')} |`
  printed.push([`${title}:\n`, line(header), line(header.map((_, i) => i ? '---:' : '---')), ...rows.map(line)].join('\n'))
  console.log(`\n${printed.at(-1)}`)
}

const ROW = 22
const LABELS = 170
const BARS = 420

/** @typedef {{ title: string, bars: { label: string, value: number, text: string }[], most?: number }} Panel */

/**
 * Draws panels of bars, one below another. A bar beyond its panel's `most` runs off the scale.
 * @param {Panel[]} panels
 */
function drawChart (panels) {
  const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}"${attributes}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`
  const parts = []
  let y = 0
  for (const { title, bars, most = Infinity } of panels) {
    parts.push(text(12, (y += 28), title, ' font-weight="bold"'))
    const scale = Math.min(most, Math.max(...bars.map(bar => bar.value)))
    for (const { label, value, text: figure } of bars.toSorted((a, b) => a.value - b.value)) {
      const width = Math.max(1, Math.round(BARS * Math.min(1, value / scale)))
      y += ROW
      parts.push(
        text(LABELS - 8, y, label, ' text-anchor="end"'),
        `<rect x="${LABELS}" y="${y - 12}" width="${width}" height="15" fill="${label.startsWith('packflat') ? '#0b6bcb' : '#a5adb8'}"/>`,
        text(LABELS + width + 6, y, value > scale ? `… ${figure}` : figure))
    }
    y += 8
  }
  const size = `width="${LABELS + BARS + 130}" height="${y + 10}"`
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">\n<rect ${size} fill="#fff"/>\n${parts.join('\n')}\n</svg>\n`
}

module.exports = { median, geomean, whole, printTable, takeTables, fillIn, drawChart }
