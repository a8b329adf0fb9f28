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
var require_a = createModuleFactory(function () {
console.log('a1');
require_b();
console.log('y');
console.log('a2');
});
var require_b = createModuleFactory(function () {
console.log('b1');
console.log('x');
require_a();
console.log('b2');
});
console.log('app');
require_a();
})();
