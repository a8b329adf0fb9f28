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
var require_nothing = createModuleFactory(function (module) {
module.exports = typeof window === 'undefined' ? {} : null;
});
var require_empty = createModuleFactory(function (module) {
module.exports = typeof window === 'undefined' ? 'a' : '';
});
var require_zero = createModuleFactory(function (module) {
module.exports = typeof window === 'undefined' ? 1 : 0;
});
var require_off = createModuleFactory(function (module) {
module.exports = typeof window === 'undefined';
});
function start () {
  require_off() && console.log('and')
  require_zero() ? console.log('then') : console.log('else')
  require_empty() === '' && console.log('empty')
  require_nothing() || console.log('or')
}
start();
})();
