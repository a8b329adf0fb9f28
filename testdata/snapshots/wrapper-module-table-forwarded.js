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
(function (table) { console.log(typeof table, require('./b')) })(arguments[4])

}, {"./b": 2, }],
2: [function (require, module, exports) {
var arguments
module.exports = [arguments.length, (function () { return typeof arguments[0] })(arguments[5])]

}, {}],
}, {}, [1]);
})();
