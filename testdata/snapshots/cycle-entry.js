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
exports.name = 'app';
console.log(require_plugin().sees);
});
var require_plugin = createModuleFactory(function (_module, exports) {
exports.sees = require_app().name;
});
require_app();
})();
