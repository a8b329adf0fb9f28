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
var require_b = createModuleFactory(function () {
console.log('b');
});
var require_a = createModuleFactory(function () {
console.log('a');
});
(async function () { await null; require_a() })();
(function * () { require_b() })();
console.log('sync end');
})();
