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
counter = 100;
module.exports = 1;
});
globalThis.counter = 1;
console.log(counter + require_bump());
})();
