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
var require_r = createModuleFactory(function (module, exports) {
exports.a = 1
if (exports.a) return
require_never()

});
var require_never = createModuleFactory(function () {
console.log('must not run');
});
console.log(require_r());
console.log('app goes on');
})();
