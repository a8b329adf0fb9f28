// Finds the hooks of plugins for Vite and Rollup, in the order in which those call them.
const path = require('path')

/**
 * @typedef {{ name: string, enforce?: string, [hook: string]: any }} Plugin
 * @typedef {object} Hook
 * @property {Plugin} plugin
 * @property {(this: any, ...args: any[]) => any} handler
 * @property {number} stage below 0 if it comes before the bundler's own step, such as compiling TypeScript
 * @property {(id: string, code?: string, moduleType?: string) => boolean} matches
 */

/** @type {Record<string, number | undefined>} */
const ranks = { pre: -1, post: 1 }
/** @param {unknown} word */
const rankOf = word => ranks[String(word)] ?? 0

/** @type {Record<string, string | undefined>} */
const wildcards = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' }

/**
 * @param {string} glob
 * @returns {string}
 */
function sourceOfGlob (glob) {
  return glob.replace(/\*\*\/?|[*?]|\{([^{}]*)\}|\[[^\]]+\]|[\\^$.+()|[\]{}]/g, (word, choices) => {
    if (choices !== undefined) return `(?:${choices.split(',').map(sourceOfGlob).join('|')})`
    return wildcards[word] ?? (word.length > 1 ? word.replace('[!', '[^') : '\\' + word)
  })
}

/**
 * Returns the test for one key of a hook's filter.
 * @param {any} filter a pattern, a list of them, or { include, exclude }
 * @param {(pattern: string) => (text: string) => boolean} testOfString
 * @returns {(text: string) => boolean}
 */
function testOf (filter, testOfString) {
  const { include, exclude } = typeof filter === 'string' || filter instanceof RegExp || Array.isArray(filter) ? { include: filter, exclude: [] } : filter ?? {}
  const [included, excluded] = [include, exclude].map(patterns => [patterns ?? []].flat().map(pattern =>
    typeof pattern === 'string' ? testOfString(pattern) : (/** @type {string} */ text) => text.search(pattern) >= 0))
  return text => !excluded.some(test => test(text)) && (included.length === 0 || included.some(test => test(text)))
}

/** Ids have forward slashes on every system. @param {string} file */
const idOfPath = file => file.replaceAll(path.sep, '/')

/**
 * @param {Plugin[]} plugins
 * @param {string} name
 * @param {string} root from which relative globs start
 * @returns {Hook[]}
 */
function hooksOf (plugins, name, root) {
  /** @param {string} glob */
  const testOfGlob = glob => {
    const folder = glob.startsWith('**') || path.isAbsolute(glob) ? '' : idOfPath(path.join(root, '/')).replace(/[^\w/]/g, '\\$&')
    const pattern = new RegExp(`^${folder}${sourceOfGlob(glob.replace(/^\.\//, ''))}$`)
    return (/** @type {string} */ id) => pattern.test(id)
  }
  const ordered = plugins.filter(plugin => plugin[name])
    .sort((a, b) => rankOf(a[name].order) - rankOf(b[name].order) || rankOf(a.enforce) - rankOf(b.enforce))
  return ordered.map(plugin => {
    const { handler = plugin[name], order, filter = {} } = plugin[name]
    const matchesId = testOf(filter.id, testOfGlob)
    const matchesCode = testOf(filter.code, part => code => code.includes(part))
    const matchesType = testOf(filter.moduleType, wanted => type => type === wanted)
    /** @type {Hook['matches']} */
    const matches = (id, code, type) => matchesId(id) && (code === undefined || matchesCode(code)) && (type === undefined || matchesType(type))
    return { plugin, handler, stage: rankOf(order) || rankOf(plugin.enforce), matches }
  })
}

module.exports = { hooksOf, idOfPath }
