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
var require_one = createModuleFactory(function (_module, exports) {
exports.get = function () { return two.id };
var two = require_two();
});
var require_two = createModuleFactory(function (_module, exports) {
require_one();
exports.id = 'a';
});
var require_one$1 = createModuleFactory(function (_module, exports) {
exports.get = function () { return two$1.id };
var two$1 = require_two$1();
});
var require_two$1 = createModuleFactory(function (_module, exports) {
require_one$1();
exports.id = 'b';
});
console.log(require_one().get(), require_one$1().get());
})();
