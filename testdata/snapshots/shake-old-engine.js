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
var require_orderfreeCaptureS = createModuleFactory(function (module) {
module.exports = [Date];
});
var require_oldOrderfreeS = createModuleFactory(function (_module, exports) {
exports[Symbol.iterator] = function(){};
});
console.log('old-null');
var cache$2 = typeof WeakMap === 'function' ? new WeakMap() : null;
if (!cache$2) console.log('fallback');
console.log('old-fallback');
function get(){ return 1 }
var table = {get: get};
function make(){ return table }
var cache = typeof WeakMap === 'function' ? new WeakMap() : make();
console.log(cache.get());
console.log('old-helper');
var get$1 = function get(){ return 1 };
var table$1 = {get: get$1};
function make$1(){ return typeof WeakMap === 'function' ? new WeakMap() : table$1 }
var cache$1 = make$1();
console.log(cache$1.get());
console.log('old-array');
var s$1 = [typeof Map];
if (s$1[0] === 'undefined') console.log('no');
console.log('old-absent');
var s = typeof Map === 'function' ? {} : {slow: true};
if (s.slow) console.log('no');
console.log('old-choice');
function a(){}
function b(){ console.log('b') }
var s$2 = {m: typeof Map === 'function' ? a : b};
s$2.m();
console.log('old-flag');
var slow = false;
var s$3 = typeof Map === 'function' ? {} : (slow = true, {});
if (slow) console.log('slow');
console.log('old-default');
function mine(){ console.log('mine') }
var {assign = mine} = Object;
assign({});
console.log('old-orderfree');
if (typeof Symbol !== 'undefined') console.log(require_oldOrderfreeS());
console.log('end');
console.log('orderfree-capture');
function load(){ return require_orderfreeCaptureS() }
window.load = load;
window.Date = function Fake(){};
console.log(load()[0].name);
console.log('old-polyfill');
var oldPolyfillP = (function(){ if (!Object.assign) Object.defineProperty(Object, 'assign', {value: function(){}}); return {} })();
console.log(typeof Object.assign);
})();
