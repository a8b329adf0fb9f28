// Current npm packages, several to a bundle in seeded random combinations, log what they log in Node.js.
// The checking build of each bundle asserts all that shaking concludes about them.
const assert = require('assert/strict')
const fs = require('fs')
const path = require('path')
const { describe, it } = require('node:test')
const benchmarked = require('../bench/packages/programs')
const { Random } = require('./differential/random')
const { binary, output, packflat, root, scratchDir, write } = require('./support/tools')

const [FIRST_SEED, LAST_SEED = FIRST_SEED] = (process.env.SEEDS ?? '1-8').split('-').map(Number)

const programs = {
  ...benchmarked,
  'socket.io-client': ['Manager', "new Manager('http://localhost', { autoConnect: false }).socket('/chat').connected"],
  zod: ['z', "z.object({ age: z.number() }).safeParse({ age: 'old' }).error.issues[0].message"]
}

const dir = scratchDir()
fs.symlinkSync(path.join(root, 'bench/packages/node_modules'), path.join(dir, 'node_modules'))
const elsewhere = scratchDir()
const page = write(path.join(elsewhere, 'page.cjs'), 'globalThis.self = globalThis')

/** Writes the program of a package, and returns the line of an entry that loads it. */
function use (specifier, { isRequired, isLazy }) {
  const [names, expression] = programs[specifier]
  const take = isRequired ? `const { ${names} } = require('${specifier}')` : `import { ${names} } from '${specifier}'`
  const file = `./use-${specifier.replace(/\W/g, '-')}.${isRequired ? 'cjs' : 'mjs'}`
  write(path.join(dir, file), `${take};\nconsole.log('${specifier}', JSON.stringify(${expression}))\n`)
  return isLazy ? `import('${file}');` : `import '${file}';`
}

/** Resolves to the lines that a file logs. They are sorted, since import() takes its own time. */
async function linesOf (file) {
  return (await output(process.execPath, ['--no-warnings', '--require', page, file])).split('\n').sort()
}

async function check (name, lines) {
  const entry = write(path.join(dir, `${name}.mjs`), lines.join('\n'))
  const build = (switches, ...flags) => packflat(['build', entry, '--define', 'process.env.NODE_ENV="production"', ...flags], { cwd: dir, env: { PACKFLAT_DEBUG: switches } })
  const want = await linesOf(entry)
  const [plain, checking] = [await build(''), await build('assert,thresholds')]
  assert.ok(await build('thresholds') === plain, 'the output depends on a threshold')
  assert.match(checking, /\$packflat\.dead\(/)
  for (const code of [plain, checking]) assert.deepEqual(await linesOf(write(path.join(elsewhere, `${name}.cjs`), code)), want, lines.join('\n'))
  if (!lines.some(line => line.startsWith('import('))) return
  const outdir = path.join(elsewhere, name)
  await build('unmerged', '--splitting', '--format', 'cjs', '--outdir', outdir)
  assert.deepEqual(await linesOf(path.join(outdir, `${name}.js`)), want, `split:\n${lines.join('\n')}`)
}

binary()
describe('packages', { concurrency: 2 }, () => {
  it('zod and socket.io-client, which repeat a helper', () => check('helpers', ['zod', 'socket.io-client'].map(name => use(name, { isRequired: true }))))
  it('yjs, imported and required', () => check('twice', [false, true].map(isRequired => use('yjs', { isRequired }))))
  it('zod on demand, whose barrel sets its messages', () => check('lazy', [use('zod', { isLazy: true })]))
  for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++) {
    const random = new Random(seed)
    const chosen = random.shuffled(Object.keys(programs)).slice(0, 7)
    const lines = chosen.map(specifier => use(specifier, { isRequired: random.chance(0.5), isLazy: random.chance(0.25) }))
    it(`seed ${seed}`, () => check(`seed${seed}`, lines))
  }
})
