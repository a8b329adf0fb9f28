(function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id, forwarded) {
  var next = !forwarded && typeof require === "function" ? require : earlierRequire;
  if (next) return next(id, true);
  var missing = new Error("Cannot find module '" + id + "'");
  missing.code = "MODULE_NOT_FOUND";
  throw missing;
}
var app_module = { exports: {} };
var require$1 = (0, function (id) {
  return requireById(id);
});
var host = "function" === 'function' && require$1;
console.log(typeof host, "object", "object", typeof define, typeof require$1.resolve, require$1.main === app_module);
})();
