// Calls a module's functions in worker threads. Workers can run ES modules in a realm without a flag
// on the command line, and a bundle's unhandled rejections stay away from the test runner.
const { Worker, isMainThread, parentPort, workerData } = require('worker_threads')

class Pool {
  #workers
  #pending = new Map()
  #calls = 0

  constructor (file, size) {
    const options = { workerData: { serves: file }, execArgv: ['--experimental-vm-modules', '--no-warnings'] }
    this.#workers = Array.from({ length: size }, () => {
      const worker = Object.assign(new Worker(__filename, options), { load: 0 })
      worker.on('message', ({ id, value, error }) => {
        const { resolve, reject } = this.#pending.get(id)
        this.#pending.delete(id)
        worker.load--
        if (error) reject(error)
        else resolve(value)
      })
      worker.on('error', error => this.#pending.forEach(({ reject }) => reject(error)))
      return worker
    })
  }

  /** Resolves to what the module's function `name` gives for `args`. */
  call (name, ...args) {
    const worker = this.#workers.reduce((a, b) => b.load < a.load ? b : a)
    const id = this.#calls++
    worker.load++
    worker.postMessage({ id, name, args })
    return new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject }))
  }

  close () {
    return Promise.all(this.#workers.map(worker => worker.terminate()))
  }
}

module.exports = { Pool }

if (!isMainThread && workerData?.serves) {
  const functions = require(workerData.serves)
  process.on('unhandledRejection', () => {})
  parentPort.on('message', async ({ id, name, args }) => {
    try {
      parentPort.postMessage({ id, value: await functions[name](...args) })
    } catch (error) {
      parentPort.postMessage({ id, error: Object.assign(new Error(error.message), { stack: error.stack }) })
    }
  })
}
