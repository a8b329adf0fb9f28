(function () {
var x = { v: 1 };
var x$1 = { v: 1 };
console.log(x === x$1, x$1);
})();
