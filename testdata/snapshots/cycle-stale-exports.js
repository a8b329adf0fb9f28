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
var require_a = createModuleFactory(function (module, exports) {
exports.first = true;
require_b();
module.exports = function () {};
});
var require_b = createModuleFactory(function (module) {
var a$1 = require_a();
module.exports = function () { return [a$1, typeof require_a()] };
});
var a = require_a();
console.log(typeof a, require_b()());
})();
