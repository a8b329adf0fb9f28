(function () {
console.log('app');
console.log('a1');
console.log('b1');
console.log('x');
console.log('b2');
console.log('y');
console.log('a2');
})();
