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
var require_taken = createModuleFactory(function () {
console.log('taken');
});
var require_never = createModuleFactory(function () {
throw new Error('must not run');
});
if (globalThis.missing) require_never(); else require_taken();
})();
