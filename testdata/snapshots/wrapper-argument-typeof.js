(function () {
var lib = {};
(console.log('argument'));
lib.v = 1;
console.log(lib);
})();
