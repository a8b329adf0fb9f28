(function () {
var range_exports = {};
var range = range_exports;
function Range (n) { this.low = new Bound(n) }
range_exports.unfinished = true;
function Bound (n) { this.n = n }
Bound.early = range.unfinished;
Bound.prototype.widen = function () { return new (Range)(this.n - 1) };
range = Range;
console.log(new Range(1).low.widen().low.n, Bound.early);
})();
