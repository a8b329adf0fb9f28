// Tells browserify's own packer from one that a plugin has put in its place, as proxyquireify does.
const fs = require('fs')
const { createRequire } = require('module')

/**
 * Returns browserify's own class, of which an instance may have a subclass.
 * @param {object} b
 * @returns {new (options: object) => import('./discovery/types').Browserify}
 */
function classOf (b) {
  let prototype = Object.getPrototypeOf(b)
  while ('bundle' in Object.getPrototypeOf(prototype)) prototype = Object.getPrototypeOf(prototype)
  return prototype.constructor
}

/**
 * Returns the main file of the browserify that made an instance, if that can be found.
 * @param {object} b
 */
const homeOf = b => Object.values(require.cache).find(module => module?.exports === classOf(b))?.filename

/**
 * Returns the prelude of the browser-pack that an instance of browserify uses, if that can be found.
 * @param {object} b
 */
function standardPrelude (b) {
  try {
    return fs.readFileSync(createRequire(homeOf(b) ?? __filename).resolve('browser-pack/_prelude.js'), 'utf8')
  } catch {
    return undefined
  }
}

/**
 * Calls back if a packer would not write what browserify's own does. browser-pack does not show its options, so
 * the packer, which must be out of the pipeline, is given an empty module to pack.
 * @param {object} b
 * @param {import('./types').Packer} packer
 * @param {() => void} callback
 */
function whenCustom (b, packer, callback) {
  const isBrowserPack = Object.hasOwn(packer, 'hasExports') && Object.hasOwn(packer, 'standaloneModule')
  if (!isBrowserPack) return callback()
  const prelude = standardPrelude(b)
  if (prelude === undefined) return
  let text = ''
  packer.on('data', chunk => { text += chunk }).on('error', callback).on('end', () => {
    const start = text.indexOf(prelude + '({')
    // Before the prelude, browser-pack puts only "require=" or a UMD header.
    if (start < 0 || !/^$|=$|return $/.test(text.slice(0, start))) callback()
  })
  packer.end({ id: 1, source: '', deps: {} })
}

module.exports = { classOf, homeOf, whenCustom }
