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
var require_self = createModuleFactory(function (module) {
module.exports = function () { return typeof this.exports };
module.exports.result = module.exports();
});
var m = {};
m.once = function () { return 1 };
m.twice = function () { return this.once() * 2 };
console.log(m.twice(), require_self().result);
})();
