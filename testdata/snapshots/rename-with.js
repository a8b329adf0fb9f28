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
var require_w = createModuleFactory(function (require, module, exports) {
var x = 'outer'
with ({ x: 'inner' }) { exports.a = x }
with ({}) { exports.b = x }

}, function (id) {
  return requireById(id);
});
var x = 'app';
console.log(require_w(), x);
})();
