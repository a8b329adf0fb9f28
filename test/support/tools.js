// Finds and runs the programs that the tests need. A missing one is an error, never a skipped test.
const { execFileSync, spawn } = require('child_process')
const fs = require('fs')
const os = require('os')
const path = require('path')

const root = path.resolve(__dirname, '../..')
const nodeModules = path.join(root, 'test', 'node_modules')

/** The packflat command: PACKFLAT_BIN, or else one built from this checkout. */
function binary () {
  if (!process.env.PACKFLAT_BIN) {
    const bin = path.join(root, 'bin', process.platform === 'win32' ? 'packflat.exe' : 'packflat')
    execFileSync('go', ['build', '-o', bin, './cmd/packflat'], { cwd: root, stdio: 'inherit' })
    process.env.PACKFLAT_BIN = bin
  }
  return process.env.PACKFLAT_BIN
}

/** Runs a program to its end, and resolves to its `status`, `stdout` and `stderr`. */
function run (command, args, { input = '', env, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { timeout: 120000, ...options, env: { ...process.env, ...env } })
    const stdout = []
    const stderr = []
    child.stdout.on('data', chunk => stdout.push(chunk))
    child.stderr.on('data', chunk => stderr.push(chunk))
    child.on('error', reject)
    child.on('close', (code, signal) => resolve({
      status: code ?? signal,
      stdout: Buffer.concat(stdout).toString(),
      stderr: Buffer.concat(stderr).toString()
    }))
    child.stdin.on('error', () => {}) // A program that stops reading early says why in its status.
    child.stdin.end(input)
  })
}

/** Resolves to the standard output of a program that must succeed. */
async function output (command, args, options) {
  const { status, stdout, stderr } = await run(command, args, options)
  if (status !== 0) throw new Error(`${path.basename(command)} ${args.join(' ')}: exit ${status}\n${stderr}`)
  return stdout
}

/** Resolves to the standard output of packflat, which must succeed. */
const packflat = (args, options) => output(binary(), args, options)

/** A new empty folder that is removed when the process ends. */
function scratchDir () {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'packflat-')))
  process.on('exit', () => fs.rmSync(dir, { recursive: true, force: true }))
  return dir
}

/** Writes a file, with the folders above it, and returns its path. */
function write (file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, text)
  return file
}

/** Writes the files of a txtar archive into a folder. Returns them by name, and the text before the first. */
function writeArchive (archive, dir) {
  const [header, ...parts] = fs.readFileSync(archive, 'utf8').split(/^-- (.+) --\n/m)
  const files = {}
  for (let i = 0; i < parts.length; i += 2) write(path.join(dir, parts[i]), files[parts[i]] = parts[i + 1])
  return { header, files }
}

/** The paths of all files below a folder, in order. */
const filesIn = dir => fs.readdirSync(dir, { recursive: true }).sort().map(name => path.join(dir, name)).filter(file => fs.statSync(file).isFile())

/** The files of a folder that has no others in it, in the form of a case. */
function textOfFolder (dir) {
  return fs.readdirSync(dir).sort().map(name => `-- ${name} --\n${fs.readFileSync(path.join(dir, name), 'utf8')}`).join('')
}

/** The path of a browser: CHROMIUM_BIN, or else the first one on PATH. */
function chromium () {
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  const candidates = names.flatMap(name => process.env.PATH.split(path.delimiter).map(dir => path.join(dir, name)))
  const found = process.env.CHROMIUM_BIN || candidates.find(file => fs.existsSync(file))
  if (!found) throw new Error(`none of ${names.join(', ')} is on PATH; install Chromium or set CHROMIUM_BIN`)
  return found
}

/** Starts headless Chromium, and resolves to Playwright's Browser. */
function launchBrowser () {
  return require('playwright-core').chromium.launch({ executablePath: chromium(), args: ['--disable-gpu', '--disable-quic'] })
}

module.exports = { root, nodeModules, binary, run, output, packflat, scratchDir, write, writeArchive, filesIn, textOfFolder, launchBrowser }
