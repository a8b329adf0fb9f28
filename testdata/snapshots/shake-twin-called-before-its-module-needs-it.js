(function () {
function wrap$1 (e) { "use strict"; return e && e.__esModule ? e : { default: e, mode: typeof this } }
var b = {};
console.log(wrap$1(1));
console.log(typeof (function () { return this })());
console.log(wrap$1(b));
})();
