(function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id, forwarded) {
  var next = !forwarded && typeof require === "function" ? require : earlierRequire;
  if (next) return next(id, true);
  var missing = new Error("Cannot find module '" + id + "'");
  missing.code = "MODULE_NOT_FOUND";
  throw missing;
}
var _empty = {};
console.log(_empty);
try { requireById("optional") } catch (e) { console.log(e.code, e.message) }
})();
