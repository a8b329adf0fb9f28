(function () {
var earlierRequire = typeof require === "function" ? require : null;
function requireById(id, forwarded) {
  var next = !forwarded && typeof require === "function" ? require : earlierRequire;
  if (next) return next(id, true);
  var missing = new Error("Cannot find module '" + id + "'");
  missing.code = "MODULE_NOT_FOUND";
  throw missing;
}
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
var require_f = createModuleFactory(function () {
console.log('f runs');
});
var require_b = createModuleFactory(function () {
console.log('b runs');
});
var require_c = createModuleFactory(function () {
console.log('c runs');
});
var require_a = createModuleFactory(function (module) {
console.log('a runs');
module.exports = 'a';
});
var require$1 = (0, function (id) {
  switch ("" + id) {
    case "./a": return require_a();
    case "./b": return require_b();
    case "./c": return require_c();
    case "./d": return d;
    case "./e": return e;
    case "./f": return require_f();
    case "./g": return g;
  }
  return requireById(id);
});
var d = 4;
var e = 'e';
var g = 'g';
console.log(require$1('./a', console.log('before a')));
console.log(require$1('./b', ...[require_c()]));
console.log(typeof(require$1)('./d'), (require$1)?.(('./e'), undefined));
console.log(delete require$1('./f'));
(function (require) { console.log(require?.(('./g'), 1)) })(require$1);
})();
