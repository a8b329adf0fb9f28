// build, context and plugins, from a script in a process of its own.
const assert = require('assert')
const { describe, it } = require('node:test')
const { project } = require('./support/project')
const { runScript } = require('./support/script')

const script = (name, files, body) => it(name, () => runScript(project(files).dir, body))

describe('build', { concurrency: 2 }, () => {
  script('writes an outfile with its sheet and assets, or gives them in memory', {
    'src/app.tsx': 'import "./a.css"; import url from "./a.svg"; const h = (tag: string) => tag; console.log(<b />, url, process.env.NODE_ENV, WORD)',
    'src/a.css': 'a { top: 0 }',
    'src/a.svg': '<svg/>'
  }, async ({ assert, build, fs, path, print }) => {
    const options = { entryPoints: ['src/app.tsx'], bundle: true, outfile: 'dist/out.js', assetNames: '[name]', publicPath: '/s/', jsxFactory: 'h', define: { WORD: '"w"' }, sourcemap: true }
    const { outputFiles } = await build({ ...options, write: false })
    assert(!fs.existsSync('dist'))
    assert.deepEqual(await build(options), { errors: [], warnings: [], outputFiles: undefined, metafile: undefined })
    assert.deepEqual(fs.readdirSync('dist').sort(), ['a.svg', 'out.css', 'out.css.map', 'out.js', 'out.js.map'])
    assert.deepEqual(outputFiles.map(file => [file.path, file.text]).sort(), fs.readdirSync('dist').sort().map(name => [path.resolve('dist', name), fs.readFileSync(`dist/${name}`, 'utf8')]))
    assert.equal(print(fs.readFileSync('dist/out.js')), 'b /s/a.svg development w')
  })

  script('names entries by a key, by outbase and by a pattern', { 'src/a/one.js': '1', 'src/a/two.js': '2', 'src/b/[id].js': '' }, async ({ assert, build, path }) => {
    const names = async options => (await build({ outdir: '.', write: false, ...options })).outputFiles.map(file => path.relative('.', file.path))
    assert.deepEqual(await names({ entryPoints: { 'x/first': 'src/a/one.js' } }), ['x/first.js'])
    assert.deepEqual(await names({ entryPoints: [{ in: 'src/a/one.js', out: 'b' }, 'src/a/two.js'], outbase: 'src' }), ['b.js', 'a/two.js'])
    assert.deepEqual(await names({ entryPoints: ['src/**/*o*.js'] }), ['one.js', 'two.js'])
    assert.deepEqual(await names({ entryPoints: ['./src/**/o*.js'], outbase: 'src' }), ['a/one.js'])
    assert.deepEqual(await names({ entryPoints: [path.resolve('src/a/t*.js'), 'src/*/[id].js'] }), ['a/two.js', 'b/[id].js'])
    assert.deepEqual(await names({ entryPoints: ['../a/t*.js'], absWorkingDir: path.resolve('src/b') }), [path.join('src/b/two.js')])
    assert.deepEqual(await names({ stdin: { contents: '', sourcefile: 'a.js' } }), ['stdin.js'])
    await assert.rejects(names({ entryPoints: { x: 'src/a/one.js', y: './src/a/one.js' }, logLevel: 'silent' }), /two names/)
  })

  script('leaves an external URL of a sheet, though there is no such file', { 'a.css': 'a { src: url(fonts/a.woff), url(/img/b/c.png) }' }, async ({ assert, build }) => {
    const { outputFiles } = await build({ entryPoints: ['a.css'], external: ['*.woff', '/img/*'], outfile: 'out.css', write: false })
    assert.match(outputFiles[0].text, /url\(fonts\/a.woff\), url\(\/img\/b\/c.png\)/)
  })

  script('takes stdin and absWorkingDir', { 'in/lib/a.js': 'export default 1' }, async ({ assert, build, path, print }) => {
    const stdin = { contents: 'import a from "./a"; console.log(a as number)', loader: 'ts', resolveDir: 'lib' }
    const { outputFiles: [file] } = await build({ stdin, absWorkingDir: path.resolve('in'), write: false })
    assert.deepEqual([file.path, print(file.text)], ['<stdout>', '1'])
  })

  script('has a metafile', {
    'app.js': 'import "./a.css"; import "fs"; export const go = () => import("./route.js")',
    'route.js': 'console.log("route")',
    'a.css': 'a { top: 0 }'
  }, async ({ assert, build }) => {
    const { metafile: { inputs, outputs }, outputFiles } = await build({ entryPoints: ['app.js'], outdir: 'dist', chunkNames: '[name]', splitting: true, format: 'esm', platform: 'node', metafile: true, write: false })
    assert.deepEqual(inputs['app.js'].imports.map(item => [item.path, item.kind]), [['a.css', 'import-statement'], ['fs', 'import-statement'], ['route.js', 'dynamic-import']])
    const { entryPoint, cssBundle, exports, imports, bytes } = outputs['dist/app.js']
    assert.deepEqual([entryPoint, cssBundle, exports, bytes], ['app.js', 'dist/app.css', ['go'], outputFiles.find(file => file.path.endsWith('app.js')).contents.length])
    assert.deepEqual(imports.filter(item => !item.external), [{ path: 'dist/route.js', kind: 'dynamic-import' }])
    assert(outputs['dist/route.js'].inputs['route.js'].bytesInOutput > 0)
    const single = await build({ entryPoints: ['route.js'], metafile: true, write: false })
    assert.deepEqual(Object.values(single.metafile.outputs).map(output => [output.entryPoint, Object.keys(output.inputs)]), [['route.js', ['route.js']]])
  })

  script('rejects with places, and names each bad option', { 'app.js': 'import "./b.js"', 'b.js': '\n"é"; const = 1' }, async ({ assert, build }) => {
    const errorsOf = options => build({ entryPoints: ['app.js'], write: false, logLevel: 'silent', ...options }).then(assert.fail, error => error.errors)
    const [{ location, notes }] = await errorsOf({})
    assert.deepEqual([location.file, location.line, location.column, location.lineText], ['b.js', 2, 12, '"é"; const = 1'])
    assert.match(notes[0].text, /app\.js -> b\.js/)
    const bad = { minfy: true, inject: [], bundle: false, external: 'a', define: { A: 1 }, minifySyntax: true, platform: 'neutral' }
    assert.deepEqual((await errorsOf(bad)).map(error => JSON.parse(/"\w+"/.exec(error.text))), Object.keys(bad))
    assert.match((await errorsOf({ target: 'es1', entryPoints: [], stdin: { contents: '' } }))[0].text, /es1/)
    assert.match((await errorsOf({ plugins: [function uncalled () {}] }))[0].text, /plugins\[0\] is not a plugin.*call the function/)
  })

  it('prints its messages unless it is silent', async () => {
    const { stderr } = await runScript(project({ 'app.js': 'import "./no.js"' }).dir, async ({ build }) => {
      for (const logLevel of ['silent', undefined]) await build({ entryPoints: ['app.js'], logLevel }).catch(() => {})
    })
    assert.strictEqual(stderr.match(/^app\.js:1:8: cannot find module/gm).length, 1)
  })
})

describe('a plugin', { concurrency: 2 }, () => {
  script('gets what it gets from esbuild', {
    'app.js': 'import a from "v:a"; import "./site.css"; console.log(a, require("./b.js"), typeof require("gone")); import("./c.js")',
    'b.js': 'module.exports = "b"',
    'c.js': '',
    'lib/d.js': 'export default "d"',
    'site.css': '@import "more.css"; a { background: url(x.png) }',
    'more.css': ''
  }, `async ({ assert, build, path, print }) => {
    const esbuild = (await import(${JSON.stringify(require('url').pathToFileURL(require.resolve('esbuild')))})).default
    async function trace (build) {
      const calls = []
      const setup = b => {
        b.onResolve({ filter: /./ }, ({ path, kind, importer, namespace, resolveDir, pluginData }) => { calls.push(JSON.stringify([path, kind, importer, namespace, resolveDir, pluginData])) })
        b.onResolve({ filter: /^v:(?:a)$/ }, args => ({ path: args.path, namespace: 'v', suffix: '?s', pluginData: { n: 1 } }))
        b.onResolve({ filter: /^GONE$|png$/i }, args => ({ path: args.kind === 'url-token' ? '/y.png' : 'os', external: true }))
        b.onLoad({ filter: /./ }, ({ path, namespace, suffix, pluginData }) => { calls.push(JSON.stringify([path, namespace, suffix, pluginData])) })
        b.onLoad({ filter: /./, namespace: 'v' }, () => ({ contents: 'export { default } from "./d.js"', resolveDir: path.resolve('lib'), pluginData: 2 }))
      }
      const { outputFiles } = await build({ entryPoints: ['app.js'], bundle: true, platform: 'node', outdir: 'dist', write: false, plugins: [{ name: 'p', setup }] })
      const text = extension => outputFiles.find(file => file.path.endsWith(extension)).text
      return [calls.sort(), print(text('.js')), text('.css').includes('/y.png')]
    }
    assert.deepEqual(await trace(build), await trace(esbuild.build))
  }`)

  script('resolves through the others, and has a filter that Go cannot read', {
    'app.js': 'import a from "~pkg"; import b from "./b.up"; console.log(a, b)',
    'b.up': 'b',
    'node_modules/pkg/package.json': '{"exports": {"import": "./m.js", "require": "./c.js"}}',
    'node_modules/pkg/m.js': 'export default "m"'
  }, async ({ assert, build, fs, print }) => {
    const setup = b => {
      b.onResolve({ filter: /^~/ }, async ({ path, kind, resolveDir }) => {
        assert.match((await b.resolve('./none', { kind, resolveDir })).errors[0].text, /none/)
        return b.resolve(path.slice(1), { kind, resolveDir })
      })
      b.onLoad({ filter: /\.(?!js)\w+$/ }, ({ path }) => ({ contents: fs.readFileSync(path, 'utf8').toUpperCase(), loader: 'text' }))
    }
    const { outputFiles } = await build({ entryPoints: ['app.js'], write: false, plugins: [{ name: 'p', setup }] })
    assert.equal(print(outputFiles[0].text), 'm B')
  })

  script('sends an import() to another external', {
    'app.js': 'import("first").then(m => console.log(m.default)).then(() => import("./route.js"))',
    'route.js': 'export {}; import("./second").then(m => console.log(m.default))',
    'dist/first.mjs': 'export default 1',
    'dist/second.mjs': 'export default 2'
  }, async ({ assert, build, path, print }) => {
    const setup = b => b.onResolve({ filter: /first|second/ }, args => ({ path: `./${path.basename(args.path)}.mjs`, external: true }))
    for (const options of [{ format: 'cjs' }, { format: 'iife', minify: true }, { format: 'esm', splitting: true, chunkNames: '[name]' }]) {
      const outfile = options.splitting ? 'dist/app.mjs' : 'dist/app.cjs'
      await build({ entryPoints: ['app.js'], outfile, plugins: [{ name: 'p', setup }], ...options })
      assert.equal(print(`import("./${outfile}")`), '1\n2')
    }
    const aliased = await build({ stdin: { contents: 'import("y"); export {}' }, alias: { y: 'z' }, external: ['z'], format: 'esm', write: false })
    assert.match(aliased.outputFiles[0].text, /import\("z"\)/)
  })

  script('can make an entry, which gets a plain name', {}, async ({ assert, build, path }) => {
    const setup = b => {
      b.onResolve({ filter: /^app:main$/ }, ({ path }) => ({ path, namespace: 'n' }))
      b.onLoad({ filter: /./, namespace: 'n' }, () => ({ contents: 'f()' }))
    }
    const { outputFiles } = await build({ entryPoints: ['app:main'], outdir: '.', write: false, plugins: [{ name: 'p', setup }] })
    assert.deepEqual(outputFiles.map(file => path.relative('.', file.path)), ['app_main.js'])
  })

  script('can add to a side-effect-free package', {
    'app.js': 'import { added } from "kit"; console.log(added)',
    'node_modules/kit/package.json': '{"type": "module", "sideEffects": false}',
    'node_modules/kit/index.js': 'export * from "./a.js"',
    'node_modules/kit/a.js': 'export const a = 1'
  }, async ({ assert, build, print }) => {
    const setup = b => b.onLoad({ filter: /a\.js$/ }, () => ({ contents: 'export const added = 2' }))
    assert.equal(print((await build({ entryPoints: ['app.js'], write: false, plugins: [{ name: 'p', setup }] })).outputFiles[0].text), '2')
  })

  script('has its map composed, and puts no absolute path into ours', { 'app.js': 'import "./a.say"; import "v"', 'a.say': '\n\nhello' }, async ({ assert, build, path }) => {
    const map = { version: 3, sources: ['a.say'], sourcesContent: ['\n\nhello'], mappings: 'AAEA' }
    const comment = map => `\n//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}`
    const setup = b => {
      b.onLoad({ filter: /say$/ }, () => ({ contents: 'console.log("hello")' + comment(map) }))
      b.onResolve({ filter: /^v$/ }, () => ({ path: path.resolve('v.js'), namespace: 'n' }))
      b.onLoad({ filter: /./, namespace: 'n' }, () => ({ contents: 'console.log(2)' + comment({ mappings: '' }) }))
    }
    const { outputFiles, warnings } = await build({ entryPoints: ['app.js'], outfile: 'out.js', sourcemap: true, write: false, plugins: [{ name: 'p', setup }] })
    const [code, text] = ['.js', '.map'].map(end => outputFiles.find(file => file.path.endsWith(end)).text)
    const { SourceMap } = await import('module')
    const found = new SourceMap(JSON.parse(text)).findEntry(code.split('\n').findIndex(line => line.includes('hello')), 0)
    assert.deepEqual([found.originalSource, found.originalLine, warnings, (code + text).includes(process.cwd())], ['a.say', 2, [], false])
  })

  script('that fails is named, with the place', { 'app.js': '\nimport "./a.js"', 'a.js': '' }, async ({ assert, build }) => {
    const boom = new Error('boom')
    const fail = () => { throw boom }
    const errorOf = (setup, options) => build({ entryPoints: ['app.js'], write: false, logLevel: 'silent', plugins: [{ name: 'p', setup }], ...options }).then(assert.fail, error => error.errors[0])
    for (const [setup, file] of [[fail], [b => b.onStart(fail)], [b => b.onEnd(fail)], [b => b.onResolve({ filter: /a\.js/ }, fail), 'app.js'], [b => b.onLoad({ filter: /a\.js/ }, fail), 'a.js']]) {
      const { text, pluginName, detail, location } = await errorOf(setup)
      assert.deepEqual([text, pluginName, detail === boom, location?.file], ['boom', 'p', true, file])
    }
    assert.match((await errorOf(b => b.onResolve({ filter: /a\.js/ }, () => ({ path: 'a.js' })))).text, /not absolute/)
    assert.match((await errorOf(b => b.onResolve({ filter: /a\.js/ }, () => ({ path: 'a', namespace: 'n' })))).text, /no plugin loads/)
    assert.match((await errorOf(b => b.onLoad({ filter: /a\.js/ }, () => ({ content: '' })))).text, /unknown key "content"/)
    assert.match((await errorOf(b => b.onLoad({ filter: /a\.js/ }, () => ({ watchFiles: 'a' })))).text, /watchFiles has to be an array/)
    assert.equal((await errorOf(b => b.onLoad({ filter: /a\.js/ }, () => ({ errors: ['plain'] })))).text, 'plain')
    assert.match((await errorOf(b => b.onLoad({ filter: /a\.js/ }, () => ({ contents: 1 })))).text, /contents has to be/)
    assert.match((await errorOf(b => b.onLoad({ filter: /a\.js/ }, () => ({ contents: '', loader: 'copy' })))).text, /"copy" is not supported/)
    assert.match((await errorOf(b => b.onLoad({ filter: /a\.js/ }, () => ({ contents: 'const =' })))).text, /the plugin p wrote/)

    const never = b => b.onLoad({ filter: /a\.js/ }, () => new Promise(() => {}))
    assert.match((await errorOf(never)).text, /onLoad returned a promise that never settles/)
    const busy = setInterval(() => {}, 100)
    assert.match((await errorOf(never, { pluginTimeout: 50 })).text, /did not answer within 50 ms/)
    clearInterval(busy)
  })

  script('may be slow after the event loop has been empty', { 'app.js': '' }, async ({ assert, build, print }) => {
    const { setTimeout } = await import('timers/promises')
    const setup = b => b.onLoad({ filter: /./ }, () => setTimeout(200, 0, { ref: false }).then(() => setTimeout(3500, { contents: 'console.log(1)' })))
    assert.equal(print((await build({ entryPoints: ['app.js'], write: false, plugins: [{ name: 'p', setup }] })).outputFiles[0].text), '1')
  })

  script('learns that the binary has died', { 'app.js': '' }, async ({ assert, build }) => {
    const { subscribe } = await import('diagnostics_channel')
    let child, isDisposed
    subscribe('child_process', message => { child = message.process })
    const setup = b => {
      b.onLoad({ filter: /./ }, () => new Promise(resolve => child.on('close', () => resolve()).kill('SIGKILL')))
      b.onDispose(() => { isDisposed = true })
    }
    await assert.rejects(build({ entryPoints: ['app.js'], write: false, plugins: [{ name: 'p', setup }] }), /killed by SIGKILL/)
    assert(isDisposed)
  })
})

describe('context', { concurrency: 2 }, () => {
  script('asks its plugins again at each rebuild, and holds no process open', { 'app.js': 'import n from "n"; console.log(n)' }, async ({ assert, context, print }) => {
    const events = []
    const setup = b => {
      b.onStart(() => { events.push('start') })
      b.onResolve({ filter: /^n$/ }, () => ({ path: 'n', namespace: 'n' }))
      b.onLoad({ filter: /./, namespace: 'n' }, () => ({ contents: String(events.length), loader: 'json', warnings: [{ text: 'hm' }] }))
      b.onEnd(result => { events.push(result.warnings[0].text) })
    }
    const options = { entryPoints: ['app.js'], write: false, logLevel: 'error', plugins: [{ name: 'p', setup }] }
    const builder = await context(options)
    const [first, same] = await Promise.all([builder.rebuild(), builder.rebuild()])
    assert.equal(first, same)
    assert.deepEqual([print(first.outputFiles[0].text), print((await builder.rebuild()).outputFiles[0].text), events], ['1', '3', ['start', 'hm', 'start', 'hm']])
    await builder.dispose()
    await assert.rejects(builder.rebuild(), /disposed/)
    await context(options)
  })

  script('cancels a build that has yet to start, and waits for its end', { 'app.js': '' }, async ({ assert, context }) => {
    const ends = []
    let answer = new Promise(() => {})
    const setup = b => {
      b.onLoad({ filter: /./ }, () => answer)
      b.onEnd(({ errors }) => { ends.push(errors[0]?.text) })
    }
    const builder = await context({ entryPoints: ['app.js'], write: false, pluginTimeout: 0, plugins: [{ name: 'p', setup }] })
    const rejected = assert.rejects(builder.rebuild(), /cancelled/)
    await builder.cancel()
    answer = undefined
    await Promise.all([rejected, builder.rebuild()])
    assert.deepEqual(ends, ['the build was cancelled', undefined])
    await builder.dispose()
  })

  it('says so if the binary dies in a watcher\'s build', async () => {
    const { stderr } = await runScript(project({ 'app.js': '' }).dir, async ({ context }) => {
      const { subscribe } = await import('diagnostics_channel')
      let child
      subscribe('child_process', message => { child = message.process })
      const setup = b => b.onStart(() => { child.kill('SIGKILL') })
      await (await context({ entryPoints: ['app.js'], write: false, plugins: [{ name: 'p', setup }] })).watch()
    })
    assert.match(stderr, /killed by SIGKILL/)
  })

  script('watches files, and those of plugins, also after an error', { 'app.js': 'import w from "w"; console.log(w)', 'words/a': 'a' }, async ({ assert, context, fs, print }) => {
    let ended
    const after = change => new Promise(resolve => { ended = resolve; change() })
    const setup = b => {
      b.onResolve({ filter: /^w$/ }, () => ({ path: 'w', namespace: 'w' }))
      b.onLoad({ filter: /./, namespace: 'w' }, () => {
        const files = fs.readdirSync('words').map(name => `words/${name}`)
        return { contents: files.map(file => fs.readFileSync(file)).join(), loader: 'text', watchFiles: files, watchDirs: ['words'] }
      })
      b.onEnd(({ errors }) => ended(errors.length ? 'error' : print(fs.readFileSync('out.js'))))
    }
    const builder = await context({ entryPoints: ['app.js'], outfile: 'out.js', logLevel: 'silent', plugins: [{ name: 'p', setup }] })
    assert.equal(await after(builder.watch), 'a')
    assert.equal(await after(() => fs.writeFileSync('words/a', 'A')), 'A')
    assert.equal(await after(() => fs.writeFileSync('words/b', 'b')), 'A,b')
    assert.equal(await after(builder.rebuild), 'A,b')
    assert.equal(await after(() => fs.writeFileSync('app.js', 'const =')), 'error')
    assert.equal(await after(() => fs.writeFileSync('app.js', 'console.log(1)')), '1')
    await builder.dispose()
  })
})
