// The one process of a build. It answers questions as internal/driver/discover describes, and then packs.
const { failureOf, start } = require('../run')

/** @typedef {import('../run').Running} Running */

/** After an error, the process is ended once it has had no question for this many milliseconds. */
const idleTime = 200

class Child {
  /**
   * @param {object} settings
   * @param {(error: Error) => void} onFailure is called once if the process fails. Its questions then stay unanswered.
   * @param {(file: string) => void} onRead is called for each file that the answers depend on
   */
  constructor (settings, onFailure, onRead) {
    this.settings = settings
    this.onFailure = onFailure
    this.onRead = onRead
    this.hasFailed = false
    this.endsWhenIdle = false
    this.lastId = 0
    /** @type {Map<number, (answer: any) => void>} */
    this.waiting = new Map()
    /** @type {string[]} */
    this.unsent = []
    /** @type {Running | undefined} */
    this.running = undefined
    this.isStarting = false
    /** @type {NodeJS.Timeout | undefined} */
    this.timer = undefined
  }

  /**
   * @param {'scan' | 'resolve' | 'wrap' | 'redirect'} kind
   * @param {object} question
   * @returns {Promise<any>}
   */
  ask (kind, question) {
    return new Promise(resolve => {
      if (this.hasFailed) return
      this.waiting.set(++this.lastId, resolve)
      this.unsent.push(JSON.stringify({ id: this.lastId, [kind]: question }) + '\n')
      if (this.unsent.length === 1) process.nextTick(() => this.send())
    })
  }

  send () {
    if (!this.running) return this.start()
    this.running.child.stdin.write(this.unsent.splice(0).join(''))
    this.holdWhileNeeded()
  }

  start () {
    if (this.isStarting || this.hasFailed) return
    this.isStarting = true
    start(['--discover-first']).then(running => {
      this.isStarting = false
      this.running = running
      running.child.on('close', (code, killer) => this.running === running && this.fail(failureOf(running, code ?? killer ?? 0)))
      running.child.stdout.on('data', eachLine(line => this.running === running && this.receive(line)))
      this.unsent.unshift(JSON.stringify(this.settings) + '\n')
      this.send()
    }, error => this.fail(error))
  }

  /** @param {string} line */
  receive (line) {
    let reply
    try {
      reply = JSON.parse(line)
    } catch {
      // which is reported below
    }
    const resolve = this.waiting.get(reply?.id)
    if (!resolve || reply.error) return this.fail(new Error(`packflat: ${this.running?.binary} gave no answer: ${reply?.error ?? line.slice(0, 200)}`))
    this.waiting.delete(reply.id)
    for (const file of reply.read ?? []) this.onRead(file)
    resolve(reply.answer)
    if (this.waiting.size === 0) this.holdWhileNeeded()
  }

  /** The process keeps Node.js alive only while it owes an answer. It ends by itself when Node.js does. */
  holdWhileNeeded () {
    const isNeeded = this.waiting.size > 0
    if (this.running) hold(this.running, isNeeded)
    clearTimeout(this.timer)
    if (this.endsWhenIdle && !isNeeded) this.timer = setTimeout(() => this.waiting.size === 0 && this.end(), idleTime).unref()
  }

  /** An error need not be the end of a build: tsify's are not. A later question starts another process. */
  endWhenIdle () {
    this.endsWhenIdle = true
    this.holdWhileNeeded()
  }

  end () {
    this.endsWhenIdle = true // one may be starting
    this.running?.child.kill()
    this.running = undefined
  }

  /** @param {Error} error */
  fail (error) {
    this.hasFailed = true
    this.waiting.clear()
    this.end()
    process.nextTick(this.onFailure, error)
  }

  /** Ends the questions, and returns the process, which then waits for its arguments. */
  handOver () {
    const { running } = this
    if (!running || this.waiting.size > 0) return undefined
    this.running = undefined
    hold(running, true)
    running.child.stdout.removeAllListeners('data')
    running.child.stdin.write('\n')
    return running
  }
}

/**
 * @param {Running} running
 * @param {boolean} keepsNodeAlive
 */
function hold ({ child }, keepsNodeAlive) {
  const pipes = /** @type {import('net').Socket[]} */ (child.stdio.slice(0, 3))
  for (const handle of [child, ...pipes]) {
    if (keepsNodeAlive) handle.ref()
    else handle.unref()
  }
}

/**
 * Returns a listener for a stream's chunks.
 * @param {(line: string) => void} onLine
 */
function eachLine (onLine) {
  /** @type {Buffer[]} */
  const parts = []
  return (/** @type {Buffer} */ chunk) => {
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n')) {
      onLine(Buffer.concat([...parts.splice(0), chunk.subarray(0, end)]).toString())
      chunk = chunk.subarray(end + 1)
    }
    parts.push(chunk)
  }
}

module.exports = { Child }
