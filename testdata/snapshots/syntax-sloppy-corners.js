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
var require_b = createModuleFactory(function (module) {
module.exports = true;
});
function labels () { a: b: function f () { return 1 } return f() }
function repeated (n) {
  switch (n) { case 1: function f () { return 1 } break; case 2: function f () { return 2 } }
  return f()
}
function parameter (arguments) { return arguments }
function variable () { var arguments = [].slice.call(arguments, 1); return { arguments } }
function deletes () { return delete this }
console.log(labels(), repeated(1), parameter(3), variable(4, 5), deletes(), require_b());
})();
