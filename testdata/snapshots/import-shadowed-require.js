(function () {
console.log((function (require, module, exports) { return [require('./a'), module, exports] })(function (s) { return 'fake ' + s }, 1, 2));
var a = 'real';
console.log(a);
})();
