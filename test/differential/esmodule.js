// Writes an ES module, for a real compiler to turn into CommonJS.
const { addFiller, addObservations, bindExports, layOut, reorder } = require('./body')
const { Writer } = require('./writer')

const addLine = (writer, text) => writer.statements.push({ text })

function addImport (writer, dependency) {
  const { random } = writer
  const from = `from './${dependency.name}'`
  const later = dependency.index <= writer.module.index
  const way = random.weighted({ named: dependency.members.length && 6, namespace: dependency.root ? 0 : 2, default: dependency.esm ? 0 : 3, bare: 0.5 })
  if (way === 'bare') return addLine(writer, `import './${dependency.name}'`)
  if (way !== 'named') {
    const name = writer.newName()
    addLine(writer, `import ${way === 'namespace' ? '* as ' : ''}${name} ${from}`)
    // What a default import gives depends on whether the module is marked __esModule.
    return dependency.root || way === 'namespace' ? bindExports(writer, dependency, name) : writer.values.push({ ref: `typeof ${name}`, type: 'prim' })
  }
  const names = dependency.members.filter(({ key }) => (key !== 'default' || dependency.esm) && random.chance(0.75)).map(({ key, type }) => {
    const ref = writer.newName(key)
    writer.values.push({ ref, type, later, imported: `${key} as @name } ${from}` })
    return ref === key ? key : `${key} as ${ref}`
  })
  addLine(writer, `import { ${names.join(', ')} } ${from}`)
}

function addExport (writer, { key, type }, typescript) {
  const { random, statements } = writer
  const known = random.chance(0.3) && writer.find(value => value.type === type && /^[\w$]+$/.test(value.ref))
  if (known?.imported && random.chance(0.7)) return addLine(writer, `export { ${known.imported.replace('@name', key)}`)
  if (known) return addLine(writer, `export { ${known.ref} as ${key} }`)
  if (key === 'default' && random.chance(0.5)) return addLine(writer, `export default ${writer.like(type).replace(/^(function|class)\b.*/, '($&)')}`)
  if (type === 'enum' && typescript) {
    const ref = writer.newName(key)
    writer.values.push({ ref, type })
    return addLine(writer, ref === key ? `export enum ${ref} { A, B = 'b' }` : `enum ${ref} { A, B }; export { ${ref} as ${key} }`)
  }
  const first = statements.length
  const { ref } = writer.declare(type, random.chance(0.7) && key)
  const { node, text } = statements[first]
  const alone = node.id?.name === ref || (node.declarations?.length === 1 && node.declarations[0].id.name === ref)
  if (alone && ref === key) statements[first] = { text: `export ${text}` }
  else if (alone && node.id && key === 'default') statements[first] = { text: `export default ${text}` }
  else addLine(writer, `export { ${ref} as ${key} }`)
}

/** Returns the module's text. It may hold enums if `typescript` is set. */
function writeESModule (graph, module, typescript) {
  const writer = new Writer(graph, module)
  for (const dependency of graph.random.shuffled(module.dependencies)) {
    if (dependency === module.star) addLine(writer, `export * from './${dependency.name}'`)
    else addImport(writer, dependency)
  }
  addFiller(writer, 3)
  for (const member of module.members.filter(member => !member.starred)) {
    addExport(writer, member, typescript)
    addFiller(writer, 1)
  }
  if (!module.index) addObservations(writer)
  reorder(writer)
  return layOut(writer, true).join('\n')
}

module.exports = { writeESModule }
