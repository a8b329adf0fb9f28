(function () {
var a = 'a';
var b = 'b';
console.log(a, b, a);
})();
