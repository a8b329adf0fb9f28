// A seeded source of choices (mulberry32), so that one number stands for a whole program.
class Random {
  #state

  constructor (seed) {
    this.#state = Math.imul(seed, 0x9e3779b1)
  }

  /** A number from 0 up to, but not including, 1. */
  next () {
    this.#state = (this.#state + 0x6d2b79f5) | 0
    let bits = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1)
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61)
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32
  }

  /** A whole number from `low` to `high`, both included. */
  int (low, high) {
    return low + Math.floor(this.next() * (high - low + 1))
  }

  chance (probability) {
    return this.next() < probability
  }

  pick (list) {
    return list[this.int(0, list.length - 1)]
  }

  /** One of the object's keys, each as likely as its value says. */
  weighted (weights) {
    let rest = this.next() * Object.values(weights).reduce((a, b) => a + b)
    return Object.keys(weights).find(key => (rest -= weights[key]) < 0)
  }

  shuffled (list) {
    return list.map(item => [this.next(), item]).sort((a, b) => a[0] - b[0]).map(pair => pair[1])
  }
}

module.exports = { Random }
