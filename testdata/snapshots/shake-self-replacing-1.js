(function () {
function next () { return next = (function () { var n = 0; return function () { return ++n } })(), next() }
var first = next();
var second = next();
console.log(second);
})();
