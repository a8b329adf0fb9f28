(function () {
var cached;
var config = {};
config.width = 5;
function compile (options) { var width = options.width; return function () { return width } }
function getter () { return cached || (cached = compile(config)) }
var unused = /*#__PURE__*/ getter();
var width$1 = getter()();
console.log(width$1);
})();
