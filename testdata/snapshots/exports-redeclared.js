(function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id, forwarded) {
  var next = !forwarded && typeof require === "function" ? require : earlierRequire;
  if (next) return next(id, true);
  var missing = new Error("Cannot find module '" + id + "'");
  missing.code = "MODULE_NOT_FOUND";
  throw missing;
}
function createModuleFactory(body, require) {
  var module;
  return function () {
    if (!module) {
      module = { exports: {} };
      if (require) body.call(module.exports, require, module, module.exports);
      else body.call(module.exports, module, module.exports);
    }
    return module.exports;
  };
}
var require_b = createModuleFactory(function (require, module, exports) {
var module; module.exports = 'b'

}, function (id) {
  return requireById(id);
});
var require_c = createModuleFactory(function (require, module, exports) {
function require (s) { return 'own ' + s }
module.exports = require(String(1))

}, function (id) {
  return requireById(id);
});
var a = {};
var a_exports = a;
var a_exports = a_exports || {};
a_exports.a = 1;
console.log(a, require_b(), require_c());
})();
