(function () {
var empty = {};
var comment = {};
console.log(empty, comment, empty === comment);
})();
