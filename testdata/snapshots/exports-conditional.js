(function () {
var c = {};
if (globalThis.missing) c = 1;
console.log(c);
})();
