(function () {
var a = 'a';
var b = 'b';
var c = 'c';
var name = 'd';
var name$1 = 'e';
console.log(a, b, c, name, name$1);
})();
