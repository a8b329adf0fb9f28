(function () {
"use strict";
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
var require_callsBack = createModuleFactory(function () {
window.once();
});
console.log('a');
var used = (0, function () { return 1 });
console.log('b');
var used$1 = (0, function () { return 2 });
console.log(used(), used$1());
function once() { once = function () { return 'again' }; return 'first' }
window.once = once;
var which = once(require_callsBack());
console.log(which);
})();
