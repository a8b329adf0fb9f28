(function () {
var a = {};
var b = 10;
a.b = b;
var c = {};
c = 5 + a.b;
a.c = c;
console.log(a);
})();
