(function () {
var a = 'a';
var b = 'b';
var c$1 = 'c';
var c = c$1;
var name = 'd';
var d = name;
var e$1 = {};
e$1.name = 'e';
e$1.self = function () { return this.name };
var e = e$1?.self();
console.log(a, b, c, d, e);
})();
