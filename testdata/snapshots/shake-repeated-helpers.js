(function () {
function createModuleFactory(body) {
  var module;
  return function () {
    if (!module) {
      module = { exports: {} };
      body.call(module.exports, module, module.exports);
    }
    return module.exports;
  };
}
var require_c = createModuleFactory(function (_module, exports) {
var __values$1 = (exports && exports.__values) || function (o) { return Object.keys(o).map(function (k) { return o[k] }) };
var count$2 = 0;
function next$2 () { return ++count$2 }
var Thing$2 = function Thing () { _classCallCheck$1(this, Thing$2); this.id = next$2() };
exports.Thing = Thing$2;
exports.show = function (o) { console.log(__values$1(o)) };
console.log('c');
});
function _classCallCheck$1 (a, b) { if (!(a instanceof b)) throw new TypeError('merged') }
var __values = void 0 || function (o) { return Object.keys(o).map(function (k) { return o[k] }) };
var count = 0;
function next () { return ++count }
function Thing () { _classCallCheck$1(this, Thing); this.id = next() }
var show$1 = (0, function (o) { console.log(__values(o)) });
console.log('a');
var count$1 = 0;
function next$1 () { return ++count$1 }
var Thing$1 = function Thing () { _classCallCheck$1(this, Thing$1); this.id = next$1() };
var show = (0, function (o) { console.log(__values(o)) });
console.log('b');
show$1(new Thing());
show(new Thing$1());
console.log(new Thing() instanceof Thing$1);
try { (0, Thing$1)() } catch (error) { console.log(error.name) }
setTimeout(function () { var c = require_c(); c.show(new c.Thing()) });
})();
