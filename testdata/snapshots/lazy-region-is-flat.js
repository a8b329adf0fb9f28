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
var require_feature = createModuleFactory(function (module) {
console.log('a');
console.log('c');
var c = 10;
var a = c + 1;
console.log('b');
var b = c + 2;
console.log('feature');
module.exports = a + b;
});
setTimeout(function () { console.log(require_feature()) });
console.log('sync');
})();
