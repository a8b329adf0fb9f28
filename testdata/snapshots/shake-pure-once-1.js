(function () {
var table = {};
function ensure (key) { if (!(key in table)) table[key] = 1; return key }
var unused = /*#__PURE__*/ ensure('k');
console.log(table.k);
})();
