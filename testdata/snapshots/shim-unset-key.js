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
var require_asked = createModuleFactory(function () {
console.log('asked');
});
var require_checked = createModuleFactory(function (_module, exports) {
if (browser.env.NODE_ENV !== 'production') {
  (function () {
    exports.used = function () { return 'only-live' }
    exports.unused = function () { return 'only-live' }
  })()
};
});
var require_fast = createModuleFactory(function () {
console.log('only-live');
});
var browser = shim();
var lib_exports = {};
var lib = lib_exports;
if (browser.env.NODE_ENV === 'production') lib = require_fast()
else lib = require_checked();
browser.env.LATER = '1';
if (browser.env.LATER) require_asked();
browser.nextTick(function () { console.log(lib.used(), browser.env.NODE_ENV) });
})();
