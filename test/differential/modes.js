// The ways of running packflat that are compared with browser-pack. A mode has:
//
//   flags       for packflat
//   debug       its PACKFLAT_DEBUG. With `thresholds`, the output also has to be the same as without
//   settings    for the generator
//   standalone  whether the reference is a UMD bundle, whose exports the page then looks at
//   rewrite     what happens to browser-pack's bundle, which is then packflat's input too
//   load        how the page runs a bundle
const { referenceBundle } = require('../support/browser-pack')

const minifiers = [
  async code => (await require('esbuild').transform(code, { minify: true, logLevel: 'silent' })).code,
  async code => (await require('terser').minify(code)).code,
  async code => require('uglify-js').minify(code, { module: false }).code
]

async function importAsLib (page, code, isFlat) {
  if (!isFlat) return page.script(code, 'bundle.js')
  const { namespace } = await page.module(code)
  // An entry that exports nothing has no default export, where the reference has an empty object.
  if (namespace && 'default' in namespace) page.global.Lib = namespace.default
  else if (namespace) page.script('var Lib = {}')
}

function requireAsLib (page, code) {
  page.script(`(function (module) { (function (require, module, exports) {${code}\n}).call(module.exports, hostRequire, module, module.exports); window.Lib = module.exports })({ exports: {} })`, 'bundle.js')
}

const modes = {
  rows: { flags: [] },
  thresholds: { flags: [], debug: 'thresholds' },
  checking: { flags: [], debug: 'assert,thresholds' },
  limits: { flags: [], debug: 'limits' },
  noshake: { flags: ['--shake=false'] },
  define: { flags: ['--define', 'process.env.NODE_ENV="production"', '--define', 'DEBUG=false', '--define', 'FLAGS.level=2'], settings: { define: true } },
  bundle: { flags: [], rewrite: code => code },
  minified: { flags: [], rewrite: (code, seed) => minifiers[seed % minifiers.length](code) },
  minify: { flags: ['--minify', '--keep-names'] },
  standalone: { flags: ['--standalone', 'Lib'], standalone: true },
  cjs: { flags: ['--format', 'cjs'], standalone: true, load: requireAsLib },
  esm: { flags: ['--format', 'esm', '--interop', 'node'], standalone: true, settings: { strictOutput: true }, load: importAsLib }
}

/** What browser-pack makes of the rows. */
function packReference (rows, mode) {
  const options = mode.standalone ? { standalone: 'Lib', standaloneModule: rows.findLast(row => row.entry)?.id } : {}
  return referenceBundle(rows, { ...options, hasExports: rows.some(row => row.expose) })
}

module.exports = { modes, packReference }
