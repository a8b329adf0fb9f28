(function () {
var swap;
var lib = {};
function wrap (inner) {
  var given = arguments
  swap = function (other) { given[0] = other }
  return function () { return inner.apply(this, arguments) }
}
lib.run = wrap(function () { return 0 });
lib.swap = swap;
lib.value = 7;
lib.swap(function () { return this.value });
console.log(lib.run());
})();
