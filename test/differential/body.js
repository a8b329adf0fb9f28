// The parts of a module's body that CommonJS and ES modules share.
const { TYPES } = require('./plan')
const { Writer } = require('./writer')
const { flow } = require('./patterns/flow')
const requires = require('./patterns/requires')
const statements = require('./patterns/statements')

/** Puts in scope what can be reached from `ref`, which holds the exports of `module`. */
function bindExports (writer, module, ref) {
  const later = module.index <= writer.module.index // In a cycle, the exports may not be there yet.
  writer.values.push({ ref, type: 'lib', module }, ...Writer.exportsOf(module, ref).map(value => ({ ...value, later })))
}

/** Makes the template's statements the body of a `try`, so that the program goes on. */
const caught = table => ({ plain: table.plain.map(template => `try { ${template} } catch (@q) { caught(@q) }`), hazards: [] })
const caughtImporters = caught(statements.importers)
const caughtThrowing = caught(statements.throwing)

function addHazard (writer) {
  const { random, graph } = writer
  switch (random.weighted({ importer: 5, quirk: 6, sloppy: graph.strictOutput ? 0 : 1, site: 6, unused: 6, throwing: 2, outside: 1 })) {
    case 'importer': return writer.add(random.chance(0.3) ? caughtImporters : statements.importers)
    case 'quirk': return writer.add(statements.quirks)
    case 'sloppy': return writer.add(statements.sloppyOnly)
    case 'site': return writer.add({ plain: requires.sites.hazards, hazards: [] })
    case 'unused': return writer.add({ plain: statements.unused.hazards, hazards: [] })
    case 'throwing': return writer.add(random.chance(0.3) ? caughtThrowing : statements.throwing)
    case 'outside': return writer.add(requires.outside)
  }
}

/** Adds up to `most` statements that the module's exports do not need. */
function addFiller (writer, most) {
  const { random, graph, module } = writer
  for (let count = random.int(0, most); count > 0; count--) {
    if (random.chance(graph.hazard * 1.5 + (graph.hazard && 0.08))) {
      addHazard(writer)
      continue
    }
    const effects = module.quiet ? 0 : 2
    switch (random.weighted({ declare: 5, unused: 2, change: effects, log: effects, flow: graph.flow * (1 + effects), site: effects / 2, outside: graph.externals.length && 1 })) {
      case 'declare': writer.declare(random.weighted(TYPES)); break
      case 'unused': writer.add(statements.unused); break
      case 'change': writer.addTemplate('@change'); break
      case 'log': writer.addTemplate('@log'); break
      case 'flow': writer.add(flow); break
      case 'site': writer.add(requires.sites); break
      case 'outside': writer.add(requires.outside); break
    }
  }
}

/** Makes an entry log some of what it can reach, change things, and log the same again, also later. */
function addObservations (writer) {
  const { random } = writer
  const reachable = writer.values.filter(value => value.type !== 'lib')
  const watched = random.shuffled(reachable).slice(0, random.int(1, 7))
  const observe = (template = 'console.log(@tag, @read)') => {
    for (const value of watched) writer.addTemplate(template.replace('@read', () => writer.read(value)))
  }
  writer.addTemplate('@log')
  observe()
  if (random.chance(0.6)) {
    writer.addTemplate('@change')
    addFiller(writer, 3)
    observe()
  }
  if (random.chance(0.25)) observe('setTimeout(function () { console.log(@tag, @read) })')
}

/** Moves function declarations, which changes nothing, and as a hazard any statement. */
function reorder (writer) {
  const { random, statements } = writer
  const move = at => statements.splice(random.int(0, statements.length - 1), 0, ...statements.splice(at, 1))
  if (random.chance(0.4)) statements.forEach(({ node }, at) => node?.type === 'FunctionDeclaration' && move(at))
  if (writer.isHazard()) move(random.int(0, statements.length - 1))
}

/** The statements as lines of text, each of which can be deleted alone. */
function layOut ({ statements }, semicolons) {
  return statements.map(({ text, node }, at) => {
    const closed = /^(Function|Class|Block|Try|Switch)/.test(node?.type)
    const bare = /^(Variable|Expression)/.test(node?.type) ? text.replace(/;$/, '') : text
    if (semicolons) return closed || bare.endsWith(';') ? bare : `${bare};`
    return at && /^[[(`+\-/]/.test(bare) ? `;${bare}` : bare
  })
}

module.exports = { bindExports, addFiller, addObservations, reorder, layOut }
