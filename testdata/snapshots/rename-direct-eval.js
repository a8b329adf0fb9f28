(function (e_body) {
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
var require_e = createModuleFactory(e_body, function (id) {
  return requireById(id);
});
var secret = 'app';
console.log(require_e(), secret);
})(function (require, module, exports) {
var secret = 'mine'
eval('exports.viaEval = secret; var late = 1')
exports.seen = [late, eval('typeof other'), eval('typeof require')]

});
