// packflat under a cap on its memory.
const assert = require('assert/strict')
const path = require('path')
const { test } = require('node:test')
const vm = require('vm')
const { binary, output, scratchDir, write } = require('./support/tools')

const cwd = scratchDir()
const source = 'var sum = 0\n' + 'sum += Math.abs(1)\n'.repeat(20000) + 'result = sum'
const rows = JSON.stringify([{ id: 1, entry: true, source }])
write(path.join(cwd, 'app.js'), source)
write(path.join(cwd, 'rows.json'), rows)

// Other systems do not enforce these caps.
for (const cap of process.platform === 'linux' ? ['-v 1048576', '-v 1500000', '-d 1048576', '-d 200000'] : []) {
  test(`it builds under ulimit ${cap}`, async () => {
    for (const [args, input] of [['build app.js -d'], ['build -', source], ['rows.json'], ['', rows]]) {
      const page = {}
      vm.runInNewContext(await output('sh', ['-c', `ulimit ${cap} && exec "$0" ${args}`, binary()], { cwd, input }), page)
      assert.equal(page.result, 20000)
    }
  })
}
