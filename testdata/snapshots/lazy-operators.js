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
var require_e = createModuleFactory(function () {
console.log('e ran');
});
var require_d = createModuleFactory(function () {
console.log('d ran');
});
var require_a = createModuleFactory(function () {
console.log('a ran');
});
var no = globalThis.missing;
no && require_a();
no?.(require_d());
console.log(no ? require_e() : 'ok');
})();
