(function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id$1, forwarded) {
  var next = !forwarded && typeof require === "function" ? require : earlierRequire;
  if (next) return next(id$1, true);
  var missing = new Error("Cannot find module '" + id$1 + "'");
  missing.code = "MODULE_NOT_FOUND";
  throw missing;
}
var require$1 = (0, function (id$1) {
  return requireById(id$1);
});
var dist = (function (mods) {
  var outer = "function" == 'function' && require$1, cache = {}
  return (function load (id) {
    if (!mods[id]) return outer(id)
    if (!cache[id]) mods[id](load, cache[id] = { exports: {} })
    return cache[id].exports
  })(1)
})({ 1: function (_dereq_, module) { module.exports = _dereq_(2) + 1 }, 2: function (require, module) { module.exports = 1 } });
console.log(dist);
})();
