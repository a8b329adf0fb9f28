(function () {
function view(from) {
  var to = {}
  for (var keys = Object.getOwnPropertyNames(from), i = 0; i < keys.length; i++) {
    Object.defineProperty(to, keys[i], { get: function (key) { return from[key] }.bind(null, keys[i]), enumerable: true })
  }
  return to
}
var count = 0;
var bump = (0, function () { count++ });
console.log(count);
bump();
console.log(count);
})();
