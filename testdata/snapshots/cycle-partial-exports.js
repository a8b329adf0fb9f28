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
var require_a = createModuleFactory(function (_module, exports) {
var b = 10;
exports.b = b;
exports.c = require_c();
});
var require_c = createModuleFactory(function (module) {
module.exports = 5 + require_a().b;
});
console.log(require_a());
})();
