// The programs in testdata, and what the real browserify makes of them. docs/testing.md describes
// the fields of a case.
const fs = require('fs')
const path = require('path')
const { Transform } = require('stream')
const { nodeModules, root, scratchDir, writeArchive } = require('./tools')

const FIELDS = /^(browserify|before|after|only|except|flags|wrappers|factories|once|absent|external|error|warning):(.*)$/gm

const namesIn = folder => fs.readdirSync(path.join(root, 'testdata', folder)).map(file => path.parse(file).name)
const caseNames = () => namesIn('cases')
const moduleCaseNames = () => namesIn('modules')
const appNames = () => namesIn('apps')

let scratch

/** Splits at spaces, except between single quotes, which are dropped. */
const words = text => (text.match(/(?:[^\s']|'[^']*')+/g) ?? []).map(word => word.replaceAll("'", ''))

/** Unpacks an archive's files into a new folder. `all` gives a field's values, and `one` the first, as `read` takes it. */
function unpack (folder, name) {
  const dir = fs.mkdtempSync(path.join(scratch ??= scratchDir(), 'case-'))
  const { header, files } = writeArchive(path.join(root, 'testdata', folder, `${name}.txtar`), dir)

  const fields = [...header.matchAll(FIELDS)]
  const all = field => fields.filter(match => match[1] === field).map(match => match[2].trim())
  const one = (field, read) => all(field).map(text => read(text))[0]
  return { dir, firstFile: Object.keys(files)[0], sources: Object.entries(files).flat().join('\n'), all, one }
}

/** Unpacks a case, and reads its fields. */
function loadCase (name) {
  const { dir, all, one } = unpack('cases', name)
  return {
    name,
    dir,
    options: { entries: ['app.js'], ...one('browserify', JSON.parse) },
    before: all('before').join('\n'),
    after: all('after').join('\n'),
    only: one('only', words),
    except: all('except').flatMap(words),
    flags: all('flags').flatMap(words),
    wrappers: one('wrappers', Number),
    factories: one('factories', words),
    once: all('once'),
    absent: all('absent')
  }
}

/** The same for a case of ES modules. */
function loadModuleCase (name) {
  const { dir, firstFile, sources, all, one } = unpack('modules', name)
  return {
    dir,
    sources,
    entry: firstFile,
    only: one('only', words),
    flags: all('flags').flatMap(words),
    externals: all('external').flatMap(words),
    errors: all('error'),
    warnings: all('warning'),
    absent: all('absent')
  }
}

function loadApp (name) {
  return { name, dir: path.join(root, 'testdata/apps'), options: { entries: [`${name}.js`] }, except: [], flags: [], once: [], absent: [] }
}

/** Resolves to browserify's `bundle`, and the `rows` that reached its packer. */
function browserifySubject ({ dir, options }, plugin) {
  const { entries, require: exposed = {}, external = [], exclude = [], ignore = [], noParse = [], ...rest } = options
  const inDir = files => files.map(file => path.join(dir, file))
  const b = require('browserify')(inDir(entries), { ...rest, basedir: dir, paths: [nodeModules], noParse: inDir(noParse) })
  for (const [file, expose] of Object.entries(exposed)) b.require(file, { expose })
  b.external(external).exclude(exclude).ignore(ignore)
  if (plugin) b.plugin(plugin)

  const rows = []
  b.pipeline.get('debug').push(new Transform({
    objectMode: true,
    transform (row, _encoding, done) {
      rows.push(structuredClone(row))
      done(null, row)
    }
  }))
  return new Promise((resolve, reject) => b.bundle((error, bundle) => error ? reject(error) : resolve({ bundle: String(bundle), rows })))
}

/** The flags that say to packflat what the subject's options say to browser-pack. */
const packFlags = ({ options, flags }) => [...options.standalone ? ['--standalone', options.standalone] : [], ...flags]

module.exports = { caseNames, moduleCaseNames, appNames, loadCase, loadModuleCase, loadApp, browserifySubject, packFlags }
