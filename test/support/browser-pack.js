// The oracle: what the real browser-pack makes of some rows.
const browserPack = require('browser-pack')

/** Resolves to the text that a packer stream writes for the rows. */
function packWith (packer, rows) {
  return new Promise((resolve, reject) => {
    const chunks = []
    packer.on('data', chunk => chunks.push(chunk)).on('error', reject).on('end', () => resolve(chunks.join('')))
    for (const row of rows) packer.write({ ...row })
    packer.end()
  })
}

const referenceBundle = (rows, options) => packWith(browserPack({ raw: true, ...options }), rows)

module.exports = { packWith, referenceBundle }
