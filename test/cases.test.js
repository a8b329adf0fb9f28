// Each case in testdata/cases behaves as it does under browserify, however it is packed.
const { after, describe, it } = require('node:test')
const { Pool } = require('./support/pool')
const { caseNames } = require('./support/subjects')
const { binary } = require('./support/tools')

binary()
const pool = new Pool(require.resolve('./support/check-subject'), 1)

describe('cases', { concurrency: 2 }, () => {
  after(() => pool.close())
  for (const name of caseNames()) it(name, () => pool.call('checkCase', name))
})
