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
var require_lexical = createModuleFactory(function (module, exports) {
let f = 1
{ function f () {} }
console.log(f++)

});
var f = 'app';
require_lexical();
(function (g) { { function g () {} } console.log(g) })(1);
console.log(f);
f = 2;
})();
