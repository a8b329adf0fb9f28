(function () {
var fresh_module = { exports: {} };
Object.defineProperty(fresh_module, 'exports', { get: function () { console.log('built'); return {} } });
fresh_module.exports;
console.log(fresh_module.exports === fresh_module.exports);
})();
