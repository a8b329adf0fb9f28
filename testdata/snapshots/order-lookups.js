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
var require_bump = createModuleFactory(function (module) {
module.exports = ++count;
});
console.log('a');
var value$2 = 1;
console.log('b');
var value$1 = 2;
console.log('c');
var value = 3;
var lib = { a: value$2, b: value$1, c: value };
var count = 0;
var pair = [count, require_bump()];
console.log(lib, pair);
})();
