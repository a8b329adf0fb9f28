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
var require_strict = createModuleFactory(function (module) {
"use strict";
module.exports = { kind: function () { return this } };
console.log(module.exports.kind.call(1));
});
function f () { return f.arguments.length }
console.log(f(3, 4), require_strict());
})();
