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
var require_development = createModuleFactory(function () {
if (browser.env.NODE_ENV !== 'production') console.log('only-live');
});
var require_production = createModuleFactory(function () {
console.log('only-live', 'production');
});
var browser = shim();
if (browser.env.NODE_ENV === 'production') require_production()
else require_development();
setTimeout(function () { browser.env.LATER = '1' });
setTimeout(function () { console.log(browser.env.LATER ? 'set' : 'not set') });
})();
