(function () {
var app = {};
console.log(app === app);
})();
