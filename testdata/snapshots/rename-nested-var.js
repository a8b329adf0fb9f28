(function () {
var i = 'mine', e = 'mine too';
for (var i$1 = 0; i$1 < 3; i$1++) { if (i$1) { var e$1 = i$1 } };
var loop = [i$1, e$1];
console.log(loop, i, e);
})();
