(function () {
console.log(typeof Map, typeof helper, JSON.stringify(1));
})();
