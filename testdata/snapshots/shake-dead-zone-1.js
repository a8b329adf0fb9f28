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
var require_early = createModuleFactory(function () {
try { x = 1 } catch (error) { console.log('first', error.name) }
var copy = x;
let x;
});
try { require_early(); console.log('loaded') } catch (error) { console.log(error.name) }
})();
