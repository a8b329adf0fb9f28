(function () {
console.log('zebra');
console.log('apple');
console.log('mango');
})();
