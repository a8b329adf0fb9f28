// Packs a case or an app in each way that packflat can be used, and compares what the result logs with
// what browserify's bundle logs. Tests call this through a Pool.
const assert = require('assert')
const fs = require('fs')
const path = require('path')
const { NEWER_THAN_ES5, builtInsIn, without } = require('./hosts')
const { Page } = require('./realm')
const { browserifySubject, loadApp, loadCase, packFlags } = require('./subjects')
const { nodesOf, parse, parses } = require('./syntax')
const { nodeModules, packflat, root, scratchDir } = require('./tools')

const scratch = scratchDir()

function buildFlags (subject) {
  const { entries, require: exposed = {}, external, exclude, ignore, noParse, fullPaths } = subject.options
  const lists = { '-r': Object.entries(exposed).map(pair => pair.join(':')), '-x': external, '-u': exclude, '-i': ignore, '--noparse': noParse }
  const flags = Object.entries(lists).flatMap(([flag, values = []]) => values.flatMap(value => [flag, value]))
  return ['build', ...entries, ...flags, ...fullPaths ? ['--full-paths'] : [], ...packFlags(subject)]
}

const packRows = (subject, { rows }, flags, env) => packflat([...packFlags(subject), ...flags], { input: JSON.stringify(rows), cwd: subject.dir, env })

/** Each mode resolves to the flat bundle. */
const modes = {
  rows: (subject, reference) => packRows(subject, reference, [], { GOMAXPROCS: '4' }),
  checking: (subject, reference) => packRows(subject, reference, [], { PACKFLAT_DEBUG: 'assert,thresholds' }),
  limits: (subject, reference) => packRows(subject, reference, [], { PACKFLAT_DEBUG: 'limits' }),
  noshake: (subject, reference) => packRows(subject, reference, ['--shake=false']),
  bundle: (subject, { bundle }) => packflat(subject.flags, { input: bundle }),
  minified: (subject, { bundle }) => packflat(subject.flags, { input: bundle }),
  esm: (subject, { rows }) => packflat(['--format', 'esm', ...subject.flags], { input: JSON.stringify(rows) }),
  minify: (subject, reference) => packRows(subject, reference, ['--minify', '--keep-names']),
  plugin: async subject => (await browserifySubject(subject, require(root))).bundle,
  entry: subject => packflat(buildFlags(subject), { cwd: subject.dir, env: { NODE_PATH: nodeModules } })
}

function applies (subject, mode) {
  if (mode === 'esm' && (subject.before || subject.after)) return false // A module shares nothing with the page's scripts.
  if (mode === 'plugin' && subject.flags.length) return false
  if (subject.except.includes(mode)) return false
  return !subject.only || subject.only.includes(mode) || subject.only.includes({ checking: 'rows', limits: 'rows', noshake: 'rows', minify: 'rows', minified: 'bundle' }[mode])
}

async function observe ({ before = '', after = '' }, code, isModule) {
  const page = new Page()
  page.script(before)
  if (isModule) await page.module(code)
  else page.script(code, 'bundle.js')
  page.script(after)
  await page.settle()
  return page
}

const countFunctions = code => nodesOf(parse(code)).filter(node => /Function/.test(node.type)).length

/** Checks what the subject's fields say of the output's shape, and that the output is always the same. */
async function checkShape (subject, reference, output) {
  for (const text of subject.once) assert.strictEqual(output.split(text).length - 1, 1, `${text} should appear once`)
  for (const text of subject.absent) assert.ok(!output.includes(text), `${text} should be absent`)
  if (subject.wrappers !== undefined) {
    // The outer function is free, and so are two for the helper that factories need.
    const allowed = 1 + (subject.wrappers && subject.wrappers + 2)
    const added = reference.rows.reduce((count, row) => count - countFunctions(row.source), countFunctions(output))
    assert.ok(added <= allowed, `${added} functions were added, and ${allowed} are allowed`)
  }

  const reportFile = path.join(scratch, `${subject.name}.json`)
  const again = await packRows(subject, reference, ['--report', reportFile], { GOMAXPROCS: '1', PACKFLAT_DEBUG: 'thresholds' })
  assert.ok(again === output, 'the output depends on GOMAXPROCS, on a threshold or on --report')
  const { modules } = JSON.parse(fs.readFileSync(reportFile, 'utf8'))
  const factories = modules.filter(module => module.placement === 'factory').map(module => module.file)
  if (subject.factories) assert.deepStrictEqual(factories.sort(), subject.factories.toSorted())
  return { modules: modules.length, factories: factories.length }
}

/**
 * Compares the two bundles in each host that lacks one of the built-ins that the subject mentions. Unused
 * code need not throw there, so a host proves nothing if it makes browserify's bundle throw.
 */
async function checkOlderHosts (subject, reference, output) {
  const thrown = lines => lines.filter(line => line.startsWith('uncaught')).length
  for (const name of builtInsIn(reference.bundle, NEWER_THAN_ES5)) {
    const older = { ...subject, before: without(name) + (subject.before ?? '') }
    const want = (await observe(older, reference.bundle)).lines
    if (thrown(want) <= thrown(reference.lines)) assert.deepStrictEqual((await observe(older, output)).lines, want, `without ${name}`)
  }
}

async function checkMode (subject, mode, reference) {
  const output = await modes[mode](subject, reference)
  const isModule = mode === 'esm' || /--format[ =]esm/.test(subject.flags.join(' '))
  const got = await observe(subject, output, isModule)
  try {
    assert.deepStrictEqual(got.lines, reference.lines)
    if (reference.es5 && !isModule && mode !== 'entry') assert.ok(parses(output, { ecmaVersion: 5 }), 'ES5 went in, but did not come out')
    if (mode === 'rows' && !isModule && subject.triesOlderHosts) await checkOlderHosts(subject, reference, output)
    return mode === 'rows' && await checkShape(subject, reference, output)
  } catch (error) {
    error.message += got.errors.map(thrown => `\n${thrown}`).join('') + (output.length < 4000 ? `\n${output}` : '')
    throw error
  }
}

/** Adds what a bundle logs, and whether it is ES5. */
async function withBehaviour (subject, reference) {
  const { lines, errors } = await observe(subject, reference.bundle)
  assert.ok(lines.length > errors.length, `browserify's own bundle logs nothing: ${errors}`)
  return { ...reference, lines, es5: parses(reference.bundle, { ecmaVersion: 5 }) }
}

/** Rejects with the faults of every mode that failed. Resolves to counts of `modules` and `factories`. */
async function check (subject, skippedModes) {
  const reference = await withBehaviour(subject, await browserifySubject(subject))
  const minify = async () => withBehaviour(subject, { bundle: (await require('esbuild').transform(reference.bundle, { minify: true })).code })
  const chosen = Object.keys(modes).filter(mode => applies(subject, mode) && !skippedModes.includes(mode))
  assert.ok(chosen.length, 'no mode applies')
  const results = await Promise.allSettled(chosen.map(async mode => checkMode(subject, mode, mode === 'minified' ? await minify() : reference)))
  const faults = results.flatMap(({ reason }, i) => reason ? [`mode ${chosen[i]}: ${reason.message}`] : [])
  if (faults.length) throw new Error(faults.join('\n\n'))
  return results.find(({ value }) => value)?.value
}

module.exports = {
  checkCase: name => check({ ...loadCase(name), triesOlderHosts: true }, []),
  checkApp: (name, skippedModes) => check(loadApp(name), skippedModes)
}
