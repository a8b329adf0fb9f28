// Hosts that lack one built-in, as an older engine or Deno does.

const NEWER_THAN_ES5 = `Array.from ArrayBuffer BigInt Float32Array Map Number.EPSILON Object.assign Object.entries Object.fromEntries
  Object.is Object.prototype.__proto__ Object.setPrototypeOf Object.values Promise Proxy Reflect Reflect.construct Set Symbol Symbol.for
  TextEncoder Uint8Array WeakMap WeakSet globalThis`.split(/\s+/)

// An engine with ES modules has those of ES2015.
const NEWER_THAN_MODULES = 'BigInt Object.entries Object.fromEntries Object.prototype.__proto__ Object.values TextEncoder'.split(' ')

/** Those of some built-ins that a text may use. */
const builtInsIn = (text, names) => names.filter(name => new RegExp(`\\b${name.replace('Object.prototype.', '')}\\b`).test(text))

/** A script that takes a built-in out of its host. */
const without = name => `delete Function('return this')().${name};\n`

module.exports = { NEWER_THAN_ES5, NEWER_THAN_MODULES, builtInsIn, without }
