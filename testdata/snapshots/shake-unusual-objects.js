(function () {
console.log('fnproto');
Object.defineProperty(Function.prototype, 'make', {value: function(){ return new this() }});
function A(){}
A.prototype.m = function(){ return 1 };
console.log(A.make().m());
console.log('forin-error');
let A$1 = class A extends Error {};
for (var k in A$1) console.log(k);
console.log('genproto');
Object.prototype.hasOwnProperty.call(function*(){}, 'prototype') && console.log(1);
console.log('inst-field-super');
function O(){ return {} }
let A$2 = class A extends O { x = () => super.y() };
O.prototype.y = function(){ return 1 };
var x = new A$2().x;
console.log(x());
console.log('regexp-source');
Object.create(/a/).source;
console.log(1);
})();
