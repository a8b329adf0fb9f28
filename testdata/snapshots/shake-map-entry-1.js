(function () {
var value = {};
var map = (function () { var entry = ['k', value], made = new Map([entry]); entry[1] = 0; return made })();
value.x = 1;
console.log(map.get('k').x);
})();
