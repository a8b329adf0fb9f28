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
var x, cur, x$1, p$3;
var require_receiverLazyPlugin = createModuleFactory(function () {
receiverLazyLib.f = function(){ this.x = 2 };
});
console.log('final');
function set(v){ x = v }
var a = {n: 1}, b = {n: 1};
set(a);
window.bump = function(){ x.n++ };
set(b);
window.bump();
b.n === 2 && console.log('two');
console.log('receiver-now');
var o$4 = {x: 1};
if (window) { o$4.f = function(){ this.x = 2 }; o$4.f() };
o$4.x === 2 && console.log('two');
console.log('receiver-now2');
var receiverNow2Lib = {};
receiverNow2Lib.x = 1;
receiverNow2Lib.install = function(){ receiverNow2Lib.f = function(){ this.x = 2 } };
if (window) { receiverNow2Lib.install(); receiverNow2Lib.f() };
receiverNow2Lib.x === 2 && console.log('two');
console.log('receiver-lazy');
var receiverLazyLib = {};
receiverLazyLib.x = 1;
if (window) { require_receiverLazyPlugin(); receiverLazyLib.f() };
receiverLazyLib.x === 2 && console.log('two');
console.log('escaped-dead');
function g(){return 1}
var o$1 = {g: g};
o$1.f = function(){ return this.g() };
console.log(o$1.f());
console.log('overwritten-copy');
var f$3 = function f(){};
var table$2 = {a: f$3};
var o$3 = table$2;
if (window.no) o$3 = null;
var p$2 = [o$3];
console.log(p$2);
console.log('maybe-known2');
var f$2 = function f(){};
var o$2 = {}, t$1 = {x: f$2};
if (window.no) o$2.a = 1;
o$2.a = t$1;
var p$1 = [o$2.a];
console.log(p$1);
console.log('local-blind2');
var f$1 = function f(){};
var table$1 = {a: f$1};
var get = (function(){ var t = table$1; return function(){ return t } })();
var p = [get()];
console.log(p);
console.log('volatile-mid');
var t$2 = {n: 1};
window.set = function(v){ x$1 = v };
(function(){ x$1 = t$2; p$3 = x$1; x$1 = null })();
p$3.n = 2;
t$2.n === 2 && console.log('two');
console.log('leak-local');
function f(){}
var table = {a: f};
var r = (function(){ var t = table; var r = /*#__PURE__*/ (function(){ return JSON.stringify(Object.entries(t)) })(); t = null; return r })();
console.log(r);
console.log('leak-mid');
var t = {n: 1};
window.read = function(){ return cur };
var r$1 = (function(){ cur = t; var r = /*#__PURE__*/ window.read(); cur = null; return r })();
r$1.n = 2;
t.n === 2 && console.log('two');
console.log('andand2');
var o = {};
console.log(o.a &&= 1);
('a' in o || console.log('absent'));
})();
