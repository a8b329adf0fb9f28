(function (load) {
  if (typeof module !== "undefined" && typeof exports === "object") return void (module.exports = load());
  if (typeof define === "function" && define.amd) return void define([], load);
  var holder = typeof window !== "undefined" ? window : typeof global !== "undefined" ? global : typeof self !== "undefined" ? self : this;
  holder.lib = load();
})(function () {
var define;
var app = typeof define;
return app;
});
