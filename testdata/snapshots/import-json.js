(function () {
var d={"n": 1, "list": [null, "é"]};
d.n++;
var s="just a string";
console.log(d, d, s);
})();
