// Decides the shape of a graph before any code is written: who requires whom, and who exports what.
const { KEYS } = require('./writer')

// Optimisations fire only where nothing forbids them, so most graphs have few hazards or none.
// `hazard` is the chance that any one choice is a hazard, and `cycle` that a module requires upwards.
const PROFILES = {
  clean: { weight: 20, hazard: 0, cycle: 0, size: [2, 8] },
  near: { weight: 40, hazard: 0.04, cycle: 0.02, size: [2, 6] },
  risky: { weight: 25, hazard: 0.15, cycle: 0.08, size: [2, 5] },
  wild: { weight: 15, hazard: 0.4, cycle: 0.25, size: [2, 7] }
}
const TYPES = { prim: 5, fn: 8, obj: 5, class: 4, list: 2, enum: 1, visitor: 1, caller: 1 }

/**
 * A module has a `name`, `dependencies`, and `members` ({ key, type }), which are properties of its
 * exports. Those may themselves be a value of the type `root`. It may stand for the module `alias`,
 * re-export the members of `star`, or have the same text as `copyOf`.
 */
function planModule (graph, index, below) {
  const { random } = graph
  const module = { name: `${graph.prefix}${index}`, index, members: [], dependencies: [] }
  const original = below[0]
  if (index && original && !original.copyOf && random.chance(graph.copies)) return { ...original, name: module.name, index, copyOf: original }

  module.dependencies = below.filter(() => random.chance(index ? 0.45 : 0.75))
  module.esm = random.chance(graph.compiled)
  module.strict = module.esm || random.chance(graph.strict)
  const source = random.pick(module.dependencies)
  const shape = random.weighted({ object: 12, root: module.esm ? 0 : 4, none: 1, star: source ? 4 : 0, alias: source && index && !module.esm ? 2 : 0 })
  if (shape === 'alias') return { ...module, alias: source, root: source.root, members: source.members }
  if (shape === 'root') module.root = random.weighted(TYPES)
  if (shape === 'star' && !source.root) {
    module.star = source
    module.members = source.members.filter(({ key }) => key !== 'default').map(member => ({ ...member, starred: true }))
  }
  const count = shape === 'none' || module.root === 'prim' ? 0 : module.root ? random.int(0, 1) : random.int(1, 4)
  const free = KEYS.filter(key => !module.members.some(member => member.key === key))
  module.members.push(...random.shuffled(free).slice(0, count).map(key => ({ key, type: random.weighted(TYPES) })))
  return module
}

/** Plans a graph whose first module is the entry. */
function planGraph (random, { profile, ...settings }) {
  profile ??= random.weighted(Object.fromEntries(Object.entries(PROFILES).map(([name, { weight }]) => [name, weight])))
  const { hazard, cycle, size } = PROFILES[profile]
  const compiled = random.chance(0.3) ? random.pick([0.5, 1]) : 0
  const favourites = new Map()
  let tags = 0
  const graph = {
    random,
    profile,
    hazard,
    compiled,
    prefix: 'm',
    externals: [],
    es5: !compiled && random.chance(0.25),
    strict: random.pick([0, 0.5, 0.5, 1]),
    flow: random.pick([0, 0, 1, 4]),
    copies: random.chance(0.2) ? 0.4 : 0,
    ...settings,
    tag: () => `'t${tags++}'`,
    favourites (templates) {
      if (!favourites.has(templates)) favourites.set(templates, random.shuffled(templates).slice(0, 12))
      return favourites.get(templates)
    },
    modules: []
  }
  const { modules } = graph
  for (let index = random.int(...size) - 1; index >= 0; index--) modules.unshift(planModule(graph, index, modules))
  for (const module of modules.slice(1)) {
    const above = modules.slice(0, module.index).filter(other => !other.copyOf)
    if (!above.some(other => other.dependencies.includes(module))) random.pick(above).dependencies.push(module)
    if (!module.copyOf && random.chance(cycle)) module.dependencies.push(modules[random.int(0, module.index)])
  }
  return graph
}

module.exports = { planGraph, PROFILES, TYPES }
