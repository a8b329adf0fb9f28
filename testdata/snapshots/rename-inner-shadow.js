(function () {
var x$2 = 'dep';
var x = 'app';
function f (x$1, x_1, x1, _x, x2, _$dep_1, _$dep_2, value, dep_exports) { return [x$2, x] }
console.log(f());
})();
