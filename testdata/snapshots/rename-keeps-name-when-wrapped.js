(function () {
var arrow$1 = 1, defaults$1 = 2;
var arrow$2 = function () { "use strict"; return { arrow: () => Object.freeze({}).key = 1 }.arrow; }();
console.log(typeof arrow, typeof defaults, (function () { return typeof this })());
var defaults$2 = function () { "use strict"; return { defaults: function (a = 1) { return this } }.defaults; }();
console.log((function () { return typeof this })());
console.log(arrow$2.name, defaults$2.name, defaults$2());
try { arrow$2() } catch (error) { console.log(error.name) }
console.log(arrow$1, defaults$1, (function () { return typeof this })());
})();
