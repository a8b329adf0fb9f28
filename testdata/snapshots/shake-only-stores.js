(function () {
var kind;
var browser = shim();
if (typeof window === 'undefined') kind = 'server'; else kind = 'page';
var kind$1 = (0, function () { return kind });
console.log(kind$1());
})();
