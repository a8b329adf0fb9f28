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
console.log('a');
exports.used = 1;
exports.unused = function () { return 'never used' };
});
var require_b = createModuleFactory(function (module) {
console.log('b');
module.exports = 2;
});
var require_replaces = createModuleFactory(function () {
hooks.run = function () { return 'replaced' };
});
function interop(m) { return m && m.__esModule ? m : { default: m } }
var hooks = {};
hooks.run = function () { return 'first' };
var a = interop(require_a());
var b = (0, interop)(require_b());
var which = hooks.run(require_replaces());
console.log(a.default.used, b.default, which);
})();
