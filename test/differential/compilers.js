// The compilers whose CommonJS output fills npm. Each entry draws some settings and returns a function
// from an ES module to CommonJS. They are loaded at first use, since that takes a while.

const typescript = name => random => {
  const ts = require(name)
  const compilerOptions = {
    module: 'commonjs',
    target: random.pick(['es5', 'es5', 'es2017']),
    esModuleInterop: random.chance(0.7),
    importHelpers: random.chance(0.35),
    downlevelIteration: random.chance(0.3)
  }
  return source => ts.transpileModule(source, { compilerOptions }).outputText
}

function babel6 (random) {
  const presets = [[require('babel-preset-es2015').buildPreset, { loose: random.chance(0.3) }]]
  return source => require('babel-core').transform(source, { babelrc: false, presets }).code
}

function babel7 (random) {
  const targets = random.pick(['ie 11', 'ie 11', 'node 18'])
  const presets = [[require.resolve('@babel/preset-env'), { modules: 'commonjs', loose: random.chance(0.25) }]]
  const { version } = require('@babel/runtime/package.json')
  const plugins = random.chance(0.35) ? [[require.resolve('@babel/plugin-transform-runtime'), { version }]] : []
  return source => require('@babel/core').transformSync(source, { babelrc: false, configFile: false, targets, presets, plugins }).code
}

function esbuild (random) {
  const options = { format: 'cjs', platform: random.pick(['browser', 'node']), keepNames: random.chance(0.2), minify: random.chance(0.2), loader: 'ts', logLevel: 'silent' }
  return async source => `"use strict";\n${(await require('esbuild').transform(source, options)).code}`
}

function rollup (random) {
  const output = {
    format: random.pick(['cjs', 'cjs', 'cjs', 'umd']),
    name: 'Umd',
    exports: 'named',
    interop: random.pick(['auto', 'compat']),
    esModule: random.pick([true, 'if-default-prop']),
    generatedCode: random.pick(['es5', 'es2015']),
    externalLiveBindings: random.chance(0.7),
    paths: id => id
  }
  return async source => {
    const plugins = [{ name: 'source', resolveId: id => id === 'input' ? id : { id, external: true }, load: () => source }]
    const build = await require('rollup').rollup({ input: 'input', plugins, treeshake: false, makeAbsoluteExternalsRelative: false, onwarn () {} })
    return (await build.generate(output)).output[0].code
  }
}

const compilers = { babel6, babel7, typescript3: typescript('typescript-3'), typescript4: typescript('typescript-4'), typescript5: typescript('typescript'), esbuild, rollup }

/** Draws a compiler: { name, typescript, compile }. */
function chooseCompiler (random) {
  const name = random.pick([...Object.keys(compilers), 'babel7', 'typescript5'])
  return { name, typescript: /^typescript|esbuild/.test(name), compile: compilers[name](random) }
}

module.exports = { chooseCompiler }
