// A build has one process of the binary, which ends with it.
const assert = require('assert/strict')
const childProcess = require('child_process')
const { once } = require('events')
const fs = require('fs')
const path = require('path')
const { PassThrough, Transform } = require('stream')
const { test } = require('node:test')
const { setTimeout: delay } = require('timers/promises')
const { binary, root, run, write } = require('../support/tools')

binary()
const children = []
const { spawn } = childProcess
childProcess.spawn = (...args) => children[children.push(spawn(...args)) - 1]
const packflat = require('../..')
const { project, bundler, bundle, logsOf } = require('./support')

const dir = project({ 'app.js': 'import { value } from "./lib.js"; console.log(value)', 'lib.js': 'export const value = 42', 'bad.js': 'import "absent"' })

async function waitFor (condition, what) {
  for (let tries = 0; !condition(); tries++) {
    assert.ok(tries < 3000, what)
    await delay(10)
  }
}

/** Resolves to the number of processes that have been started since the last call, once all have ended. */
async function ended () {
  const started = children.splice(0)
  await waitFor(() => started.every(child => child.exitCode !== null || child.signalCode !== null), 'a process is still running')
  return started.length
}

test('one process finds the modules and packs them, also after an error', async () => {
  assert.deepEqual(await logsOf(await bundle(bundler(dir).plugin(packflat))), ['42'])
  assert.equal(await ended(), 1)
  await assert.rejects(bundle(bundler(dir, { entries: ['bad.js'] }).plugin(packflat)), /absent/)
  assert.equal(await ended(), 1)
})

test('a build that goes on after an error gets another process', async () => {
  const b = bundler(dir).plugin(packflat).transform(file => new Transform({
    transform (chunk, _encoding, done) {
      if (!file.endsWith('lib.js')) return done(null, chunk)
      b.pipeline.emit('error', new Error('only a type error'))
      ended().then(() => done(null, chunk), done)
    }
  }))
  const code = await new Promise(resolve => b.bundle((error, result) => error || resolve(String(result))))
  assert.deepEqual(await logsOf(code), ['42'])
  assert.equal(await ended(), 1)
})

test('a process that dies or cannot start is one error', async t => {
  const kill = () => {
    children[0].kill('SIGKILL')
    return new PassThrough()
  }
  await assert.rejects(bundle(bundler(dir).plugin(packflat).transform(kill)), /was killed by SIGKILL/)
  const real = process.env.PACKFLAT_BIN
  t.after(() => { process.env.PACKFLAT_BIN = real })
  process.env.PACKFLAT_BIN = path.join(dir, 'absent')
  const errors = []
  await new Promise(resolve => bundler(dir, { entries: ['app.js', 'lib.js'] }).plugin(packflat).bundle(error => resolve(errors.push(error.message))))
  await delay(50)
  assert.match(errors.join('\n'), /^packflat: cannot run .*absent.*$/)
})

/** A build that never gets past lib.js, and prints the id of its process there. */
const stuck = write(path.join(dir, 'stuck.js'), `
  const childProcess = require('child_process'), { spawn } = childProcess, { PassThrough, Transform } = require('stream')
  let child
  childProcess.spawn = (...args) => child = spawn(...args)
  require(${JSON.stringify(require.resolve('browserify'))})('app.js').plugin(require(${JSON.stringify(root)})).transform(file => {
    if (!file.endsWith('lib.js')) return new PassThrough()
    console.log(child.pid)
    if (process.argv[2] === 'wait') setInterval(() => {}, 1000)
    return new Transform({ transform () {} })
  }).bundle().resume()`)

function isRunning (pid) {
  try {
    process.kill(pid, 0)
    // An orphan that has ended stays listed until the system collects it.
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

test('the process does not keep Node.js alive, and does not outlive it', async () => {
  const { status, stdout } = await run(process.execPath, [stuck], { cwd: dir })
  assert.deepEqual([status, /^\d+\n$/.test(stdout)], [0, true])
  await waitFor(() => !isRunning(Number(stdout)), 'it has outlived an exit')

  const node = spawn(process.execPath, [stuck, 'wait'], { cwd: dir })
  const pid = Number(await once(node.stdout, 'data'))
  const wasRunning = isRunning(pid)
  node.kill('SIGKILL')
  assert.ok(wasRunning)
  await waitFor(() => !isRunning(pid), 'it has outlived a signal')
})
