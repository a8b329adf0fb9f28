// As much of Node's process object as code for browsers expects.
var waiting = []
var scheduled = false
var later = typeof setTimeout === 'function' ? setTimeout : null // kept, in case a test fakes the clock

/** @returns {void} */
function schedule () {
  if (scheduled || waiting.length === 0) return
  var timer = later || setTimeout
  timer(flush, 0)
  scheduled = true
}

/** @returns {void} */
function flush () {
  var done = 0
  try {
    while (done < waiting.length) {
      var tick = waiting[done]
      waiting[done++] = null
      tick[0].apply(null, tick.slice(1))
    }
  } finally { // a callback that throws does not take the others with it
    waiting = waiting.slice(done)
    scheduled = false
    schedule()
  }
}

/** @returns {void} */
function nothing () {}

module.exports = {
  title: 'browser',
  browser: true,
  env: {},
  argv: [],
  version: '',
  versions: {},
  nextTick: function () {
    waiting.push([].slice.call(arguments))
    schedule()
  },
  cwd: function () { return '/' },
  umask: function () { return 0 },
  chdir: function () { throw new Error('a browser has no process.chdir') },
  binding: function () { throw new Error('a browser has no process.binding') },
  listeners: function () { return [] },
  on: nothing,
  once: nothing,
  off: nothing,
  emit: nothing,
  addListener: nothing,
  prependListener: nothing,
  prependOnceListener: nothing,
  removeListener: nothing,
  removeAllListeners: nothing
}
