(function () {
var state = {};
function get () { return state.value }
var api = { };
function setUp (value) { state.value = value; return api }
var api$1 = /*#__PURE__*/ setUp(5);
console.log(get());
})();
