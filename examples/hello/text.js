exports.capitalize = function (word) {
  return word.charAt(0).toUpperCase() + word.slice(1)
}

exports.shout = function (word) {
  return word.toUpperCase()
}
