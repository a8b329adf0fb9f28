(function () {
var a = 'a'; // trailing comment
var b = {};
b.b = 1;
[a, b].forEach(function (v) { console.log(v) });
var f = function () { return 'not called' };
console.log(typeof f);
})();
