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
var require_assigns = createModuleFactory(function (module, exports) {
console.log('assigns');
function get () { return module.exports.value }
module.exports = { get: get, value: 1, };
});
var require_even = createModuleFactory(function (_module, exports) {
var odd = require_odd();
console.log('even', typeof odd.test);
exports.test = function (n) { return n === 0 || odd.test(n - 1) };
});
var require_odd = createModuleFactory(function (_module, exports) {
var even = require_even();
console.log('odd', typeof even.test);
exports.test = function (n) { return n !== 0 && even.test(n - 1) };
});
var require_lazy = createModuleFactory(function (_module, exports) {
exports.count = 1;
window.hook();
var seen = exports.count;
exports.used = function () { return 'only-live ' + seen };
});
setTimeout(function () { console.log(require_lazy().used(), require_even().test(3)) });
setTimeout(function () { console.log(require_odd().test(3), require_assigns().get()) });
window.hook = function () { require_lazy().count = 2 };
})();
