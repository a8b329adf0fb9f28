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
var require_late = createModuleFactory(function () {
console.log('late');
});
console.log('production runs');
var production = 1;
console.log("production" === 'production' ? production : 0);
if (window.missing) require_late();
})();
