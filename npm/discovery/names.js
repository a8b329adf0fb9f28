// What a specifier's spelling says of it.
const { builtinModules } = require('module')
const path = require('path')

/** @param {string} specifier */
const isPath = specifier => /^\.\.?($|[/\\])/.test(specifier) || path.isAbsolute(specifier)

/** @param {string} specifier */
const isCore = specifier => specifier.startsWith('node:') || builtinModules.includes(specifier)

/** @param {string} specifier */
const withoutPrefix = specifier => specifier.replace(/^node:/, '')

/** @param {string} file */
const isJSON = file => file.endsWith('.json')

module.exports = { isPath, isCore, withoutPrefix, isJSON }
