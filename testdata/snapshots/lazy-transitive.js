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
var require_lazy = createModuleFactory(function () {
console.log('deep');
console.log('lazy');
});
function later () { return require_lazy() }
console.log('before');
later();
console.log('after');
})();
