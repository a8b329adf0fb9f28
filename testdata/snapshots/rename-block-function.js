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
var require_b = createModuleFactory(function (module, exports) {
var before = typeof pick
if (true) { function pick () { return 'block' } }
module.exports = [before, pick()]

});
function pick () { return 'app' }
console.log(require_b(), pick());
})();
