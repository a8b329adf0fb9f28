// Makes a near miss of any code by one small edit. A helper that only looks like Babel's must not be
// treated as Babel's.
const { nodesOf, parse, parses, replaceNode } = require('../support/syntax')

const OPPOSITES = { '&&': '||', '||': '&&', '===': '!==', '!==': '===', '==': '!=', '!=': '==' }
const WORDS = { default: 'foo', __esModule: 'bar', enumerable: 'configurable', get: 'set', value: 'writable', keys: 'getOwnPropertyNames', forEach: 'some' }

const isFunctionBody = node => node.type === 'BlockStatement' && /Function/.test(node.parent.type)
const inFunction = node => Boolean(node) && (isFunctionBody(node) || inFunction(node.parent))
const steersLoop = node => Boolean(node.parent) && ((/^(For|While|DoWhile)Statement/.test(node.parent.type) && node.parent.body !== node) || steersLoop(node.parent))

/** The texts that could replace the node. */
function editsOf (node, code) {
  const text = ({ start, end }) => code.slice(start, end)
  switch (node.type) {
    case 'BlockStatement': return isFunctionBody(node) ? [`{ console.log('entered', ${node.start}); ${text(node).slice(1)}`] : []
    case 'ExpressionStatement': return inFunction(node) && !node.directive ? [';', `${text(node)}; ${text(node)}`] : []
    case 'ReturnStatement': return node.argument ? [`return { default: (${text(node.argument)}) };`] : []
    case 'IfStatement': return [text(node.consequent), `if (!(${text(node.test)})) ${text(node.consequent)}`]
    case 'ConditionalExpression': return [`(${text(node.consequent)})`, `(${text(node.alternate)})`]
    case 'BinaryExpression':
    case 'LogicalExpression': return OPPOSITES[node.operator] ? [`(${text(node.left)}) ${OPPOSITES[node.operator]} (${text(node.right)})`, `(${text(node.left)})`] : []
    case 'Literal': return typeof node.value === 'boolean' ? [String(!node.value)] : Object.hasOwn(WORDS, node.value) ? [`'${WORDS[node.value]}'`] : []
    case 'Identifier': return Object.hasOwn(WORDS, node.name) && (node.parent.key === node || node.parent.property === node) ? [WORDS[node.name]] : []
    default: return []
  }
}

function mutate (random, code) {
  const edits = nodesOf(parse(code)).filter(node => !steersLoop(node)).flatMap(node => editsOf(node, code).map(text => [node, text]))
  const mutant = edits.length && replaceNode(code, ...random.pick(edits))
  return mutant && parses(mutant) ? mutant : code
}

module.exports = { mutate }
