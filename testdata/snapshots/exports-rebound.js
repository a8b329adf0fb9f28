(function () {
var c;
var a = {};
var a_exports = a;
a_exports.kept = 1;
a_exports = { lost: 1 };
var b = { kept: 1 };
var c_exports$1 = {};
var c_exports = c_exports$1;
c_exports = c = (0, function () {});
c_exports.x = 3;
console.log(a, b, c.x);
})();
