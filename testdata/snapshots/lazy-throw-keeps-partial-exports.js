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
var require_half = createModuleFactory(function (_module, exports) {
console.log('running');
exports.a = 1;
null.boom;
exports.b = 2;
});
try { require_half() } catch (e) { console.log('caught') }
console.log(require_half());
})();
