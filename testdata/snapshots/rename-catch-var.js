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
var require_c = createModuleFactory(function (module, exports) {
try { throw 1 } catch (err) { var err = 2; exports.inner = err }
exports.outer = typeof err

});
var err = 'app';
console.log(require_c(), err);
})();
