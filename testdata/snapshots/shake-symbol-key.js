(function () {
var key = typeof Symbol === 'function' && Symbol.observable || '@@observable';
function Used () {}
Used.prototype[key] = function () { return 'used' };
console.log(new Used()['@@observable']());
})();
