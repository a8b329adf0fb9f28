(function () {
var proto = Function.prototype;
Object.defineProperty(proto, 'bump', { value: function () { this.n = 2 } });
Object.defineProperties(Object.prototype, { tag: { value: 1 } });
['shout'].forEach(function (key) { Function.prototype[key] = function () { console.log('shout') } });
var o = {};
function A () {}
A.n = 1;
A.bump();
A.n === 2 && console.log('bumped');
o.tag && console.log('tagged');
if (A.shout) A.shout();
})();
