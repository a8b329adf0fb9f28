(function () {
var name = 'app';
console.log(name);
})();
