(function () {
var curry = (0, function (fn) { return function curried () { return arguments.length < fn.length ? curried : fn.apply(this, arguments) } });
var twice = curry(function (n) { return 2 * n });
var isWhole = (0, function (n) { return n % 1 === 0 });
var methods = {};
methods.keys = curry(function () { return Object.keys(this) });
methods.other = 1;
console.log(twice(2), isWhole(2), methods.keys());
})();
