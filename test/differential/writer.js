// Writes one module's statements by filling in templates, and keeps track of what is in scope.
//
//   @a @b @c @K          new top-level names          @p @q     names for inner scopes
//   @lit @tag @cond      a literal, a unique string, a condition
//   @expr @note          an expression that gives a primitive; @note also logs
//   @log @change @effect an expression that logs, changes some state, or does either
//   @prim @fn @obj ...   a value of that type; with a digit, the same value throughout the template
//   @variable            a primitive variable that can be assigned
//   @lib @own @rebindable  an imported exports object, an export of this module, any assignable variable
//   @require @lazy ...   see patterns/requires.js
//
// Names come from one small pool, so modules collide all the time.
const { parse } = require('../support/syntax')
const { corners } = require('./patterns/corners')
const { questions } = require('./patterns/flow')
const values = require('./patterns/values')

const KEYS = ['foo', 'bar', 'baz', 'run', 'value', 'item', 'default']
const NAMES = [...KEYS.slice(0, -1), 'a', 'b', 'c', 'e', 'i', 'x', 'lib', 'state', 'helper', 'util', 'Thing', 'Base', 'm0', 'm1', 'm2', 'm3', 'index', 'cache', 'é']
// Globals that other modules mention, and names that a packer might make up.
const RISKY_NAMES = ['Map', 'Symbol', 'JSON', 'Math', 'pageValue', 'lateGlobal', 'Error', 'Object', 'undefined', 'define', 'self', 'a$1', 'foo$1', 'lib$2',
  'exports$1', 'module$1', 'm1_exports', 'require_m1', 'm1$foo', 'createModuleFactory', '_default', 'of', 'async']
const LITERALS = ['0', '1', '2', '42', '-1', '0.5', "'s'", '"text"', "''", 'true', 'false', 'null', 'void 0']
const MAX_DEPTH = 4

/** Thrown where a template needs something that the module does not have. */
const UNAVAILABLE = Symbol('unavailable')

class Writer {
  /** The finished top-level statements. */
  statements = []
  /** What can be referred to: { ref, type }, marked `assignable`, `own`, `later`, or with the `module` it stands for. */
  values = []
  #names = new Set()
  #depth = 0
  #inFunction = false

  /** `graph` and `module` come from plan.js. */
  constructor (graph, module) {
    Object.assign(this, { graph, module, random: graph.random })
  }

  /** A name that the top level does not use yet. */
  unusedName (besides = []) {
    for (let tries = 0; ; tries++) {
      const name = this.random.pick(this.random.chance(0.04) ? RISKY_NAMES : NAMES) + (tries > 3 ? this.random.int(0, tries) : '')
      if (!this.#names.has(name) && !besides.includes(name)) return name
    }
  }

  /** Takes a top-level name: the given one if it is free. */
  newName (name) {
    if (!name || this.#names.has(name) || name === 'default') name = this.unusedName()
    this.#names.add(name)
    return name
  }

  isHazard () {
    return this.random.chance(this.graph.hazard)
  }

  /** A template of the table. Each graph draws from its own few hazards, so that these meet. */
  #choose (table) {
    if (!table.hazards.length || !this.isHazard()) return this.random.pick(table.plain)
    return this.random.pick(this.graph.favourites(table.hazards))
  }

  /** Fills in a template. `scope` holds what its placeholders already stand for, and gains the rest. */
  fill (template, scope = {}) {
    const outer = this.#inFunction
    this.#depth++
    try {
      return template.replace(/@([a-zA-Z]+\d?)\b(?! \*\/)/g, (_, word, at) => {
        this.#inFunction = outer || /^(function|class|\([^()]*\) =>)[^}]*$/.test(template.slice(0, at))
        return scope[word] ?? this.#placeholder(word, scope)
      })
    } finally {
      this.#depth--
      this.#inFunction = outer
    }
  }

  /** Fills in some template of the table that fits this module, as an expression. */
  expression (table, scope) {
    for (let tries = 0; tries < 20; tries++) {
      const template = this.#choose(table)
      const text = this.#attempt(template, { ...scope })
      if (text && (this.graph.es5 || this.module.esm ? this.#parse(`(${text})`) : true)) return text
    }
    throw UNAVAILABLE
  }

  /** Adds some template of the table as statements. Returns its scope, or nothing if none fits. */
  add (table, scope) {
    for (let tries = 0; tries < 12; tries++) {
      const filled = this.addTemplate(this.#choose(table), scope)
      if (filled) return filled
    }
  }

  /** Adds a template as statements. Returns its scope, or nothing if it does not fit this module. */
  addTemplate (template, given) {
    const scope = { ...given }
    const text = this.#attempt(template, scope)
    const tree = text && this.#parse(text)
    if (!tree) return
    this.statements.push(...tree.body.map(node => ({ text: text.slice(node.start, node.end), node })))
    return { ...scope, tree }
  }

  #attempt (template, scope) {
    if (this.module.esm && /\b(module|exports|require|return$)\b/.test(template)) return
    if (this.graph.avoided?.test(template)) return
    if (!this.graph.define && /DEBUG|FLAGS|process\.env/.test(template) && this.random.chance(0.8)) return
    try {
      return this.fill(template, scope)
    } catch (error) {
      if (error !== UNAVAILABLE) throw error
    }
  }

  #parse (text) {
    const { esm, strict } = this.module
    const options = { ecmaVersion: this.graph.es5 ? 5 : 'latest' }
    try {
      if (esm) return parse(text, { ecmaVersion: this.graph.native ? 'latest' : 2015, sourceType: 'module', allowReturnOutsideFunction: false })
      if (strict) parse(`'use strict';${text}`)
      return parse(text, options)
    } catch {
      return undefined
    }
  }

  /** Some value in scope that passes the test. Recent ones are likelier, so that uses form chains. */
  find (test) {
    const found = this.values.filter(value => test(value) && (!value.later || this.#inFunction || this.isHazard()))
    return this.random.pick(this.random.chance(0.4) ? found.slice(-2) : found)
  }

  #need (test) {
    const value = this.find(test)
    if (!value) throw UNAVAILABLE
    return value
  }

  /** An expression that makes a value of the type. */
  like (type) {
    if (this.#depth > MAX_DEPTH) return this.fill(values.literals[type].plain[0])
    return this.expression(values.literals[type])
  }

  /** An expression that shows something of the value. */
  read ({ ref, type }) {
    return type === 'lib' ? `typeof ${ref}` : this.expression(values.reads[type], { it: ref })
  }

  /** Declares a value of the type, under `name` if that is free, and returns it. */
  declare (type, name) {
    const table = this.random.chance(type === 'prim' ? 0.2 : 0.65) ? values.declarations[type] : values.anyDeclaration
    const scope = { a: this.newName(name), type }
    const { tree } = this.add(table, scope) ?? this.addTemplate(`var @a = ${values.literals[type].plain[0]}`, scope) ?? this.addTemplate('var @a', scope)
    const assignable = tree.body.some(node => node.kind !== 'const' && node.declarations?.some(({ id }) => id.name === scope.a))
    const value = { ref: scope.a, type, assignable }
    this.values.push(value)
    return value
  }

  /** The values that can be reached from the exports of `module`, which `ref` gives. */
  static exportsOf (module, ref) {
    const members = module.members.map(({ key, type }) => ({ ref: `${ref}.${key}`, type }))
    return module.root ? [{ ref, type: module.root }, ...members] : members
  }

  #expr () {
    const value = this.#depth <= MAX_DEPTH && this.random.chance(0.75) && this.find(({ type }) => type !== 'lib')
    if (value) return this.read(value)
    return this.random.chance(0.2) ? this.expression(values.globalReads) : this.random.pick(LITERALS)
  }

  #dependency () {
    if (this.module.esm || !this.module.dependencies.length) throw UNAVAILABLE
    return this.random.pick(this.module.dependencies)
  }

  #member (module) {
    return this.random.pick(module.members) ?? { key: 'missing', type: 'prim' }
  }

  #outsider (names) {
    if (!names.length) throw UNAVAILABLE
    return `require('${this.random.pick(names)}')`
  }

  #placeholder (word, scope) {
    const { random, graph } = this
    const keep = (name, make) => (scope[name] ??= make())
    const dependency = () => keep('$dependency', () => this.#dependency())
    const member = () => keep('$member', () => this.#member(dependency()))
    const lib = () => keep('$lib', () => this.#need(value => value.module))
    const libMember = () => keep('$libMember', () => this.#member(lib().module))
    const own = () => keep('$own', () => this.#need(value => value.own))
    const rebindable = () => keep('$rebindable', () => this.#need(value => value.assignable))
    const call = () => `require('./${dependency().name}')`

    switch (word) {
      case 'a': case 'b': case 'c': case 'K': return keep(word, () => this.newName())
      case 'p': case 'q': return keep(word, () => this.unusedName(Object.values(scope)))
      case 'lit': return random.chance(0.5) ? graph.tag() : random.pick(LITERALS)
      case 'tag': return graph.tag()
      case 'cond':
        if (!graph.strictOutput && !graph.native && this.isHazard()) return `(${this.expression(corners)})`
        return this.expression(random.chance(graph.define ? 0.3 : 0.65) ? questions : values.conditions)
      case 'expr': return this.#expr()
      case 'note': return `note(${graph.tag()}, ${this.#expr()})`
      case 'log': return `console.log(${graph.tag()}, ${this.#expr()})`
      case 'change': return this.#depth > MAX_DEPTH ? '(pageObject.n++)' : this.expression(values.changes)
      case 'effect': return this.#placeholder(random.chance(0.5) ? 'log' : 'change', scope)
      case 'like': return this.like(scope.type)
      case 'anyKey': return random.pick(KEYS)
      case 'variable': return keep(word, () => this.#need(value => value.assignable && value.type === 'prim').ref)
      case 'rebindable': return rebindable().ref
      case 'rebindableLike': return this.like(rebindable().type)
      case 'own': return own().ref
      case 'ownLike': return this.like(own().type)
      case 'lib': return lib().ref
      case 'libKey': return libMember().key
      case 'libLike': return this.like(libMember().type)
      case 'libRead': return this.read({ ref: `${lib().ref}.${libMember().key}`, type: libMember().type })
      case 'require': return call()
      case 'other': return `require("./${this.#dependency().name}")`
      case 'path': return `'./${dependency().name}'`
      case 'bare': return `./${dependency().name}`
      case 'key': return member().key
      case 'keyLike': return this.like(member().type)
      case 'lazy': {
        const value = random.pick(Writer.exportsOf(dependency(), `(${call()})`))
        if (!value) return `typeof ${call()}`
        return this.read(value.type === 'class' ? value : { ...value, ref: value.ref.replace(/^\((.*)\)/, '$1') })
      }
      case 'excluded': return this.#outsider(['optional'])
      case 'external': return this.#outsider(graph.externals)
      default: return /\d/.test(word) ? keep(word, () => this.#valueOf(word.slice(0, -1))) : this.#valueOf(word)
    }
  }

  #valueOf (type) {
    if (!values.literals[type]) throw new Error(`unknown placeholder @${type}`)
    const value = this.find(value => value.type === type)
    if (value) return value.ref
    if (type === 'class' || this.#depth > MAX_DEPTH) throw UNAVAILABLE
    return `(${this.like(type)})`
  }
}

module.exports = { Writer, KEYS }
