// Generates a program: { entry, files }, where `files` maps names to texts.
const { parses } = require('../../support/syntax')
const { layOut } = require('../body')
const { writeCommonJS } = require('../commonjs')
const { Random } = require('../random')
const { Writer } = require('../writer')
const { runFiles } = require('./compare')
const { writeESModule } = require('./esmodule')
const { addLateLoad } = require('./loads')
const { planNativeGraph } = require('./plan')

const MAX_REPAIRS = 8

function writeModule (graph, module) {
  module.quiet = module.index > 0 && graph.random.chance(0.5)
  if (module.json) return { head: [module.json], body: [], tail: [] }
  if (module.esm) return { head: [], body: writeESModule(graph, module), tail: [] }
  const { head, body, tail } = writeCommonJS(graph, module)
  const late = new Writer(graph, module)
  addLateLoad(late)
  // Node.js lets a module import only the names that its lexer finds.
  const names = module.members.filter(({ key }) => key !== 'default').map(({ key }) => key)
  const hint = names.length ? [`;0 && (module.exports = { ${names.join(', ')} })`] : []
  return { head, body, tail: [...tail, ...layOut(late, true).map(line => `;{ ${line} }`), ...hint] }
}

const programOf = (entry, texts) => ({
  entry,
  files: Object.fromEntries([...texts].map(([name, { head, body, tail }]) => [name, [...head, ...body, ...tail].join('\n')]))
})

/** Deletes the outermost statement in the error's stack that can go, and says whether there was one. */
function dropThrower (texts, { stack }) {
  for (const [, name, line] of [...String(stack).matchAll(/^ +at .*\b(m\d+\.[cm]js):(\d+):/gm)].reverse()) {
    const { head, body } = texts.get(name)
    const at = line - 1 - head.length
    if (!body[at] || /\bexport\b/.test(body[at])) continue
    const exportsSurvive = name.endsWith('.cjs') || parses(body.toSpliced(at, 1).join('\n'), { sourceType: 'module' })
    if (exportsSurvive) return Boolean(body.splice(at, 1))
  }
  return false
}

/** Generates the program that the seed stands for in a mode. `profile` overrides the seed's choice. */
async function generate (seed, mode, profile) {
  const random = new Random(seed)
  const graph = planNativeGraph(random, { ...mode.settings, profile })
  const entry = graph.modules[0].name
  const texts = new Map(graph.modules.map(module => [module.name, writeModule(graph, module)]))
  const mayThrow = random.chance(0.12)
  for (let round = 0; round < MAX_REPAIRS && !mayThrow; round++) {
    const { failure } = await runFiles(programOf(entry, texts), mode)
    if (!failure || !dropThrower(texts, failure)) break
  }
  return { profile: graph.profile, ...programOf(entry, texts) }
}

module.exports = { generate }
