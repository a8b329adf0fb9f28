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
var require_c = createModuleFactory(function () {
console.log('c ran');
});
out: { break out; require_c() };
console.log('done');
})();
