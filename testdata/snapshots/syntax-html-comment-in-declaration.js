(function () {
var a = Math.abs(1), b = Math.abs(2);
console.log(a, b);
})();
