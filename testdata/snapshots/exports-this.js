(function () {
var t = {};
t.a = 1;
(() => { t.b = 2 })();
(function () { this.c = 3 }).call(t);
t.same = t === t;
var strict = {};
strict.d = 4;
console.log(t, strict);
})();
