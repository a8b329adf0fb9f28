// A small use of each package: the names that it takes, and an expression to log.

/** @type {Record<string, [names: string, expression: string]>} By specifier. */
module.exports = {
  '@noble/hashes/sha3.js': ['keccak_256', 'keccak_256(Uint8Array.of(1, 2)).slice(0, 4).join()'],
  'css-tree': ['parse, findAll', "findAll(parse('p { margin: 0 1em; color: red }'), node => node.type === 'Declaration').map(node => node.property)"],
  d3: ['bin, interpolateRgb, scaleLog', "[bin().thresholds(2)([1, 4, 9]).length, interpolateRgb('teal', 'gold')(0.5), scaleLog([1, 100], [0, 2])(10)]"],
  'date-fns': ['differenceInWeeks, formatDistance', '[differenceInWeeks(4e9, 0), formatDistance(0, 9e7)]'],
  diff: ['diffWords', "diffWords('one flat scope', 'one small scope').map(change => change.value)"],
  'fast-xml-parser': ['XMLBuilder', "new XMLBuilder().build({ list: { item: ['x', 'y'] } })"],
  'gl-matrix': ['mat4', 'mat4.determinant(mat4.fromScaling(mat4.create(), [2, 3, 4]))'],
  htmlparser2: ['parseDocument, DomUtils', "DomUtils.textContent(parseDocument('<ul><li>salt &amp; <b>pepper'))"],
  immutable: ['OrderedMap', "OrderedMap({ b: 1 }).setIn(['a', 'deep'], 2).toJS()"],
  'js-yaml': ['dump', "dump({ steps: ['build', { retries: 2 }] })"],
  'lodash-es': ['merge, orderBy', "[merge({ a: [1] }, { a: [0, 2] }), orderBy(['bb', 'a'], 'length')]"],
  luxon: ['DateTime', 'DateTime.utc(2024, 1, 31).plus({ months: 1 }).toISODate()'],
  marked: ['parseInline', "parseInline('**bold** and [a link](/to)')"],
  minimatch: ['braceExpand, match', "[braceExpand('v{1..3}'), match(['a.md', 'b.js'], '*.md')]"],
  pako: ['gzip, ungzip', 'ungzip(gzip(Uint8Array.of(7, 7, 7))).join()'],
  react: ['Children, createElement', "Children.count([createElement('hr'), 'text'])"],
  redux: ['combineReducers', "combineReducers({ total: (sum = 0, action) => sum + (action.by ?? 0) })(undefined, { type: 'add', by: 3 })"],
  rxjs: ['bufferCount, range', '(seen => (range(1, 5).pipe(bufferCount(2)).subscribe(pair => seen.push(pair)), seen))([])'],
  three: ['Box3, SphereGeometry', 'new Box3().setFromBufferAttribute(new SphereGeometry(2, 4, 2).attributes.position).max.y'],
  valibot: ['email, is, pipe, string', "is(pipe(string(), email()), 'nobody')"],
  vue: ['h, isReactive, reactive', "[h('p', 'text').children, isReactive(reactive({ list: [] }).list)]"],
  xstate: ['createActor, fromTransition', 'createActor(fromTransition(n => n + 1, 5)).start().getSnapshot().context'],
  yjs: ['Doc', "(text => (text.insert(0, 'shared'), text.toString()))(new Doc().getText())"],
  yup: ['array, string', "array(string().min(2)).isValidSync(['ok', 'x'])"]
}
