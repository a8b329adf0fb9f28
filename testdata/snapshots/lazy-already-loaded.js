(function () {
console.log('n');
var n = 1;
var user = (0, function () { return n + 1 });
console.log(user(), n);
})();
