(function () {
var a = console.log('first');
console.log('second');
var c = console.log('third');
console.log('fourth');
})();
