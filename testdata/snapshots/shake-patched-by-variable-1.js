(function () {
var root = globalThis;
  var Real = root.Map;
  root.Map = function () { console.log('a Map is made'); root.Map = Real; return new Real() };
var cache = new Map();
console.log('done');
})();
