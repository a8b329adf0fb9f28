(function () {
var x = 'app';
var x$1 = 'top';
var d = (0, function (get = () => x$1) { var x = 'body'; return [get(), x] });
console.log(d(), x);
})();
