// Builds the binary from the Go source in this package.
const { execFile } = require('child_process')
const crypto = require('crypto')
const fs = require('fs')
const os = require('os')
const path = require('path')
const { promisify } = require('util')

const root = path.join(__dirname, '..')
/** @type {{ version: string, files: string[] }} */
const { version, files } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'))

/** @param {string} platform as in process.platform */
const executableName = platform => platform === 'win32' ? 'packflat.exe' : 'packflat'

/**
 * Compiles the command to a file, for this machine unless a target is given.
 * @param {string} outfile
 * @param {{ GOOS: string, GOARCH: string }} [target]
 */
async function compile (outfile, target = { GOOS: '', GOARCH: '' }) {
  const linkerFlags = `-s -w -X github.com/packflat/packflat/internal/driver/cli.version=${version}`
  const args = ['build', '-trimpath', '-buildvcs=false', '-mod=readonly', '-ldflags', linkerFlags, '-o', outfile, './cmd/packflat']
  // The project around node_modules may have a go.work of its own.
  const env = { ...process.env, ...target, CGO_ENABLED: '0', GOWORK: 'off' }
  try {
    await promisify(execFile)('go', args, { cwd: root, env, windowsHide: true })
  } catch (error) {
    const { code, stderr, message } = /** @type {NodeJS.ErrnoException & { stderr?: string }} */ (error)
    if (code !== 'ENOENT') throw new Error(`"go build" failed:\n${stderr || message}`.trimEnd())
    const needed = fs.readFileSync(path.join(root, 'go.mod'), 'utf8').match(/^go (\d+\.\d+)/m)?.[1]
    throw new Error(`Go is not on PATH to build one. Install Go ${needed} or later from https://go.dev/dl/`)
  }
}

/** Identifies the source. The version would not do: every commit that is installed from git has the same one. */
function sourceHash () {
  const hash = crypto.createHash('sha256')
  /** @param {string} name */
  const add = name => {
    const file = path.join(root, name)
    if (/(_test\.go|\/testdata)$/.test(name) || !fs.existsSync(file)) return
    if (fs.statSync(file).isDirectory()) fs.readdirSync(file).sort().forEach(child => add(`${name}/${child}`))
    else hash.update(`${name}\0`).update(fs.readFileSync(file))
  }
  files.filter(name => !name.startsWith('!')).forEach(add)
  return hash.digest('hex').slice(0, 16)
}

/** The folders to keep a binary in, best first. A shared one like /tmp would let others plant a program. */
function cacheFolders () {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env
  const home = HOME && path.join(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache')
  const user = XDG_CACHE_HOME || (process.platform === 'win32' ? LOCALAPPDATA : home)
  return [...(user ? [path.resolve(user, 'packflat')] : []), path.join(root, '.cache')]
}

/** Resolves to a binary built from this source, which it builds on first use. */
async function buildFromSource () {
  const name = `${version}-${process.platform}-${process.arch}-${sourceHash()}-${executableName(process.platform)}`
  const candidates = cacheFolders().map(folder => path.join(folder, name))
  const cached = candidates.find(file => fs.existsSync(file))
  if (cached) return cached

  if (process.stderr.isTTY) console.warn('packflat: building the binary with Go, for this first use only')
  const binary = candidates.find(file => isWritable(path.dirname(file))) ?? path.join(temporaryFolder(), name)
  // Several processes may build at once. Each renames a whole file into place, so none runs a partial one.
  const partial = `${binary}.${crypto.randomUUID()}.partial`
  try {
    await compile(partial)
    fs.renameSync(partial, binary)
  } catch (error) {
    if (!fs.existsSync(binary)) throw error // Windows refuses to replace a program that is running
  } finally {
    fs.rmSync(partial, { force: true })
  }
  return binary
}

/** @param {string} folder */
function isWritable (folder) {
  try {
    fs.mkdirSync(folder, { recursive: true })
    fs.accessSync(folder, fs.constants.W_OK)
    return true
  } catch {
    return false
  }
}

function temporaryFolder () {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'packflat-'))
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }))
  return folder
}

module.exports = { buildFromSource, compile, executableName, temporaryFolder, version }
