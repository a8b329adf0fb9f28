(function () {
function createModuleFactory(body, require) {
  var module;
  return function () {
    if (!module) {
      module = { exports: {} };
      if (require) body.call(module.exports, require, module, module.exports);
      else body.call(module.exports, module, module.exports);
    }
    return module.exports;
  };
}
var counter_body = function (require, module, exports) {
var n = 0; module.exports = function () { return 'MARKER_SHARED_BODY, long enough that a second copy would cost more than a factory does, which is the case for any real library file that a package manager has installed twice: ' + ++n }

};
var require_counter = createModuleFactory(counter_body, 1);
var require_counter$1 = createModuleFactory(counter_body, 1);
var a = require_counter(), b = require_counter$1();
console.log(a(), a(), b(), a === b);
})();
