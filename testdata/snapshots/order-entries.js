(function () {
console.log('z');
console.log('m');
console.log('a');
})();
