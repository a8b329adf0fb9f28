(function () {
var n$1 = 1;
console.log(typeof n);
var n = n$1;
console.log(n$1);
})();
