(function () {
var leaked$1 = 'local';
leaked = 'global';
console.log(leaked$1, globalThis.leaked);
})();
