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
var require_b = createModuleFactory(function (module) {
console.log('loading b');
module.exports = 2;
});
var a = (0, function (s) { console.log(s); return 1 });
console.log(a('called a'), require_b());
})();
