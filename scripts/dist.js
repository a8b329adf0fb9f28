// Makes the npm tarballs: packflat itself, and a package with the binary for each platform.
//
//   node scripts/dist.js [--out DIR] [--optional-dependencies] [PLATFORM...]
//
// A platform is spelled as Node.js does, such as linux-x64; the default is all six. --optional-dependencies lists
// the platforms' packages in packflat's manifest, so that npm fetches the right one. Use it only for a registry
// where those names are yours: anywhere else, npm would install whatever someone has published under them.
const { execSync } = require('child_process')
const fs = require('fs')
const path = require('path')
const { parseArgs } = require('util')
const { platformPackage } = require('../npm/binary')
const { compile, executableName, temporaryFolder } = require('../npm/build')
const manifest = require('../package.json')

const root = path.join(__dirname, '..')
const systems = { linux: 'linux', darwin: 'darwin', win32: 'windows' }
const processors = { x64: 'amd64', arm64: 'arm64' }
const targets = new Map(Object.entries(systems).flatMap(([os, GOOS]) =>
  Object.entries(processors).map(([cpu, GOARCH]) => [`${os}-${cpu}`, { os, cpu, GOOS, GOARCH }])))

/**
 * Runs `npm pack` in a folder. It goes through a shell since npm is a batch file on Windows.
 * @param {string} cwd
 * @param {string} [flags]
 * @returns {{ filename: string, files: { path: string }[] }}
 */
const npmPack = (cwd, flags = '') => JSON.parse(execSync(`npm pack --json ${flags}`, { cwd, encoding: 'utf8' }))[0]

/**
 * Packs a folder under a manifest, and prints the tarball's path.
 * @param {string} folder
 * @param {object} fields
 * @param {string} out
 */
function makeTarball (folder, fields, out) {
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(fields, null, 2) + '\n')
  const { filename } = npmPack(folder)
  fs.cpSync(path.join(folder, filename), path.join(out, filename))
  console.log(path.join(out, filename))
}

async function main () {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { out: { type: 'string', default: path.join(root, 'dist') }, 'optional-dependencies': { type: 'boolean' } }
  })
  const chosen = (positionals.length > 0 ? positionals : [...targets.keys()]).map(name => {
    const target = targets.get(name)
    if (!target) throw new Error(`there is no platform ${name}; use ${[...targets.keys()].join(', ')}`)
    return { ...target, name: platformPackage(target.os, target.cpu) }
  })

  const { version, license } = manifest
  for (const { name, os, cpu, GOOS, GOARCH } of chosen) {
    const folder = temporaryFolder()
    await compile(path.join(folder, 'bin', executableName(os)), { GOOS, GOARCH })
    fs.cpSync(path.join(root, 'LICENSE'), path.join(folder, 'LICENSE'))
    const description = `The packflat binary for ${os} on ${cpu}`
    makeTarball(folder, { name, version, description, license, os: [os], cpu: [cpu], preferUnplugged: true }, values.out)
  }

  const folder = temporaryFolder()
  for (const file of npmPack(root, '--dry-run').files) fs.cpSync(path.join(root, file.path), path.join(folder, file.path))
  const optionalDependencies = Object.fromEntries(chosen.map(({ name }) => [name, version]))
  makeTarball(folder, values['optional-dependencies'] ? { ...manifest, optionalDependencies } : manifest, values.out)
}

main().catch(error => {
  console.error(`dist: ${error.message}`)
  process.exitCode = 1
})
