// Compares beliefs, in the form that snapshot_test.go gives them, with what V8 has.
const assert = require('assert')
const { types } = require('util')
const { start, isObject } = require('./session')

const global = (0, eval) // eslint-disable-line no-eval

const classes = {
  object: value => typeof value === 'object' && !Array.isArray(value),
  array: Array.isArray,
  arguments: types.isArgumentsObject,
  function: value => typeof value === 'function',
  bound: value => typeof value === 'function',
  regexp: types.isRegExp,
  boolean: types.isBooleanObject,
  opaque: value => typeof value === 'object' && !Array.isArray(value),
  'typed array': types.isTypedArray,
  literal: value => typeof value === 'object'
}

/** The keys that the model leaves to the engine. */
function isImplicit (object, key) {
  if (typeof object === 'function') return ['name', 'length', 'arguments', 'caller', 'prototype'].includes(key)
  return Array.isArray(object) && (key === 'length' || isIndex(key))
}

const isIndex = key => typeof key === 'string' && /^(0|[1-9]\d*)$/.test(key)

function isConstructor (value) {
  try {
    return Boolean(Reflect.construct(new Proxy(value, { construct: () => ({}) }), []))
  } catch {
    return false
  }
}

/** Follows one program. An object or a symbol of the model has to be the same real one all along. */
class Checker {
  real = new Map()
  modelled = new Map()

  pair (id, value, path) {
    if (!this.real.has(id) && !this.modelled.has(value)) {
      this.real.set(id, value)
      this.modelled.set(value, id)
    }
    assert.ok(this.modelled.get(value) === id, `${path} has another identity`)
  }

  snapshot ({ variables, objects }, run) {
    Object.assign(this, { objects, visited: new Set(), unknowns: [] })
    for (const [name, belief] of Object.entries(variables)) this.value(belief, run(name), name)
    for (const [value, path] of this.unknowns) {
      assert.ok(objects[this.modelled.get(value)]?.escaped !== false, `${path} is unknown, but is an object that has not escaped`)
    }
  }

  value ({ kind, text }, value, path) {
    switch (kind) {
      case 'expression': return assert.ok(Object.is(value, global(text)), `${path} is not ${text}`)
      case 'primitive': return assert.ok(['string', 'number', 'boolean'].includes(typeof value), `${path} is no string, number or boolean`)
      case 'symbol':
        assert.ok(typeof value === 'symbol', `${path} is no symbol`)
        return this.pair(text, value, path)
      case 'object': return this.object(text, value, path)
      default: if (isObject(value)) this.unknowns.push([value, path])
    }
  }

  object (id, value, path) {
    const belief = this.objects[id]
    assert.ok(classes[belief.class](value) && value !== null, `${path} is no ${belief.class}`)
    this.pair(id, value, path)
    if (this.visited.has(id)) return
    this.visited.add(id)
    assert.ok(!belief.constructs || isConstructor(value), `${path} is no constructor`)
    const keys = (belief.properties ?? []).map(property => this.property(property, belief, value, path))
    if (belief.escaped) return
    if (belief.prototype) this.value(belief.prototype, Object.getPrototypeOf(value), `${path}.__proto__`)
    assert.ok(Object.isExtensible(value) !== belief.frozen, `${path} is wrongly taken as frozen, or as not`)
    if (belief.class === 'array' || belief.class === 'arguments') this.items(belief.items ?? [], value, path)
    if (['object', 'array', 'function', 'bound'].includes(belief.class)) this.keys(belief.properties ?? [], keys, value, path)
  }

  items (items, list, path) {
    assert.ok(list.length === items.length, `${path} has the length ${list.length}`)
    items.forEach((item, i) => {
      assert.ok(Object.hasOwn(list, i) === (item.kind !== 'hole'), `${path}[${i}] is wrongly taken for a hole, or for none`)
      this.value(item, list[i], `${path}[${i}]`)
    })
  }

  /** Checks that there are no other keys, and the order of the certain ones. Indexes and symbols have their own. */
  keys (properties, keys, object, path) {
    const real = Reflect.ownKeys(object).filter(key => !isImplicit(object, key))
    assert.deepStrictEqual(real.filter(key => !keys.includes(key)), [], `${path} has more keys`)
    const ordered = keys.filter((key, i) => !properties[i].maybe && typeof key === 'string' && !isIndex(key) && !isImplicit(object, key))
    assert.deepStrictEqual(real.filter(key => ordered.includes(key)), ordered, `${path} has its keys in another order`)
  }

  /** Returns the real key. */
  property (belief, owner, object, path) {
    const isUnmetSymbol = key => typeof key === 'symbol' && !this.modelled.has(key) && Symbol.keyFor(key) === undefined
    const key = belief.key.kind === 'symbol' ? this.real.get(belief.key.text) ?? Reflect.ownKeys(object).find(isUnmetSymbol) : global(belief.key.text)
    if (belief.maybe) return key
    this.value(belief.key, key, `a key of ${path}`)
    path += `.${String(key)}`
    const real = Object.getOwnPropertyDescriptor(object, key)
    assert.ok(real, `${path} does not exist`)
    assert.ok(real.enumerable === belief.enumerable, `${path} has enumerable: ${real.enumerable}`)
    if (!owner.escaped) {
      assert.ok(real.configurable === (belief.configurable && !owner.frozen), `${path} has configurable: ${real.configurable}`)
      assert.ok(Boolean(real.writable) === (belief.writable && !owner.frozen), `${path} has writable: ${real.writable}`)
    }
    assert.ok('value' in real === 'value' in belief.holds, `${path} is wrongly taken for an accessor, or for none`)
    for (const [field, held] of Object.entries(belief.holds)) this.value(held, real[field], `${path} (${field})`)
    return key
  }
}

/** Returns a description of each program's first wrong belief. */
function check (programs) {
  const faults = []
  for (const { seed, lines, beliefs } of programs) {
    const run = start(lines[0])
    const checker = new Checker()
    for (let i = 1; i < lines.length; i++) {
      run(lines[i])
      try {
        checker.snapshot(beliefs[i], run)
      } catch (error) {
        faults.push(`seed ${seed}: ${error.message}, after\n${lines.slice(0, i + 1).join('\n')}`)
        break
      }
    }
  }
  return faults
}

module.exports = { check }
