#!/usr/bin/env node
// The packflat command: runs the binary with this process's arguments, streams, signals and exit code.
const { spawn } = require('child_process')
const { findBinary, cannotStart } = require('./binary')

/** @type {NodeJS.Signals[]} */
const signals = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** @param {Error} error */
function fail (error) {
  console.error(error.message)
  process.exitCode = 1
}

findBinary().then(binary => {
  const child = spawn(binary, process.argv.slice(2), { stdio: 'inherit' })
  // Ctrl-C reaches the binary by itself too. It takes the two for one, but on Windows passing it on would kill it.
  const isPassedOn = (/** @type {string} */ signal) => process.platform !== 'win32' || signal !== 'SIGINT'
  for (const signal of signals) process.on(signal, () => isPassedOn(signal) && child.kill(signal))
  child.on('error', error => fail(cannotStart(binary, error)))
  child.on('exit', (code, signal) => {
    process.exitCode = code ?? 1
    if (!signal) return
    if (!signals.includes(signal)) {
      if (signal !== 'SIGPIPE') console.error(`packflat: ${binary} was killed by ${signal}`)
      return
    }
    process.removeAllListeners(signal)
    process.kill(process.pid, signal)
  })
}).catch(fail)
