(function () {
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
var require_outer = createModuleFactory(function () {
console.log(require_spliced());
setTimeout(function () { require_late() });
});
var require_spliced = createModuleFactory(function (module, exports) {
console.log('spliced'); if (window.missing) { var exports } exports.a = 1

});
var require_late = createModuleFactory(function () {
console.log(require_spliced());
});
setTimeout(function () { require_outer() });
})();
