// One process of the binary, and the calls between it and this one. internal/driver/host is the other end.
const { spawn } = require('child_process')
const { createInterface } = require('readline')
const { cannotStart } = require('../binary')

/**
 * @typedef {Record<string, (value: any) => unknown>} Handlers
 * @typedef {{ method: string, resolve: (value: any) => void, reject: (error: Error) => void }} Call
 */

/** Plugins call these while the binary waits for them. */
const nestedMethods = ['resolve', 'transform', 'transpile']

class Channel {
  /** @type {Map<number, Call>} */
  #calls = new Map()
  #lastId = 0
  #serving = 0
  #isCommand
  /** @type {Error | undefined} */
  #ended

  /**
   * @param {string} binary
   * @param {object} settings
   * @param {Handlers} handlers
   * @param {{ cwd: string, env: NodeJS.ProcessEnv, isCommand: boolean }} how a command writes to our standard error, and keeps us alive
   */
  constructor (binary, settings, handlers, { cwd, env, isCommand }) {
    this.#isCommand = isCommand
    this.child = spawn(binary, ['--with-host'], { cwd, env, windowsHide: !isCommand, stdio: ['pipe', 'pipe', isCommand ? 'inherit' : 'pipe'] })
    const { stdin, stdout, stderr } = this.child
    /** @type {Buffer[]} */
    this.stderr = []
    stderr?.on('data', chunk => this.stderr.push(chunk))
    stdin?.on('error', () => {}) // a process that stops early says why when it closes
    stdin?.write(JSON.stringify(settings) + '\n')
    if (stdout) createInterface({ input: stdout }).on('line', line => this.#receive(line, handlers))
    /**
     * Resolves to the exit code, or to the signal that killed it.
     * @type {Promise<number | string>}
     */
    this.closed = new Promise((resolve, reject) => {
      this.child.on('error', error => reject(cannotStart(binary, error))).on('close', (code, signal) => resolve(code ?? signal ?? 1))
    })
  }

  /**
   * @param {string} method
   * @param {unknown} [value]
   * @param {AbortSignal} [signal] asks the binary to answer at once
   * @returns {Promise<any>}
   */
  async call (method, value = null, signal) {
    if (this.#ended) throw this.#ended
    const id = ++this.#lastId
    const answer = new Promise((resolve, reject) => this.#calls.set(id, { method, resolve, reject }))
    this.#send({ id, method, value })
    const cancel = () => this.#send({ id, method: 'cancel' })
    if (signal?.aborted) cancel()
    else signal?.addEventListener('abort', cancel)
    return answer
  }

  /**
   * Fails the calls under way, and all later ones.
   * @param {Error} error
   */
  fail (error) {
    this.#ended ??= error
    for (const call of this.#calls.values()) call.reject(error)
    this.#calls.clear()
  }

  /** Resolves once the process has gone. */
  async close () {
    this.#ended ??= new Error('packflat: the context has been disposed')
    this.#keepAlive()
    this.child.stdin?.end()
    await this.closed.catch(() => {})
  }

  /** @param {object} packet */
  #send (packet) {
    this.child.stdin?.write(JSON.stringify(packet) + '\n')
    this.#keepAlive()
  }

  /**
   * @param {string} line
   * @param {Handlers} handlers
   */
  async #receive (line, handlers) {
    let packet
    try {
      packet = JSON.parse(line)
    } catch {
      this.stderr.push(Buffer.from(line))
      return
    }
    const { id, method, value, error } = packet
    if (!method) {
      const call = this.#calls.get(id)
      this.#calls.delete(id)
      this.#keepAlive()
      return error ? call?.reject(new Error(error)) : call?.resolve(value)
    }
    this.#serving++
    this.#keepAlive()
    const answer = await (async () => handlers[method](value))().then(value => ({ value }), error => ({ error: String(error?.message ?? error) }))
    this.#serving--
    this.#send({ id, ...answer })
  }

  /** While the binary waits for a plugin it must not keep the event loop busy, or one that never answers would hang. */
  #keepAlive () {
    const calls = [...this.#calls.values()]
    const waitsForUs = this.#serving > 0 && !calls.some(call => nestedMethods.includes(call.method))
    const isNeeded = this.#ended || !waitsForUs && (this.#isCommand || calls.length > 0)
    for (const handle of /** @type {any[]} */ ([this.child, this.child.stdout, this.child.stderr])) handle?.[isNeeded ? 'ref' : 'unref']?.()
  }
}

module.exports = { Channel }
