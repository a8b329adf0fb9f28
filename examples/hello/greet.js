var text = require('./text')

module.exports = function greet (name) {
  return 'Hello, ' + text.capitalize(name) + '!'
}
