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
var require_app = createModuleFactory(function (_module, exports) {
exports.x = 1;
console.log(require_app() === exports);
});
require_app();
})();
