(function () {
var table$1;
var Numbers = typeof Float64Array !== 'undefined' ? Float64Array : Array;
function make (x) { var out = new Numbers(2); out[0] = x; return out }
var unit = make(0);
unit[0] = 1.5;
var table = table$1 = ['a'];
var first = table[0];
table[0] = 'b';
table.push('c');
var codes = [];
codes['a'.charCodeAt(0)] = 'xyz'[1];
console.log('only-live', Array.isArray(unit), unit[0], table$1.length, first, codes[97]);
})();
