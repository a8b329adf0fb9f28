(function () {
console.log('index');
console.log('lib a');
var lib = 'A';
console.log('index');
console.log('lib b');
var lib$1 = 'B';
console.log(lib, lib$1);
})();
