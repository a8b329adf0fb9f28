// node run-module.js FILE [USE]: runs a file of either kind, and hands its exports to the function
// that USE exports. An uncaught error is logged by its name, since messages quote identifiers.
const { pathToFileURL } = require('url')

const [file, use] = process.argv.slice(2)

process.on('uncaughtException', error => {
  console.log('uncaught', error?.name)
  process.exit(1)
})

const useExports = exports => use && require(use)(exports)
if (file.endsWith('.cjs')) useExports(require(file))
else import(pathToFileURL(file)).then(useExports)
