var greet = require('./greet')
var names = require('./names.json')

names.forEach(function (name) {
  console.log(greet(name))
})
