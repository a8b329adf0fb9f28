(function () {
var g, g$1;
console.log('caller');
var who$1 = function who(){ return who.caller };
var f$2 = function f(){ return who$1() };
f$2.x = 1;
console.log(f$2().x);
console.log('args-alias');
var f$1 = function f(a){ g$1 = arguments; return function(){ return a } };
var get = f$1(1);
g$1[0] = 2;
get() === 2 && console.log('two');
console.log('alias-args');
function f(a){ g = arguments; return {get a(){ return a }} }
var x = {n: 1}, o = f(x);
g[0] = {n: 2};
console.log(o.a.n);
})();
