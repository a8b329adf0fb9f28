(function (load) {
  if (typeof module !== "undefined" && typeof exports === "object") return void (module.exports = load());
  if (typeof define === "function" && define.amd) return void define([], load);
  var holder = typeof window !== "undefined" ? window : typeof global !== "undefined" ? global : typeof self !== "undefined" ? self : this;
  holder.lib = load();
})(function () {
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
var require_app = createModuleFactory(function (module) {
module.exports = function () { return require_peer().v };
require_peer();
});
var require_peer = createModuleFactory(function (_module, exports) {
require_app();
exports.v = 'cyclic entry';
});
require_app();
return require_app();
});
