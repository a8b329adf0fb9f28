// Runs the lines of one program in V8, one at a time.

const isObject = value => Object(value) === value

const builtIns = new Set()
function addBuiltIn (value) {
  if (!isObject(value) || builtIns.has(value)) return
  builtIns.add(value)
  addBuiltIn(Object.getPrototypeOf(value))
  for (const key of Reflect.ownKeys(value)) Object.values(Object.getOwnPropertyDescriptor(value, key)).forEach(addBuiltIn)
}
[Object, Array, Error, RegExp, Map, Set, WeakMap, WeakSet, Uint8Array, ArrayBuffer, Boolean, String, Number, BigInt, Symbol,
  function * () {}.constructor, async function () {}.constructor].forEach(addBuiltIn)
builtIns.add(globalThis)

const isOwnObject = value => isObject(value) && !builtIns.has(value)

/** Code that the interpreter cannot see. It keeps what it is given, and at each call does its worst with all that it has. */
function newUnknown () {
  const held = new Set()
  let calls = 0
  let busy = false
  const hold = value => isOwnObject(value) && held.add(value)
  function disturb (object) {
    hold(Object.getPrototypeOf(object))
    for (const key of Reflect.ownKeys(object)) Object.values(Object.getOwnPropertyDescriptor(object, key)).forEach(hold)
    Reflect.defineProperty(object, Array.isArray(object) ? 0 : 'abc'[calls % 3], { value: `call ${calls}` })
    try {
      if (typeof object === 'function') hold(object.call({}, {}))
    } catch {}
  }
  return function unknown (value) {
    hold(value)
    calls++
    if (!busy) {
      busy = true
      Array.from(held).forEach(disturb)
      busy = false
    }
    return [...held][calls % (held.size + 1)]
  }
}

/** Runs a program's first line, which declares its variables. The result runs any other code in their scope. */
function start (header) {
  // eslint-disable-next-line no-new-func
  return new Function('unknown', `${header}\nreturn code => eval(code)`)(newUnknown())
}

module.exports = { start, isObject, isOwnObject }
