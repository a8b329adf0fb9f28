(function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id, forwarded) {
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
var require_node = createModuleFactory(function (module) {
function Node () {}
Node.prototype.child = function () { return new (require_leaf())() };
module.exports = Node;
});
var require_leaf = createModuleFactory(function (module) {
require_node();
module.exports = function Leaf () { this.kind = 'leaf' };
});
var require$1 = (0, function (id) {
  switch ("" + id) {
    case "./leaf": return require_leaf();
    case "./node": return require_node();
  }
  return requireById(id);
});
var Node$1 = require_node();
console.log(new Node$1().child().kind, typeof new require$1('./leaf'), typeof require_leaf());
})();
