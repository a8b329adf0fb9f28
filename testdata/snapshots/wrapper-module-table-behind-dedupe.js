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
if (typeof module === 'undefined') require('./table')
console.log('This text is long enough for the two modules that hold it to share one function, which keeps', 'all of its requires as they are, also the one in the branch that flattening would have dropped.')

}, {"./table": 4, }],
2: [function (require, module, exports) {
require('./a'); require('./b')

}, {"./a": 1, "./b": 3, }],
3: [function (require, module, exports) {
arguments[4][1][0].apply(exports,arguments)
}, {"./table": 4, "dup": 1, }],
4: [function (require, module, exports) {
console.log(arguments[4])

}, {}],
}, {}, [2]);
})();
