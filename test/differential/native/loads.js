// What a namespace holds, and the statements that load a module late.
const { Writer } = require('../writer')
const patterns = require('./patterns')
const { reachedFrom } = require('./plan')

/** The values that can be reached from `ref`, the namespace of `module`. */
function valuesOfNamespace (module, ref) {
  if (!module.esm) {
    const named = module.members.filter(({ key }) => key !== 'default').map(({ key, type }) => ({ ref: `${ref}.${key}`, type }))
    return [{ ref: `${ref}.default`, type: 'lib', module }, ...Writer.exportsOf(module, `${ref}.default`), ...named]
  }
  return [
    { ref, type: 'lib', module },
    ...module.oddNames.map(({ key, type }) => ({ ref: `${ref}[${JSON.stringify(key)}]`, type })),
    ...module.namespaces.filter(inner => inner.module.index > module.index).flatMap(inner => valuesOfNamespace(inner.module, `${ref}.${inner.key}`)),
    ...Writer.exportsOf(module, ref)
  ]
}

function addLoad (writer, table, load, valuesOf) {
  const ns = writer.newName()
  const value = writer.random.pick(valuesOf(ns))
  const seen = !value || writer.random.chance(0.15) ? ns : writer.read(value)
  writer.add(table, { ns, load, seen: `console.log(${writer.graph.tag()}, ${seen})` })
}

/** Perhaps adds an import() or a late require, of any module of the graph. */
function addLateLoad (writer) {
  const { random, graph, module } = writer
  if (!random.chance(module.index ? graph.dynamic / 2 : graph.dynamic * 1.5)) return
  const target = random.pick(graph.modules.slice(random.chance(0.8) ? 1 : 0))
  const canRequire = !module.esm && ![...reachedFrom([target])].some(other => other.awaits)
  if (canRequire && random.chance(0.4)) return addLoad(writer, patterns.lateRequires, `require('./${target.name}')`, ns => Writer.exportsOf(target, ns))
  const table = module.awaits && random.chance(0.5) ? patterns.awaitedImports : patterns.dynamicImports
  addLoad(writer, table, `import('./${target.name}'${target.json ? ", { with: { type: 'json' } }" : ''})`, ns => valuesOfNamespace(target, ns))
}

module.exports = { addLateLoad, valuesOfNamespace }
