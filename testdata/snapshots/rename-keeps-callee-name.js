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
var require_b = createModuleFactory(function (module) {
var f$1 = function f () { return arguments.callee.name };
module.exports = f$1();
});
function f () { return arguments['callee'].name }
console.log(f(), require_b());
})();
