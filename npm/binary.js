// Finds the packflat binary. Nothing here runs at install time, since npm may block install scripts.
const fs = require('fs')
const path = require('path')
const { buildFromSource, executableName, version } = require('./build')

/**
 * The name of the package that holds the binary for a platform.
 * @param {string} platform as in process.platform
 * @param {string} arch as in process.arch
 */
const platformPackage = (platform, arch) => `packflat-${platform}-${arch}`

/** @type {Promise<string> | undefined} */
let building

/** Resolves to PACKFLAT_BIN, else the binary of this platform's package, else one built from the Go source. */
async function findBinary () {
  const name = platformPackage(process.platform, process.arch)
  const found = process.env.PACKFLAT_BIN || installed(name)
  if (found) return found
  building ??= buildFromSource().catch(cause => {
    building = undefined // so that a watcher's next bundle tries again
    throw new Error(`packflat: there is no binary: PACKFLAT_BIN is not set, the package ${name}@${version} is not installed, and ${cause.message}`)
  })
  return building
}

/**
 * Returns the binary in a platform's package. Another version of it might not know these flags.
 * @param {string} name
 */
function installed (name) {
  let manifest
  try {
    manifest = require.resolve(`${name}/package.json`)
  } catch {
    return undefined
  }
  const binary = path.join(path.dirname(manifest), 'bin', executableName(process.platform))
  return require(manifest).version === version && fs.existsSync(binary) ? binary : undefined
}

/**
 * @param {string} binary
 * @param {NodeJS.ErrnoException} cause
 */
function cannotStart (binary, cause) {
  const origin = binary === process.env.PACKFLAT_BIN ? ', which PACKFLAT_BIN names' : ''
  return new Error(`packflat: cannot run ${binary}${origin}: ${cause.code === 'ENOENT' ? 'no such file' : cause.message}`, { cause })
}

module.exports = { findBinary, cannotStart, platformPackage }
