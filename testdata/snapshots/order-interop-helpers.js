(function () {
function a() { return 'a' }
var b = 'b';
var _b = _interopRequireDefault(b);
function _interopRequireDefault(o) { return o && o.__esModule ? o : { default: o }; }
console.log((0, a)(), _b.default);
})();
