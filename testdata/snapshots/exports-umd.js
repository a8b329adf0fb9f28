(function () {
var umd_exports = {};
var umd = umd_exports;
var factory = (0, function (dep) { return { v: dep } });
var dep$1 = 'dep';
  if (typeof define === 'function' && define.amd) define(['./dep'], factory)
  else if ("function" === 'function' && "object" === 'object') umd = factory(dep$1)
  else {};
console.log(umd.v, typeof Lib);
})();
