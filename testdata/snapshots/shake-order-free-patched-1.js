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
var require_config = createModuleFactory(function (module) {
module.exports = Object.freeze({ level: 1 });
});
var config$1 = (0, function () { return require_config() });
Object.freeze = function (object) { return object };
var config = config$1();
config.level = 2;
console.log(config.level);
})();
