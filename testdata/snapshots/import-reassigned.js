(function () {
var n$1 = 1;
var n = n$1;
n = n + 1;
console.log(n, n$1);
})();
