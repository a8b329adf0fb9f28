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
var require_dep = createModuleFactory(function (_module, exports) {
console.log('dep');
exports.v = 1;
});
early();
console.log('between');
var dep = require_dep();
function early () { console.log(require_dep().v) }
})();
