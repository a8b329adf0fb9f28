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
var require_replaces = createModuleFactory(function () {
hooks.run = function () { return 'replaced' };
});
function interop(m) { return m && m.__esModule ? m : { default: m } }
var hooks = {};
hooks.run = function () { return 'first' };
console.log('a');
var used = 1;
console.log('b');
var b$1 = 2;
var b = (0, interop)(b$1);
var which = hooks.run(require_replaces());
console.log(used, b.default, which);
})();
