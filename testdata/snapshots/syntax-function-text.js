(function () {
var f = (0, function (a,  b) { /* a template
  kept in a comment */ return a+b });
console.log(String(f));
})();
