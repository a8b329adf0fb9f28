// Each app in testdata/apps, with the real npm packages that it uses, behaves as it does under browserify.
const assert = require('assert')
const { after, describe, it } = require('node:test')
const { Pool } = require('./support/pool')
const { appNames } = require('./support/subjects')
const { binary } = require('./support/tools')

// A factory is always correct, so only a count shows that hoisting still works.
const MOST_FACTORIES = { 'core-js': 0.1, 'date-fns': 0.05, lodash: 0.05, markdown: 0.05, rxjs: 0.05 }
// The plugin means a second, slow walk by browserify, and adds little to what the rows show.
const THROUGH_PLUGIN = ['react', 'rxjs']

binary()
const pool = new Pool(require.resolve('./support/check-subject'), 1)

describe('apps', () => {
  after(() => pool.close())
  for (const name of appNames()) {
    it(name, async () => {
      const { modules, factories } = await pool.call('checkApp', name, THROUGH_PLUGIN.includes(name) ? [] : ['plugin'])
      if (name in MOST_FACTORIES) assert.ok(factories <= modules * MOST_FACTORIES[name], `${factories} of ${modules} modules are factories`)
    })
  }
})
