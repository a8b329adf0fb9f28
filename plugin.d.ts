import packflat = require('./npm/types')

/** Makes a browserify instance pack with packflat. */
declare function plugin (b: packflat.Browserify, options?: packflat.Options): void

export = plugin
