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
var cache, done;
var require_leakLazy2Lazy = createModuleFactory(function (module) {
module.exports = v;
});
console.log('memo');
function one(){ return 1 }
var table = {k1: one};
function get(){ return cache || (cache = table['k' + 1]()) }
var a$1 = /*#__PURE__*/ get();
console.log(cache);
console.log('memo2');
var n = 0;
function init(){ if (!done) { done = true; n = 1 } }
var a$2 = /*#__PURE__*/ init();
console.log(n);
console.log('weak-flag');
function C(){ C.prototype.isC = true }
var a$3 = /*#__PURE__*/ new C();
console.log(C.prototype.isC);
console.log('weak-result');
var A$1 = {};
function make$1(o){ o.x = 1; return {a: o} }
var r$2 = /*#__PURE__*/ make$1(A$1);
console.log(A$1.x);
console.log('weak-copy');
var A = {};
var r$1 = /*#__PURE__*/ make$1(A);
console.log(A.x);
console.log('leak-lazy2');
var v = 0;
var a = {n: 1}, b = {n: 2};
var r = (function(){ v = a; var r = /*#__PURE__*/ (function(){ return require_leakLazy2Lazy() })(); v = b; return r })();
console.log(r);
})();
