(function () {
function createModuleFactory(body) {
  var module;
  return function () {
    if (!module) {
      module = { exports: {} };
      body.call(module.exports, module, module.exports);
    }
    return module.exports;
  };
}
var require_b = createModuleFactory(function (module) {
var f$1 = { f: () => fifth = function () {} }.f;
module.exports = [f$1.name, f$1().name];
});
first = function () {}; // a comment
second = () => third = function () {};
/* another */
var f = () => fourth = class {};
undefined = 1;
console.log(first.name, second.name, second().name, f.name, f().name, require_b());
})();
