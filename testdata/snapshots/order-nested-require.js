(function () {
console.log('outer');
var outer = (0, function (v) { console.log(v) });
console.log('inner');
var inner = 'value';
outer(inner);
})();
