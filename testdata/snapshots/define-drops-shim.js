(function () {
console.log('done');
})();
