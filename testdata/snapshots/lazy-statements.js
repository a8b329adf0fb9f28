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
var require_c = createModuleFactory(function () {
console.log('c ran');
});
var require_a = createModuleFactory(function () {
console.log('a ran');
});
switch (1) { case 2: require_a() }
out: { break out; require_c() };
console.log('done');
})();
