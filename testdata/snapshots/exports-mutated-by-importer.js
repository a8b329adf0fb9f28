(function () {
var lib = {};
lib.step = function () { return 'original' };
lib.run = function () { return lib.step() };
lib.unused = 1;
lib.step = function () { return 'patched' };
console.log(lib.run(), Object.keys(lib));
})();
