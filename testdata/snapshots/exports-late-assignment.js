(function () {
var swap = { swap: function () { swap = 'swapped' } };
var first = swap;
first.swap();
console.log(typeof first.swap, swap);
})();
