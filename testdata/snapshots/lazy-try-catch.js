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
var fast;
var require_native = createModuleFactory(function () {
throw new Error('no binding');
});
try { fast = require_native() } catch (e) { fast = 'fallback: ' + e.message }
console.log(fast);
})();
