(function () {
(function loadTable(table, instances, entries) {
  var earlierRequire = typeof require === "function" ? require : null;
  function load(id, forwarded) {
    if (instances[id]) return instances[id].exports;
    if (table[id]) {
      var instance = instances[id] = { exports: {} };
      var requireFrom = (0, function (name) {
        var dependency = table[id][1][name];
        return load(dependency || dependency === 0 ? dependency : name);
      });
      table[id][0].call(instance.exports, requireFrom, instance, instance.exports, loadTable, table, instances, entries);
      return instances[id].exports;
    }
    var next = !forwarded && typeof require === "function" ? require : earlierRequire;
    if (next) return next(id, true);
    var missing = new Error("Cannot find module '" + id + "'");
    missing.code = "MODULE_NOT_FOUND";
    throw missing;
  }
  for (var i = 0; i < entries.length; i++) load(entries[i]);
  return load;
})({
1: [function (require, module, exports) {
var job = require('./job'); console.log(require('./spawn')(job))

}, {"./job": 2, "./spawn": 4, }],
2: [function (require, module, exports) {
var k = require('./k'); module.exports = function () { return k * 2 }

}, {"./k": 3, }],
3: [function (require, module, exports) {
module.exports = 21

}, {}],
4: [function (require, module, exports) {
var prelude = arguments[3], table = arguments[4], cache = arguments[5]
module.exports = function (fn) {
  var id = Object.keys(cache).filter(function (k) { return cache[k].exports === fn })[0]
  var text = Object.keys(table).map(function (k) { return JSON.stringify(k) + ':[' + table[k][0] + ',' + JSON.stringify(table[k][1]) + ']' })
  return Function('return (' + prelude + ')({' + text + '},{},[])')()(id)()
}

}, {}],
}, {}, [1]);
})();
