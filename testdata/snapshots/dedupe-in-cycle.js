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
var require_one = createModuleFactory(function (_module, exports) {
exports.get = function () { return two.id };
var two$1 = {};
require_one();
two$1.id = 'b';
var two = two$1;
});
var get = (0, function () { return id });
var id = 'a';
console.log(get(), require_one().get());
})();
