// Parses JavaScript with acorn, as an independent judge of packflat's input and output.
const acorn = require('acorn')

/** The tree of a module's source or of a bundle. */
const parse = (code, options) => acorn.parse(code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true, sourceType: 'commonjs', ...options })

function parses (code, options) {
  try {
    return Boolean(parse(code, options))
  } catch {
    return false
  }
}

/** Every node of a tree, parents first. Each gains a hidden `parent`. */
function nodesOf (tree) {
  const nodes = [tree]
  for (const node of nodes) {
    for (const child of Object.values(node).flat()) {
      if (typeof child?.type === 'string') nodes.push(Object.defineProperty(child, 'parent', { value: node, configurable: true }))
    }
  }
  return nodes
}

/** `code` with `text` in place of the node. */
const replaceNode = (code, { start, end }, text) => code.slice(0, start) + text + code.slice(end)

module.exports = { parse, parses, nodesOf, replaceNode }
