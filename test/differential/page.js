// The page that generated programs run on: its globals, and how logged values are written down.
const { types } = require('util')
const vm = require('vm')
const { Page } = require('../support/realm')

const MAX_LINES = 1500

/** The globals that programs may change. */
const STATE = `
  var pageValue = 'page', pageCallbacks = [], pageObject = { v: 'page', n: 0, inner: {}, m: function () { return this.v } }
  var process = { env: { NODE_ENV: 'production' } }, DEBUG = false, FLAGS = { level: 2 }
  function note (tag, value) { console.log(tag); return value }
  function hook (value) { console.log('hook'); return value }`

// Function text may differ after packing, so no program gets to see it. Babel's helpers need to know
// which functions are native.
const FIXTURES = `
  Object.defineProperty(window, 'pageGetter', { get: function () { console.log('page getter') } })
  Error.stackTraceLimit = 50
  Function.prototype.toString = (function (text) {
    return function () { return text.call(this).indexOf('[native code]') < 0 ? 'function' : '[native code]' }
  })(Function.prototype.toString)`

// V8 gives these to sloppy functions only, and no program is entitled to tell.
const SLOPPY_KEYS = ['arguments', 'caller']

const BUILTINS = "new Map([[window, 'window'], [Object.prototype, ''], [Function.prototype, 'function'], [Array.prototype, 'array'], [Object, 'Object']])"

const isNamespace = value => Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === 'Module'

/** A namespace's property may be an accessor, so it is described by what reading it gives. */
function describeExport (namespace, key, inner) {
  try {
    return `${String(key)}: ${inner(namespace[key])}`
  } catch (error) {
    return `${String(key)} throws ${error.name}`
  }
}

/** Describes a value in full, without running any of the program's code. */
function describe (value, builtins, parents = []) {
  if (typeof value === 'string') return JSON.stringify(value)
  if (Object(value) !== value) return Object.is(value, -0) ? '-0' : String(value)
  if (builtins.has(value)) return builtins.get(value)
  if (types.isProxy(value)) return '[proxy]'
  if (types.isNativeError(value)) return `[${value.name}]`
  if (parents.includes(value)) return `[parent ${parents.indexOf(value)}]`
  if (parents.length > 3) return `[${typeof value}]`

  const inner = child => describe(child, builtins, [...parents, value])
  const keys = Reflect.ownKeys(value).filter(key => typeof value !== 'function' || !SLOPPY_KEYS.includes(key))
  const properties = keys.map(key => {
    if (isNamespace(value)) return describeExport(value, key, inner)
    const property = Object.getOwnPropertyDescriptor(value, key)
    const lacks = ['enumerable', 'writable', 'configurable'].filter(flag => property[flag] === false).map(flag => `-${flag[0]}`).join('')
    return `${String(key)}${lacks}: ${'value' in property ? inner(property.value) : `[${['get', 'set'].filter(half => property[half])}]`}`
  })
  return `${Object.isExtensible(value) ? '' : 'closed '}${inner(Object.getPrototypeOf(value))}{${properties.join(', ')}}`
}

/** A page with the globals that the patterns use. `caught` collects the errors that programs catch. */
function openPage (timeout) {
  const show = value => describe(value, builtins)
  const page = new Page({
    timeout,
    format (args) {
      if (page.lines.length > MAX_LINES) throw new RangeError('the log is full')
      return args.map(show).join(' ')
    }
  })
  const builtins = vm.runInContext(BUILTINS, page.global)
  page.caught = []
  page.global.show = show
  page.global.caught = error => {
    page.caught.push(error)
    page.lines.push(`caught ${error?.name} ${error?.code ?? ''}`.trim())
  }
  page.script(STATE + FIXTURES)
  return page
}

const thrownOn = page => [...page.errors, ...page.caught]

/** Whether a program ran out of time, stack or log, so that what it logged is a matter of luck. */
function ranAway (page) {
  return page.lines.length > MAX_LINES || thrownOn(page).some(error => /call stack|timed out|Invalid string length/.test(error?.message))
}

module.exports = { openPage, ranAway, thrownOn, describe, BUILTINS, FIXTURES, MAX_LINES, STATE }
