// browserify finds `-p packflat/plugin` by path, and knows nothing of the "exports" field.
module.exports = require('./npm/plugin')
