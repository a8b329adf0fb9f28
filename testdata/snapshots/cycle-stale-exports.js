(function () {
var a_exports = {};
var a$1 = a_exports;
a_exports.first = true;
var b = {};
var a = a$1;
b = (0, function () { return [a, typeof a$1] });
a$1 = (0, function () {});
console.log(typeof a$1, b());
})();
