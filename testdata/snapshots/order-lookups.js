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
var require_b = createModuleFactory(function (_module, exports) {
console.log('b');
exports.value = 2;
});
var require_c = createModuleFactory(function (_module, exports) {
console.log('c');
exports.value = 3;
});
var require_bump = createModuleFactory(function (module) {
module.exports = ++count;
});
console.log('a');
var value = 1;
var lib = { a: value, b: require_b().value, c: require_c().value };
var count = 0;
var pair = [count, require_bump()];
console.log(lib, pair);
})();
