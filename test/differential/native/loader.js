// Keeps a host.js process at hand. A program can hang or crash it, and it never forgets a module.
const { fork } = require('child_process')

const RUNS_PER_HOST = 1000
const TIMEOUT = 20000

let host
let queue = Promise.resolve()

function startHost () {
  const child = fork(require.resolve('./host'), { execArgv: ['--no-warnings'], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] })
  child.on('error', () => {}) // The exit that follows tells of it.
  return { child, runs: 0 }
}

function stopHost () {
  host?.child.kill('SIGKILL')
  host = undefined
}

async function ask (request) {
  host ??= startHost()
  const { child } = host
  const timer = setTimeout(() => child.kill('SIGKILL'), TIMEOUT)
  const result = await new Promise(resolve => {
    child.once('message', resolve).once('exit', (code, signal) => resolve({ crash: `Node.js ended with ${code ?? signal}` }))
    child.send(request)
  })
  clearTimeout(timer)
  child.removeAllListeners('message').removeAllListeners('exit')
  if (result.crash || ++host.runs === RUNS_PER_HOST) stopHost()
  return result
}

/** Resolves to what runProgram in host.js gives, or to { crash }. */
function runInNode (request) {
  queue = queue.then(() => ask(request))
  return queue
}

module.exports = { runInNode, stopHost }
