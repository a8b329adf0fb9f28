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
var require_returns = createModuleFactory(function (module, exports) {
console.log('first'); exports.v = 1; return

});
var required$1 = require_returns();
var boxed_module = { exports: {} };
console.log('second');
globalThis.box = boxed_module;
boxed_module.exports = 'before';
var required = boxed_module.exports;
var changes = {};
console.log('third');
box.exports = 'after';
console.log([required$1, required, changes]);
})();
