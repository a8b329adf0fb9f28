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
var require_app = createModuleFactory(function (module, exports) {
{ function first() {} } console.log(typeof first)

});
require_app();
})();
