require = (function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id, forwarded) {
  switch ("" + id) {
    case "lib": return require_lib();
    case "other": return require_other();
  }
  var next = !forwarded && typeof require === "function" ? require : earlierRequire;
  if (next) return next(id, true);
  var missing = new Error("Cannot find module '" + id + "'");
  missing.code = "MODULE_NOT_FOUND";
  throw missing;
}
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
var require_other = createModuleFactory(function () {
console.log('other must not run');
});
var require_lib = createModuleFactory(function (module) {
console.log('lib runs');
module.exports = { v: 1 };
});
return requireById;
})();
