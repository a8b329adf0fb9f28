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
var require_element = createModuleFactory(function () {
class Widget extends HTMLElement {}
});
try { require_element(); console.log('a page') } catch (error) { console.log(error.name) }
})();
